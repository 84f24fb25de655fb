import { beforeAll, describe, expect, test } from 'vitest';
import { findBackEnd } from '../../src/engine/linalg/discovery.ts';
import { embedded, simdFailure } from '../../src/engine/linalg/embedded.ts';
import * as kernels from '../../src/engine/linalg/kernels.ts';
import { Matrix } from '../../src/engine/linalg/matrix.ts';
import { plain } from '../../src/engine/linalg/plain.ts';
import { expectClose, jacobi } from '../support/algebra.ts';
import { onEachBackEnd } from '../support/call.ts';
import { factorMarket, inner, table } from '../support/markets.ts';
import { forSeeds } from '../support/properties.ts';

const transpose = (rows) => table(rows[0].length, rows.length, (i, j) => rows[j][i]);
const product = (a, b) => transpose(transpose(b).map((column) => a.map((row) => inner(row, column))));
const rowsOf = (matrix) => table(matrix.rows, matrix.columns, (i, j) => matrix.get(i, j));

const largestGap = (a, b) =>
  a.data.reduce((gap, value, at) => Math.max(gap, Math.abs(value - b.data[at])), 0);

function expectEntries(actual, expected, tolerance) {
  expect([actual.length, actual[0].length]).toEqual([expected.length, expected[0].length]);
  expect(largestGap(Matrix.fromRows(actual), Matrix.fromRows(expected))).toBeLessThanOrEqual(tolerance);
}

function meetsTheDefinitions() {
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
        expectEntries(rowsOf(result), product(a, b), 1e-13);
      }
      for (const result of [kernels.gram(A), kernels.gram(At, 'AtA')])
        expectEntries(rowsOf(result), product(a, transpose(a)), 1e-13);
    }));

  test.each([1, 2, 9, 70])('decompositions of size %i multiply out, and leave their input alone', (n) => {
    const rows = factorMarket(n);
    const matrix = Matrix.fromRows(rows);
    const { values, vectors } = kernels.eigen(matrix);
    const exact = jacobi(rows).values;
    expectEntries([values, kernels.eigenvalues(matrix)], [exact, exact], 1e-12);
    expectEntries(rowsOf(kernels.compose(values, vectors)), rows, 1e-13);

    const factor = kernels.cholesky(matrix);
    expectEntries(product(rowsOf(factor), transpose(rowsOf(factor))), rows, 1e-14);
    expectEntries(rowsOf(kernels.solveTriangular(factor, matrix)), rowsOf(factor), 1e-13);
    expectClose(
      [...kernels.solvePositiveDefinite(matrix, matrix.row(0))],
      rows.map((_, i) => Number(i === 0)),
      1e-12,
    );
    expect(kernels.cholesky(matrix, -values[0] - 1e-9)).toBeNull();
    expect(rowsOf(matrix)).toEqual(rows);
  });
}

onEachBackEnd('the kernels', meetsTheDefinitions);

describe('the kernels (plain JavaScript)', () => {
  beforeAll(() => kernels.useBackEnd(plain));
  meetsTheDefinitions();
});

onEachBackEnd('across the edges of tiles and panels', () => {
  test.each([
    [1, 1, 1],
    [1, 300, 131],
    [131, 513, 2],
    [3, 257, 261],
    [134, 258, 135],
    [7, 31, 1100],
  ])('products of %i × %i × %i agree with ml-matrix', (rows, width, columns) =>
    forSeeds(1, (random) => {
      const [a, b] = [Matrix.build(rows, width, random.normal), Matrix.build(width, columns, random.normal)];
      const [ab, square] = [plain.multiply(a, b, 'AB'), plain.gram(a, 'AAt')];
      expect(largestGap(kernels.multiply(a, b), ab)).toBeLessThan(1e-12);
      expect(largestGap(kernels.multiply(a.transpose(), b, 'AtB'), ab)).toBeLessThan(1e-12);
      expect(largestGap(kernels.multiply(a, b.transpose(), 'ABt'), ab)).toBeLessThan(1e-12);
      for (const result of [kernels.gram(a), kernels.gram(a.transpose(), 'AtA')]) {
        expect(largestGap(result, square)).toBeLessThan(1e-11);
        expect(largestGap(result, result.transpose())).toBe(0);
      }
    }),
  );

  test.each([16, 17, 33, 150])('factors and solutions of size %i agree with ml-matrix', (n) =>
    forSeeds(2, (random) => {
      const matrix = Matrix.fromRows(factorMarket(n));
      const factor = kernels.cholesky(matrix, 0.25);
      expect(largestGap(factor, plain.cholesky(matrix, 0.25))).toBeLessThan(1e-14);
      for (const count of [1, 3, 4, random.integer(5, 70)]) {
        const rows = Matrix.build(count, n, random.normal);
        for (const transposed of [false, true]) {
          const expected = plain.solveTriangular(factor, rows, transposed);
          expect(largestGap(kernels.solveTriangular(factor, rows, transposed), expected)).toBeLessThan(1e-13);
        }
      }
      const asset = random.integer(0, n - 1);
      matrix.set(asset, asset, 0);
      expect(kernels.cholesky(matrix)).toBeNull();
    }),
  );
});

describe('the WebAssembly kernels', () => {
  test('are what the embedded back end runs here', () => {
    expect(simdFailure).toBeUndefined();
    expect(embedded).not.toBe(plain);
  });

  test.each([5, 67])('give the same bits at size %i, whatever an earlier call left in memory', (n) => {
    const matrix = Matrix.fromRows(factorMarket(n));
    const rubbish = Matrix.build(200, 200, () => NaN);
    const calls = [
      () => embedded.eigen(matrix),
      () => embedded.eigenvalues(matrix),
      () => embedded.cholesky(matrix, 0),
      () => embedded.solveTriangular(matrix, matrix, true),
      () => embedded.multiply(matrix, matrix, 'AB'),
      () => embedded.gram(matrix, 'AtA'),
    ];
    for (const [at, first] of calls.map((call) => call()).entries()) {
      embedded.multiply(rubbish, rubbish, 'AB');
      expect(calls[at]()).toEqual(first);
    }
  });

  test.each([NaN, Infinity])('stop at an entry of %d, and work afterwards', (entry) => {
    const matrix = Matrix.fromRows(factorMarket(40));
    matrix.setPair(30, 2, entry);
    expect(() => embedded.eigen(matrix)).toThrow(/failed: an entry is not finite$/);
    expect(embedded.cholesky(matrix, 0)).toBeNull();
    expect([...embedded.eigenvalues(Matrix.diagonal([2, 1]))]).toEqual([1, 2]);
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
