/** Finds a LAPACK library that loads and computes correctly. */
import { existsSync, readFileSync } from 'node:fs';
import type { LibraryHandle } from 'koffi';
import type { BackEnd } from './back-end.ts';
import { embedded } from './embedded.ts';
import { bindLapack } from './lapack.ts';
import { Matrix } from './matrix.ts';

const USUAL_LIBRARIES: Partial<Record<NodeJS.Platform, string[]>> = {
  linux: ['libopenblas.so.0', 'libopenblas.so.3', 'libopenblas.so'],
  darwin: ['/System/Library/Frameworks/Accelerate.framework/Accelerate'],
  win32: ['libopenblas.dll', 'openblas.dll'],
};

/** OpenBLAS's names for its kernels, the fastest first, with the processor's flags that they need. */
const KERNELS = {
  SkylakeX: ['avx512f', 'avx512cd', 'avx512bw', 'avx512dq', 'avx512vl'],
  Haswell: ['avx2', 'fma'],
};

export interface BackEndChoice {
  readonly mode: 'auto' | 'lapack' | 'embedded';
  readonly library?: string;
}

export interface FoundBackEnd {
  readonly backEnd: BackEnd;
  /** The library that was loaded. */
  readonly library?: string;
  /** Why `auto` did not get LAPACK. */
  readonly fallbackReason?: string;
}

/** Some builds pick the wrong kernels for the processor. The matrix min(i, j) has eigenvalues in closed form. */
function computesCorrectly(backEnd: BackEnd): boolean {
  const n = 48;
  const factor = Matrix.build(n, n, (i, j) => (j <= i ? 1 : 0));
  const { values } = backEnd.eigen(backEnd.multiply(factor, factor, 'ABt'));
  return values.every((value, j) => {
    const exact = 1 / (4 * Math.cos(((j + 1) * Math.PI) / (2 * n + 1)) ** 2);
    return Math.abs(value - exact) < 1e-9;
  });
}

function firstLine(error: unknown): string {
  return (error instanceof Error ? error.message : String(error)).split('\n')[0];
}

/** The best kernels for a processor, from the text of Linux's /proc/cpuinfo. */
export function kernelsFor(processor: string): string | undefined {
  const flags = new Set(/^flags\s*:(.*)/m.exec(processor)?.[1].split(' '));
  return Object.entries(KERNELS).find(([, needs]) => needs.every((flag) => flags.has(flag)))?.[0];
}

function usesOldestKernels(library: LibraryHandle): boolean {
  try {
    return library.func('openblas_get_corename', 'str', [])() === 'Prescott';
  } catch {
    return false;
  }
}

/**
 * An older OpenBLAS may take a processor that is newer than itself for one of 2004, and then runs at half its
 * speed or less. It reads OPENBLAS_CORETYPE only as it loads, so it is loaded again.
 */
export function loadWithBestKernels(load: () => LibraryHandle): LibraryHandle {
  const library = load();
  const isMisled =
    !process.env.OPENBLAS_CORETYPE && usesOldestKernels(library) && existsSync('/proc/cpuinfo');
  const kernels = isMisled && kernelsFor(readFileSync('/proc/cpuinfo', 'utf8'));
  if (!kernels) return library;
  library.unload();
  process.env.OPENBLAS_CORETYPE = kernels;
  return load();
}

async function loadLapack(libraries: string[]): Promise<FoundBackEnd> {
  const koffi = await import('koffi').catch((error: unknown) => {
    throw new Error(`the koffi package cannot be loaded (${firstLine(error)})`);
  });
  const failures: string[] = [];
  for (const library of libraries) {
    try {
      const backEnd = bindLapack(loadWithBestKernels(() => koffi.load(library)));
      if (computesCorrectly(backEnd)) return { backEnd, library };
      failures.push(`${library} gives wrong results on this processor`);
    } catch (error) {
      failures.push(`${library}: ${firstLine(error)}`);
    }
  }
  throw new Error(`no usable library was found (${failures[0] ?? 'none is known for this system'})`);
}

/** Throws only in mode `lapack`, with the reason. */
export async function findBackEnd({ mode, library }: BackEndChoice): Promise<FoundBackEnd> {
  if (mode === 'embedded') return { backEnd: embedded };
  try {
    return await loadLapack(library ? [library] : (USUAL_LIBRARIES[process.platform] ?? []));
  } catch (error) {
    if (mode === 'lapack') throw error;
    return { backEnd: embedded, fallbackReason: firstLine(error) };
  }
}
