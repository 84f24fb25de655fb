/** A worker thread's entry. */
import { move, transferableSymbol, valueSymbol, workerData } from 'piscina';
import { findBackEnd, type BackEndChoice } from '../../engine/linalg/discovery.ts';
import { useBackEnd } from '../../engine/linalg/kernels.ts';
import { execute } from '../jobs/execute.ts';
import { freeMemoryWhenIdle } from './idle-memory.ts';
import type { Job, LaneName } from '../jobs/job.ts';

export interface WorkerSetup {
  readonly lane: LaneName;
  readonly backEnd: BackEndChoice;
}

const { lane, backEnd } = workerData as WorkerSetup;
useBackEnd((await findBackEnd(backEnd)).backEnd);

/** Null asks only whether the worker has started. */
export default async function runJob(job: Job | null): Promise<unknown> {
  const result = job && (await execute(job, lane));
  freeMemoryWhenIdle();
  if (result?.outcome !== 'answered' || typeof result.payload === 'string') return result;
  const handedOver = {
    [transferableSymbol]: result.payload.map((slab) => slab.buffer),
    [valueSymbol]: result,
  };
  return move(handedOver);
}
