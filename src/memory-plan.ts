/** How MEMORY_LIMIT_BYTES is divided. `npm run bench -- memory` holds these figures against the process. */

const MIB = 2 ** 20;

/** The main thread, with the pages built and its heap grown; and a worker between jobs. */
const AT_REST = { main: 110 * MIB, worker: 40 * MIB };

/** What a job of the quick lane may take without asking. */
export const QUICK_JOB_BYTES = 32 * MIB;

/** Each of WORKERS is two threads, one in each lane. */
const PER_WORKER = 2 * AT_REST.worker + QUICK_JOB_BYTES;

/** Ordinary requests are answered even under a limit that the service at rest passes. */
const LEAST_SHARED = 64 * MIB;

export interface MemoryPlan {
  /** For the bodies, the heavy work and the unsent answers of all requests. */
  readonly shared: number;
  /** The part of that which only small requests may use. */
  readonly margin: number;
  /** The most that one request may take. */
  readonly perRequest: number;
  /** The garbage that one thread may leave lying. */
  readonly garbage: number;
  /** The size of the process at which workers collect all the garbage that they can. */
  readonly crowded: number;
  /** The least limit that can be kept with so many workers. */
  readonly leastLimit: number;
}

/** Workers at rest take no more than a fifth of the memory. */
export function workersWithin(limit: number): number {
  return Math.floor(limit / 5 / PER_WORKER);
}

export function planMemory(limit: number, workers: number): MemoryPlan {
  const garbage = limit / 16 / (1 + 2 * workers);
  const fixed = AT_REST.main + workers * PER_WORKER;
  const shared = Math.max(LEAST_SHARED, limit - limit / 16 - fixed);
  const margin = shared / 64;
  const leastLimit = Math.ceil(((fixed + LEAST_SHARED) * 16) / 15);
  const crowded = Math.max(limit, leastLimit) * (5 / 6);
  return { shared, margin, perRequest: Math.floor(shared - 2 * margin), garbage, crowded, leastLimit };
}
