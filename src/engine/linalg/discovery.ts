/** Finds a LAPACK library that loads and computes correctly. */
import type { BackEnd } from './back-end.ts';
import { embedded } from './embedded.ts';
import { bindLapack } from './lapack.ts';
import { Matrix } from './matrix.ts';

const USUAL_LIBRARIES: Partial<Record<NodeJS.Platform, string[]>> = {
  linux: ['libopenblas.so.0', 'libopenblas.so.3', 'libopenblas.so'],
  darwin: ['/System/Library/Frameworks/Accelerate.framework/Accelerate'],
  win32: ['libopenblas.dll', 'openblas.dll'],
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

async function loadLapack(libraries: string[]): Promise<FoundBackEnd> {
  const koffi = await import('koffi').catch((error: unknown) => {
    throw new Error(`the koffi package cannot be loaded (${firstLine(error)})`);
  });
  const failures: string[] = [];
  for (const library of libraries) {
    try {
      const backEnd = bindLapack(koffi.load(library));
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
