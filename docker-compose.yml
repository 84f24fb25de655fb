# One instance on port 3000:                 docker compose up
# Two replicas behind nginx, on port 8080:   docker compose --profile replicas up proxy

x-instance: &instance
  build: .
  restart: unless-stopped
  read_only: true
  # Just above REQUEST_TIMEOUT_MS, so that what is in flight can finish.
  stop_grace_period: 310s
  environment: &settings
    API_KEYS: ${API_KEYS:-}
    CORS_ORIGINS: ${CORS_ORIGINS:-}
    RATE_LIMIT_PER_MINUTE: ${RATE_LIMIT_PER_MINUTE:-}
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
    ports: ['127.0.0.1:8080:8080']
    volumes: ['./deploy/nginx.conf:/etc/nginx/conf.d/default.conf:ro']
    depends_on:
      replica-1: { condition: service_healthy }
      replica-2: { condition: service_healthy }
