/** A worker thread's entry. */
import { parentPort, threadId, type MessagePort } from 'node:worker_threads';
import { move, transferableSymbol, valueSymbol, workerData } from 'piscina';
import { findBackEnd, type BackEndChoice } from '../../engine/linalg/discovery.ts';
import { simdFailure } from '../../engine/linalg/embedded.ts';
import { useBackEnd } from '../../engine/linalg/kernels.ts';
import { watchAllocations } from '../../engine/linalg/vector.ts';
import { QUICK_JOB_BYTES, type MemoryPlan } from '../../memory-plan.ts';
import { execute } from '../jobs/execute.ts';
import type { Job, JobResult, LaneName } from '../jobs/job.ts';
import { Allowance, inUse, tidyAbove } from './allowance.ts';
import { prepareCollection } from './garbage.ts';

/** Jobs that follow each other more closely than this reuse the memory. Less garbage is not worth a collection. */
const IDLE = { ms: 1000, garbage: 16 * 2 ** 20 };

export interface WorkerSetup {
  readonly lane: LaneName;
  readonly backEnd: BackEndChoice;
  readonly plan: MemoryPlan;
}

/** A worker sends on `claims` the memory that it needs. */
export type Task = Job & { readonly claims?: MessagePort };

/** What a worker tells its pool once it has bound all its native code. Only then can it be stopped. */
export interface WorkerNews {
  readonly threadId: number;
  readonly simdFailure?: string;
}

const { lane, backEnd, plan } = workerData as WorkerSetup;
const { garbage, crowded } = plan;
useBackEnd((await findBackEnd(backEnd)).backEnd);
prepareCollection();
parentPort?.postMessage({
  threadId,
  ...(backEnd.mode === 'embedded' && { simdFailure }),
} satisfies WorkerNews);

const atRest = inUse();
const whenIdle = setTimeout(() => void tidyAbove(atRest + IDLE.garbage), IDLE.ms).unref();

async function run(task: Task): Promise<JobResult> {
  const most = task.claims ? (task.capacity.maxMemory ?? Infinity) : QUICK_JOB_BYTES;
  const allowance = new Allowance({ most, garbage, crowded, atRest, claims: task.claims });
  watchAllocations((bytes) => allowance.beforeAllocating(bytes));
  const result = await execute(task, lane, allowance);
  // The pool still holds the task, but its body may go.
  Object.assign(task, { body: undefined, kept: undefined });
  await tidyAbove(atRest + garbage);
  whenIdle.refresh();
  return result;
}

/** Null asks only whether the worker has started. */
export default async function runJob(task: Task | null): Promise<unknown> {
  const result = task && (await run(task));
  if (result?.outcome !== 'answered' || typeof result.payload === 'string') return result;
  const handedOver = {
    [transferableSymbol]: result.payload.map((slab) => slab.buffer),
    [valueSymbol]: result,
  };
  return move(handedOver);
}
