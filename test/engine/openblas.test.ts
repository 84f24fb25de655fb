/** OpenBLAS chooses its kernels once for each process, so these checks run in processes of their own. */
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { kernelsFor } from '../../src/engine/linalg/discovery.ts';
import { lapackLibrary } from '../support/environment.ts';

const source = (file) => JSON.stringify(new URL(`../../src/engine/linalg/${file}.ts`, import.meta.url));

function onOldestKernels(script) {
  const env = { ...process.env, OPENBLAS_CORETYPE: 'Prescott', LIBRARY: lapackLibrary };
  return JSON.parse(
    execFileSync(process.execPath, ['--import=tsx', '--input-type=module', '-e', script], { env }).toString(),
  );
}

test.each([
  ['sse2 avx avx2 fma avx512f avx512cd avx512bw avx512dq avx512vl', 'SkylakeX'],
  ['sse2 avx avx2 fma avx512f avx512cd', 'Haswell'],
  ['sse2 avx avx2 fma4', undefined],
])('a processor with %s gets the kernels %s', (flags, kernels) => {
  expect(kernelsFor(`model\t\t: 207\nflags\t\t: ${flags}\nbugs\t\t: fma\n`)).toBe(kernels);
});

const isOpenBlasOnX64 = /openblas\.so/.test(lapackLibrary) && process.arch === 'x64';

describe.skipIf(!isOpenBlasOnX64)('an OpenBLAS that does not know the processor', () => {
  test('is loaded again with the kernels that suit it', () => {
    const kernels = onOldestKernels(`
      import koffi from 'koffi';
      import { loadWithBestKernels } from ${source('discovery')};
      const library = loadWithBestKernels(() => {
        const loaded = koffi.load(process.env.LIBRARY);
        // As if the library had chosen them itself.
        delete process.env.OPENBLAS_CORETYPE;
        return loaded;
      });
      console.log(JSON.stringify(library.func('openblas_get_corename', 'str', [])()));
    `);
    expect(kernels).toBe(kernelsFor(readFileSync('/proc/cpuinfo', 'utf8')) ?? 'Prescott');
  });

  test('gives the same bits on those oldest kernels, whatever was allocated before', () => {
    const answers = onOldestKernels(`
      import { findBackEnd } from ${source('discovery')};
      import { Matrix } from ${source('matrix')};
      import { zeros } from ${source('vector')};
      const { backEnd } = await findBackEnd({ mode: 'lapack', library: process.env.LIBRARY });
      const answers = [0, 1, 2, 3].map((before) => {
        zeros(before);
        return [6, 11, 20].map((n) => {
          const { values, vectors } = backEnd.eigen(Matrix.build(n, n, (i, j) => Math.cos(i * j)));
          return [...values, ...vectors.data];
        });
      });
      console.log(JSON.stringify(answers));
    `);
    expect(answers).toEqual(answers.map(() => answers[0]));
  });
});
