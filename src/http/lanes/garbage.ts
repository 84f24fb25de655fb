/**
 * V8 collects garbage only while it allocates, and knows nothing of the other threads. So a thread would keep the
 * matrices of its last job, and the memory that WebAssembly grew for them, while another needs the room.
 */
import { setImmediate as nextTurn } from 'node:timers/promises';
import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/** Jobs that follow each other more closely than this reuse the memory, and never wait for a collection. */
const IDLE_MS = 1000;

/** Less than this is not worth a collection. */
const IDLE_TOLERANCE = 16 * 2 ** 20;

let collect: (() => void) | undefined;
let trim: ReturnType<typeof findTrim> | undefined;
let timer: NodeJS.Timeout | undefined;
let lowest = Infinity;

export function collectGarbage(): void {
  if (!collect) {
    setFlagsFromString('--expose-gc');
    collect = runInNewContext('gc') as () => void;
  }
  // Buffers are freed in the background. A second collection waits for that.
  collect();
  collect();
}

/** The GNU C library keeps what a thread has freed, for that thread alone, until it is told to give it back. */
async function findTrim(): Promise<((pad: number) => void) | undefined> {
  try {
    return (await import('koffi')).load('libc.so.6').func('int malloc_trim(size_t pad)');
  } catch {
    return undefined;
  }
}

function inUse(): number {
  const { used_heap_size, external_memory } = getHeapStatistics();
  return used_heap_size + external_memory;
}

/** Collects if this thread holds over `tolerance` bytes more than it does when it has no work. */
export async function tidy(tolerance: number): Promise<void> {
  lowest = Math.min(lowest, inUse());
  if (inUse() - lowest <= tolerance) return;
  // A weak reference, such as that to WebAssembly's memory, holds until the turn ends.
  await nextTurn();
  collectGarbage();
  (await (trim ??= findTrim()))?.(0);
}

/** Call it after each job. */
export function tidyWhenIdle(): void {
  timer = timer?.refresh() ?? setTimeout(() => void tidy(IDLE_TOLERANCE), IDLE_MS).unref();
}
