/** A worker thread's entry. */
import { once } from 'node:events';
import { parentPort, type MessagePort } from 'node:worker_threads';
import { move, transferableSymbol, valueSymbol, workerData } from 'piscina';
import { findBackEnd, type BackEndChoice } from '../../engine/linalg/discovery.ts';
import { simdFailure } from '../../engine/linalg/embedded.ts';
import { useBackEnd } from '../../engine/linalg/kernels.ts';
import { execute } from '../jobs/execute.ts';
import type { Job, LaneName } from '../jobs/job.ts';
import { tidy, tidyWhenIdle } from './garbage.ts';
import { memoryInUse } from './memory.ts';

export interface WorkerSetup {
  readonly lane: LaneName;
  readonly backEnd: BackEndChoice;
  /** The bytes of garbage that may lie between one step and the next. */
  readonly garbage: number;
}

/** A worker sends on `claims` the memory that it needs, and hears back whether it may go on. */
export type Task = Job & { readonly claims?: MessagePort };

/** What a worker tells its pool. */
export interface WorkerNews {
  readonly simdFailure: string;
}

const { lane, backEnd, garbage } = workerData as WorkerSetup;
useBackEnd((await findBackEnd(backEnd)).backEnd);
if (backEnd.mode === 'embedded' && simdFailure) parentPort?.postMessage({ simdFailure } satisfies WorkerNews);
await tidy(Infinity);

async function claim({ claims }: Task, bytes: number): Promise<void> {
  await tidy(garbage);
  if (!claims) return;
  claims.postMessage(bytes);
  const [isGranted] = (await once(claims, 'message')) as [boolean];
  if (!isGranted) throw memoryInUse();
}

/** Null asks only whether the worker has started. */
export default async function runJob(task: Task | null): Promise<unknown> {
  const result = task && (await execute(task, lane, (bytes) => claim(task, bytes)));
  // The pool still holds the task, but its body may go.
  Object.assign(task ?? {}, { body: undefined, kept: undefined });
  await tidy(garbage);
  tidyWhenIdle();
  if (result?.outcome !== 'answered' || typeof result.payload === 'string') return result;
  const handedOver = {
    [transferableSymbol]: result.payload.map((slab) => slab.buffer),
    [valueSymbol]: result,
  };
  return move(handedOver);
}
