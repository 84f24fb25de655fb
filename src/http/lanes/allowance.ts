/**
 * Holds a worker to the memory that it has claimed. An estimate cannot know which solver a problem will need, so before
 * each large array the worker also looks at what it really holds.
 */
import { setImmediate as nextTurn } from 'node:timers/promises';
import { getHeapStatistics } from 'node:v8';
import type { MessagePort } from 'node:worker_threads';
import { Outgrown, type Room } from '../jobs/job.ts';
import { collectGarbage } from './garbage.ts';

/** With less than this over what is alive, the work would do little but collect. */
const BREATHING = 1.5;

/** The worker sleeps on `verdict` until it is one of these. */
export const VERDICT = { granted: 1, denied: 2 };

export interface ClaimMessage {
  readonly bytes: number;
  readonly verdict: Int32Array;
}

/** By this thread, garbage included. */
export function inUse(): number {
  const { used_heap_size, external_memory } = getHeapStatistics();
  return used_heap_size + external_memory;
}

export async function tidyAbove(bytes: number): Promise<void> {
  if (inUse() <= bytes) return;
  // A weak reference, such as that to WebAssembly's memory, holds until the turn ends.
  await nextTurn();
  collectGarbage();
}

interface Terms {
  readonly most: number;
  /** What the thread may leave lying beside its claim. */
  readonly garbage: number;
  /** From this size of the whole process, even the garbage that a claim has room for is collected. */
  readonly crowded: number;
  /** What the thread holds when it has no work. */
  readonly atRest: number;
  /** Without it, the job has `most` from the start. */
  readonly claims?: MessagePort;
}

export class Allowance implements Room {
  private readonly terms: Terms;
  private claimed: number;
  private sinceCollection = 0;

  constructor(terms: Terms) {
    this.terms = terms;
    this.claimed = terms.claims ? 0 : terms.most;
  }

  async take(bytes: number): Promise<void> {
    const { most, garbage, atRest } = this.terms;
    if (bytes > most) throw new Outgrown(bytes);
    await tidyAbove(atRest + garbage);
    this.claim(bytes);
  }

  beforeAllocating(bytes: number): void {
    const { most, garbage, crowded, atRest } = this.terms;
    this.sinceCollection += bytes;
    // V8 does not count what it has freed and the C library still keeps.
    const isCrowded = this.sinceCollection > garbage && process.memoryUsage.rss() + bytes > crowded;
    if (!isCrowded && inUse() - atRest + bytes <= this.claimed + garbage) return;
    collectGarbage();
    this.sinceCollection = bytes;
    const needed = inUse() - atRest + bytes;
    if (needed > most + garbage) throw new Outgrown(needed);
    if (BREATHING * needed > this.claimed) this.claim(Math.min(most, BREATHING * needed));
  }

  private claim(bytes: number): void {
    const { claims } = this.terms;
    if (!claims || bytes === this.claimed) return;
    const verdict = new Int32Array(new SharedArrayBuffer(4));
    claims.postMessage({ bytes, verdict } satisfies ClaimMessage);
    Atomics.wait(verdict, 0, 0);
    if (verdict[0] === VERDICT.denied) throw new Outgrown(bytes);
    this.claimed = bytes;
  }
}
