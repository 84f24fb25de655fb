/** What this process has to compute with. The server and the command find it alike. */
import { findBackEnd, type FoundBackEnd } from '../engine/linalg/discovery.ts';
import { StartupError, type Settings } from '../settings.ts';
import type { Capacity } from './jobs/job.ts';

export const INSTALL_ADVICE =
  'Install OpenBLAS (Debian: apt-get install libopenblas0-pthread), or set LAPACK_LIBRARY to its path.';

export async function loadBackEnd({
  LINEAR_ALGEBRA,
  LAPACK_LIBRARY,
  blasThreads,
}: Settings): Promise<FoundBackEnd> {
  // The libraries read these when they load.
  const threads = String(blasThreads);
  process.env.OPENBLAS_NUM_THREADS ??= threads;
  process.env.VECLIB_MAXIMUM_THREADS ??= threads;
  return findBackEnd({ mode: LINEAR_ALGEBRA, library: LAPACK_LIBRARY }).catch((error: unknown) => {
    throw new StartupError(`LINEAR_ALGEBRA is lapack, but ${(error as Error).message}. ${INSTALL_ADVICE}`);
  });
}

export function capacityOf(settings: Settings, { backEnd }: FoundBackEnd): Capacity {
  return {
    linearAlgebra: backEnd.name,
    maxAssets: settings.MAX_ASSETS,
    maxBodyBytes: settings.MAX_BODY_BYTES,
    maxMemory: settings.memory.perRequest,
    timeoutMs: settings.REQUEST_TIMEOUT_MS,
    blasThreads: backEnd.name === 'lapack' ? settings.blasThreads : 1,
  };
}
