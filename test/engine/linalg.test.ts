import { expect, test } from 'vitest';
import { findBackEnd } from '../../src/engine/linalg/discovery.ts';
import * as kernels from '../../src/engine/linalg/kernels.ts';
import { Matrix } from '../../src/engine/linalg/matrix.ts';
import { expectClose, jacobi } from '../support/algebra.ts';
import { onEachBackEnd } from '../support/call.ts';
import { factorMarket, inner, table } from '../support/markets.ts';
import { forSeeds } from '../support/properties.ts';

const transpose = (rows) => table(rows[0].length, rows.length, (i, j) => rows[j][i]);
const product = (a, b) => a.map((row) => transpose(b).map((column) => inner(row, column)));
const rowsOf = (matrix) => table(matrix.rows, matrix.columns, (i, j) => matrix.get(i, j));

onEachBackEnd('the kernels', () => {
  test('products of any shape are the sums that define them', () =>
    forSeeds(10, (random) => {
      const [rows, width, columns] = [random.integer(1, 40), random.integer(1, 6), random.integer(1, 6)];
      const [a, b] = [table(rows, width, random.normal), table(width, columns, random.normal)];
      const [A, B, At, Bt] = [a, b, transpose(a), transpose(b)].map(Matrix.fromRows);
      for (const result of [
        kernels.multiply(A, B),
        kernels.multiply(At, B, 'AtB'),
        kernels.multiply(A, Bt, 'ABt'),
      ]) {
        expectClose(rowsOf(result), product(a, b), 1e-13);
      }
      for (const result of [kernels.gram(A), kernels.gram(At, 'AtA')])
        expectClose(rowsOf(result), product(a, transpose(a)), 1e-13);
    }));

  test.each([1, 2, 9, 70])('decompositions of size %i multiply out, and leave their input alone', (n) => {
    const rows = factorMarket(n);
    const matrix = Matrix.fromRows(rows);
    const { values, vectors } = kernels.eigen(matrix);
    expectClose(
      [[...values], [...kernels.eigenvalues(matrix)]],
      [jacobi(rows).values, jacobi(rows).values],
      1e-12,
    );
    expectClose(rowsOf(kernels.compose(values, vectors)), rows, 1e-13);

    const factor = kernels.cholesky(matrix);
    expectClose(product(rowsOf(factor), transpose(rowsOf(factor))), rows, 1e-14);
    expectClose(rowsOf(kernels.solveTriangular(factor, matrix)), rowsOf(factor), 1e-13);
    expectClose(
      [...kernels.solvePositiveDefinite(matrix, matrix.row(0))],
      rows.map((_, i) => Number(i === 0)),
      1e-12,
    );
    expect(kernels.cholesky(matrix, -values[0] - 1e-9)).toBeNull();
    expect(rowsOf(matrix)).toEqual(rows);
  });
});

test('a missing library is a fallback with a reason in auto, and an error in lapack', async () => {
  const library = 'no-such-library.so';
  expect(await findBackEnd({ mode: 'auto', library })).toMatchObject({
    backEnd: { name: 'embedded' },
    fallbackReason: expect.any(String),
  });
  await expect(findBackEnd({ mode: 'lapack', library })).rejects.toThrow();
});
