/** The two pools of workers. This imports none of the application, so that they can start before it has loaded. */
import type { FastifyBaseLogger } from 'fastify';
import type { FoundBackEnd } from '../../engine/linalg/discovery.ts';
import { PACKAGE_ROOT } from '../../package-info.ts';
import type { Settings } from '../../settings.ts';
import { Lane } from './lane.ts';

/** Always the bundle: a worker thread cannot load TypeScript. */
const WORKER_FILE = new URL('dist/src/worker.js', PACKAGE_ROOT);

const HEAVY_WAITING_PER_WORKER = 8;
const QUICK_WAITING_PER_WORKER = 128;
const QUICK_PATIENCE_MS = 2000;
const HEAVY_NICENESS = 10;

export type Lanes = Readonly<Record<'quick' | 'heavy', Lane>>;

export function startLanes(
  { WORKERS, MAX_QUEUE }: Settings,
  found: FoundBackEnd,
  log: FastifyBaseLogger,
): Lanes {
  const backEnd = { mode: found.backEnd.name, library: found.library };
  const common = { workerFile: WORKER_FILE, threads: WORKERS };
  const onWorkerError = (err: unknown): void => log.error({ err }, 'an idle worker died');
  const quick = { maxWaiting: QUICK_WAITING_PER_WORKER * WORKERS, patienceMs: QUICK_PATIENCE_MS };
  const heavy = {
    maxWaiting: MAX_QUEUE ?? HEAVY_WAITING_PER_WORKER * WORKERS,
    niceIncrement: HEAVY_NICENESS,
  };
  return {
    quick: new Lane({ ...common, ...quick, setup: { lane: 'quick', backEnd } }, onWorkerError),
    heavy: new Lane({ ...common, ...heavy, setup: { lane: 'heavy', backEnd } }, onWorkerError),
  };
}
