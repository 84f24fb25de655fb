# One instance on port 3000:                 docker compose up
# Two replicas behind nginx, on port 8080:   docker compose --profile replicas up proxy

x-instance: &instance
  build: .
  restart: unless-stopped
  read_only: true
  # Ten seconds more than REQUEST_TIMEOUT_MS, so that what is in flight can finish.
  stop_grace_period: &grace 10s${REQUEST_TIMEOUT_MS:-300000}ms
  # Every setting but HOST, PORT and LAPACK_LIBRARY, which belong to the image.
  environment: &settings
    API_KEYS: ${API_KEYS:-}
    CLIENT_TIMEOUT_MS: ${CLIENT_TIMEOUT_MS:-}
    CORS_ORIGINS: ${CORS_ORIGINS:-}
    LINEAR_ALGEBRA: ${LINEAR_ALGEBRA:-lapack}
    LOG_LEVEL: ${LOG_LEVEL:-}
    MAX_ASSETS: ${MAX_ASSETS:-}
    MAX_BODY_BYTES: ${MAX_BODY_BYTES:-}
    MAX_QUEUE: ${MAX_QUEUE:-}
    MAX_QUEUE_BYTES: ${MAX_QUEUE_BYTES:-}
    MEMORY_LIMIT_BYTES: ${MEMORY_LIMIT_BYTES:-}
    RATE_LIMIT_PER_MINUTE: ${RATE_LIMIT_PER_MINUTE:-}
    REQUEST_TIMEOUT_MS: ${REQUEST_TIMEOUT_MS:-}
    TRUST_PROXY: ${TRUST_PROXY:-}
    WORKERS: ${WORKERS:-}

x-replica: &replica
  <<: *instance
  profiles: [replicas]
  environment:
    <<: *settings
    TRUST_PROXY: uniquelocal

services:
  service:
    <<: *instance
    ports: ['127.0.0.1:3000:3000']

  replica-1: *replica
  replica-2: *replica

  proxy:
    image: nginx:stable-alpine
    profiles: [replicas]
    restart: unless-stopped
    # The proxy is stopped before the replicas. On this signal it finishes what is in flight.
    stop_signal: SIGQUIT
    stop_grace_period: *grace
    ports: ['127.0.0.1:8080:8080']
    volumes: ['./deploy/nginx.conf:/etc/nginx/conf.d/default.conf:ro']
    depends_on:
      replica-1: { condition: service_healthy }
      replica-2: { condition: service_healthy }
