/** What an operator sees: one log line a request, metrics, health and readiness. Never a body, a query or a key. */
import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import type { FastifyInstance, onRequestHookHandler } from 'fastify';
import { collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';
import { VERSION } from '../package-info.ts';
import { busy, type Lane } from './lane.ts';
import type { Machinery } from './operation-routes.ts';

const PREFIX = 'correlation_stress_';
const DURATION_BUCKETS = [0.001, 0.005, 0.025, 0.1, 0.5, 2.5, 10, 60, 300];

/** Probes come every few seconds, and would drown the log. */
const QUIET_ROUTES = new Set(['/health', '/ready', '/metrics']);

/** A caller's own id is kept if it is harmless in a header and a log. */
export function requestId({ headers }: IncomingMessage): string {
  const given = headers['x-request-id'];
  return typeof given === 'string' && /^[\w.:-]{1,64}$/.test(given) ? given : randomUUID();
}

function createMetrics({ dispatcher, bodyReader }: Machinery): { registry: Registry; durations: Histogram } {
  const registry = new Registry();
  const registers = [registry];
  collectDefaultMetrics({ register: registry });
  const laneGauge = (name: string, help: string, read: (lane: Lane) => number): Gauge =>
    new Gauge({
      name: PREFIX + name,
      help,
      labelNames: ['lane'],
      registers,
      collect(): void {
        for (const [lane, pool] of Object.entries(dispatcher.lanes)) this.set({ lane }, read(pool));
      },
    });
  laneGauge('jobs_running', 'Requests that a worker is computing.', (lane) => lane.running);
  laneGauge('jobs_waiting', 'Requests that wait for a worker.', (lane) => lane.waiting);
  new Gauge({
    name: `${PREFIX}held_bytes`,
    help: 'Bytes of requests and unsent answers.',
    registers,
    collect(): void {
      this.set(bodyReader.held);
    },
  });
  const durations = new Histogram({
    name: `${PREFIX}request_duration_seconds`,
    help: 'From the first byte of a request to the last of its answer.',
    labelNames: ['route', 'status', 'lane'],
    buckets: DURATION_BUCKETS,
    registers,
  });
  return { registry, durations };
}

export function registerMonitoring(
  app: FastifyInstance,
  machinery: Machinery,
  guards: onRequestHookHandler[],
): void {
  const { registry, durations } = createMetrics(machinery);
  app.addHook('onSend', (request, reply, _payload, done) => {
    void reply.header('x-request-id', request.id);
    done();
  });
  app.addHook('onResponse', (request, reply, done) => {
    const { statusCode: status, elapsedTime } = reply;
    const [route, lane] = [request.routeOptions.url ?? 'unknown', request.lane ?? 'none'];
    durations.observe({ route, status, lane }, elapsedTime / 1000);
    const milliseconds = Math.round(elapsedTime * 10) / 10;
    request.log[QUIET_ROUTES.has(route) ? 'debug' : 'info'](
      { status, milliseconds, lane },
      `${request.method} ${route}`,
    );
    done();
  });

  app.get('/health', () => ({
    status: 'ok',
    version: VERSION,
    linearAlgebra: machinery.capacity.linearAlgebra,
  }));
  app.get('/ready', () => {
    if (machinery.bodyReader.isDraining) throw busy('This instance is shutting down.');
    return { status: 'ready' };
  });
  app.get('/metrics', { onRequest: guards }, async (_request, reply) =>
    reply.type(registry.contentType).send(await registry.metrics()),
  );
}
