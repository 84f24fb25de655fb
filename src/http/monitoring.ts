/** What an operator sees: one log line a request, metrics, health and readiness. Never a body, a query or a key. */
import { randomUUID } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { FastifyInstance, FastifyReply, FastifyRequest, onRequestHookHandler } from 'fastify';
import { collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';
import { PROBLEMS } from '../messages/codes/problems.ts';
import { Refusal } from '../messages/message.ts';
import { VERSION } from '../package-info.ts';
import type { Lane } from './lanes/lane.ts';
import { busy } from './jobs/busy.ts';
import type { Machinery } from './operation-routes.ts';

const PREFIX = 'correlation_stress_';
const DURATION_BUCKETS = [0.001, 0.005, 0.025, 0.1, 0.5, 2.5, 10, 60, 300];

/** Probes come every few seconds, and would drown the log. */
const QUIET_ROUTES = new Set(['/health', '/ready', '/metrics']);

/** What nginx logs for a connection that closed before its answer was out. No client ever receives it. */
const HUNG_UP_STATUS = 499;

export interface Metrics {
  readonly registry: Registry;
  readonly durations: Histogram;
}

/** A caller's own id is kept if it is harmless in a header and a log. */
export function requestId({ headers }: IncomingMessage): string {
  const given = headers['x-request-id'];
  return typeof given === 'string' && /^[\w.:-]{1,64}$/.test(given) ? given : randomUUID();
}

export function createMetrics({ dispatcher, bodyReader }: Machinery): Metrics {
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
        for (const lane of ['quick', 'heavy'] as const) this.set({ lane }, read(dispatcher.lanes[lane]));
      },
    });
  laneGauge('jobs_running', 'Requests that a worker is computing.', (lane) => lane.running);
  laneGauge('jobs_waiting', 'Requests that wait for a worker.', (lane) => lane.waiting);
  const gauge = (name: string, help: string, read: () => number): Gauge =>
    new Gauge({
      name: PREFIX + name,
      help,
      registers,
      collect(): void {
        this.set(read());
      },
    });
  gauge('held_bytes', 'Bytes of requests and unsent answers.', () => bodyReader.held);
  gauge(
    'claimed_bytes',
    'Those bytes, and the estimated peaks of running work.',
    () => dispatcher.lanes.memory.used,
  );
  const durations = new Histogram({
    name: `${PREFIX}request_duration_seconds`,
    help: 'From the first byte of a request to the last of its answer, or until the client hangs up.',
    labelNames: ['route', 'status', 'lane'],
    buckets: DURATION_BUCKETS,
    registers,
  });
  return { registry, durations };
}

function finalStatus({ raw: response, request }: FastifyReply): number {
  // A client may well leave as soon as it has read a refusal.
  const isRefusal = response.headersSent && response.statusCode >= 400;
  if (isRefusal || response.writableFinished) return response.statusCode;
  const { errored } = request.raw.socket;
  return errored instanceof Refusal ? PROBLEMS[errored.code].status : HUNG_UP_STATUS;
}

/** Node never closes a response that is still queued behind another when the connection is lost. */
function closeWithConnection({ socket }: IncomingMessage, response: ServerResponse): void {
  if (response.socket) return;
  const close = (): void => void response.destroy().emit('close');
  socket.setMaxListeners(0).once('close', close);
  response.once('socket', () => socket.off('close', close));
}

/** Gives the request its line and its metric when the response closes, which it does however the request ends. */
export function watchRequest(request: FastifyRequest, reply: FastifyReply, { durations }: Metrics): void {
  const start = performance.now();
  void reply.header('x-request-id', request.id);
  closeWithConnection(request.raw, reply.raw);
  reply.raw.once('close', () => {
    const [status, elapsed] = [finalStatus(reply), performance.now() - start];
    const [route, lane] = [request.routeOptions.url ?? 'unknown', request.lane ?? 'none'];
    durations.observe({ route, status, lane }, elapsed / 1000);
    request.log[QUIET_ROUTES.has(route) ? 'debug' : 'info'](
      { status, milliseconds: Math.round(elapsed * 10) / 10, lane },
      `${request.method} ${route}`,
    );
  });
}

export function registerMonitoring(
  app: FastifyInstance,
  machinery: Machinery,
  { registry }: Metrics,
  guards: onRequestHookHandler[],
): void {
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
