/**
 * V8 collects garbage only while it allocates, so an idle worker would keep the matrices of its last job, and the
 * memory that WebAssembly grew for them, until the next job came.
 */
import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/** Jobs that follow each other more closely than this reuse the memory, and never wait for a collection. */
const IDLE_MS = 1000;

/** Less than this outside the heap is not worth a collection. */
const TOLERATED_BYTES = 16 * 2 ** 20;

let timer: NodeJS.Timeout | undefined;

function collect(): void {
  if (getHeapStatistics().external_memory < TOLERATED_BYTES) return;
  setFlagsFromString('--expose-gc');
  runInNewContext('gc()');
}

/** Call it after each job. */
export function freeMemoryWhenIdle(): void {
  timer = timer?.refresh() ?? setTimeout(collect, IDLE_MS).unref();
}
