/**
 * V8 collects garbage only while it allocates, and knows nothing of the other threads. So a thread would keep the
 * matrices of its last job, and the memory that WebAssembly grew for them, while another needs the room.
 */
import { createRequire } from 'node:module';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import type * as Koffi from 'koffi';

let steps: (() => void)[] | undefined;

/** The GNU C library keeps what a thread has freed, for that thread alone, until it is told to give it back. */
function findTrim(): (() => void)[] {
  try {
    const koffi = createRequire(import.meta.url)('koffi') as typeof Koffi;
    const trim = koffi.load('libc.so.6').func('int malloc_trim(size_t pad)');
    return [(): void => void trim(0)];
  } catch {
    return [];
  }
}

export function prepareCollection(): (() => void)[] {
  if (!steps) {
    setFlagsFromString('--expose-gc');
    const collect = runInNewContext('gc') as (options?: object) => void;
    // Buffers are freed in the background. Any further collection waits for that.
    steps = [(): void => collect(), (): void => collect({ type: 'minor' }), ...findTrim()];
  }
  return steps;
}

export function collectGarbage(): void {
  for (const step of prepareCollection()) step();
}
