/** The two pools of workers. This imports none of the application, so that they can start before it has loaded. */
import type { FastifyBaseLogger } from 'fastify';
import type { FoundBackEnd } from '../../engine/linalg/discovery.ts';
import { PACKAGE_ROOT } from '../../package-info.ts';
import type { Settings } from '../../settings.ts';
import { Lane } from './lane.ts';
import { Memory } from './memory.ts';
import type { WorkerNews } from './worker.ts';

/** Always the bundle: a worker thread cannot load TypeScript. */
const WORKER_FILE = new URL('dist/src/worker.js', PACKAGE_ROOT);

const HEAVY_WAITING_PER_WORKER = 8;
const QUICK_WAITING_PER_WORKER = 128;
const QUICK_PATIENCE_MS = 2000;
const HEAVY_NICENESS = 10;

/** Above what the largest allowed body can parse to, whatever Node would choose for this machine. */
const MOST_HEAP_MB = 4096;

export interface Lanes {
  readonly quick: Lane;
  readonly heavy: Lane;
  readonly memory: Memory;
}

export function inPlainJavaScript(cause: string): string {
  return `WebAssembly SIMD cannot run (${cause}), so the linear algebra is plain JavaScript, about 30 times slower on large matrices.`;
}

export function startLanes(
  { WORKERS, MAX_QUEUE, memory: plan }: Settings,
  found: FoundBackEnd,
  log: FastifyBaseLogger,
): Lanes {
  const setup = { backEnd: { mode: found.backEnd.name, library: found.library }, plan };
  const memory = new Memory(plan);
  const common = {
    workerFile: WORKER_FILE,
    threads: WORKERS,
    memory,
    // The lower the ceiling, the sooner V8 collects.
    resourceLimits: { maxOldGenerationSizeMb: Math.min(MOST_HEAP_MB, plan.shared / 2 ** 20) },
    onWorkerError: (err: unknown): void => log.error({ err }, 'an idle worker died'),
    onNews: ({ simdFailure }: WorkerNews): void => {
      if (simdFailure) log.warn(`In a worker, ${inPlainJavaScript(simdFailure)}`);
    },
  };
  const quick = { maxWaiting: QUICK_WAITING_PER_WORKER * WORKERS, patienceMs: QUICK_PATIENCE_MS };
  const heavy = {
    maxWaiting: MAX_QUEUE ?? HEAVY_WAITING_PER_WORKER * WORKERS,
    niceIncrement: HEAVY_NICENESS,
  };
  return {
    quick: new Lane({ ...common, ...quick, setup: { ...setup, lane: 'quick' } }),
    heavy: new Lane({ ...common, ...heavy, setup: { ...setup, lane: 'heavy' } }),
    memory,
  };
}
