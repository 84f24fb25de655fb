/** The cores and the memory that this process may use, which in a container are not the machine's. */
import { readFileSync } from 'node:fs';
import { availableParallelism, totalmem } from 'node:os';
import { join } from 'node:path';

export interface Resources {
  readonly cores: number;
  /** In bytes: the container's limit, or else the machine's memory. */
  readonly memoryLimit: number;
}

function readOrEmpty(...path: string[]): string {
  try {
    return readFileSync(join(...path), 'utf8');
  } catch {
    return '';
  }
}

/** Control groups of version 2 have both figures in one file. No quota is written as "max", or as -1 in version 1. */
function quotaIn(folder: string): number {
  const figures = ['cpu.max', 'cpu.cfs_quota_us', 'cpu.cfs_period_us'].map((file) =>
    readOrEmpty(folder, file),
  );
  const [quota, period] = figures.join(' ').trim().split(/\s+/).map(Number);
  return quota > 0 && period > 0 ? quota / period : Infinity;
}

/** The lowest quota of the process's control group and those above it. A container may see only the topmost folder. */
function cpuQuota(root: string): number {
  const groups = readOrEmpty(root, 'proc/self/cgroup').matchAll(/^\d+:([^:]*):(.*)$/gm);
  const quotas = [...groups].flatMap(([, controllers, path]) => {
    if (controllers !== '' && !controllers.split(',').includes('cpu')) return [];
    const mount = join(root, 'sys/fs/cgroup', controllers && 'cpu');
    const steps = path.split('/');
    return steps.map((_, depth) => quotaIn(join(mount, ...steps.slice(0, depth + 1))));
  });
  return Math.min(...quotas);
}

/** Node 20 ignores a CPU quota, and some later versions ignore one of less than a core. */
export function findResources(root = '/', machineCores = availableParallelism()): Resources {
  // Without a limit Node gives nothing, 0 or a huge number, depending on its version.
  const limit = process.constrainedMemory();
  return {
    cores: Math.max(1, Math.floor(Math.min(machineCores, cpuQuota(root)))),
    memoryLimit: Math.min(limit || Infinity, totalmem()),
  };
}
