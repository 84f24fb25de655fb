/** Checks that share no code with the engine or with either back end. */
import { expect } from 'vitest';
import { inner, table, times, total } from './markets.ts';

/** Jacobi's rotations. Ascending, with one vector to a row. */
export function jacobi(matrix) {
  const n = matrix.length;
  const a = matrix.map((row) => [...row]);
  const v = table(n, n, (i, j) => Number(i === j));
  const rotate = (x, y, c, s) =>
    x.forEach((first, k) => ([x[k], y[k]] = [c * first - s * y[k], s * first + c * y[k]]));
  for (let sweep = 0, isDone = false; sweep < 60 && !isDone; sweep++) {
    isDone = true;
    for (let p = 0; p < n; p++) {
      for (let q = p + 1; q < n; q++) {
        if (Math.abs(a[p][q]) < 1e-15) continue;
        isDone = false;
        const angle = Math.atan((2 * a[p][q]) / (a[q][q] - a[p][p])) / 2;
        const [c, s] = [Math.cos(angle), Math.sin(angle)];
        rotate(a[p], a[q], c, s);
        rotate(v[p], v[q], c, s);
        for (const row of a) [row[p], row[q]] = [c * row[p] - s * row[q], s * row[p] + c * row[q]];
      }
    }
  }
  const order = times(n).sort((i, j) => a[i][i] - a[j][j]);
  return { values: order.map((i) => a[i][i]), vectors: order.map((i) => v[i]) };
}

export const lowestEigenvalue = (matrix) => jacobi(matrix).values[0];

/** The textbook factorisation, as a client would write it. */
export function hasCholesky(matrix, ridge = 0) {
  const factor = [];
  return matrix.every((row, i) => {
    const line = [];
    for (let j = 0; j < i; j++) line.push((row[j] - inner(line, factor[j])) / factor[j][j]);
    const pivot = row[i] + ridge - inner(line, line);
    factor.push([...line, Math.sqrt(pivot)]);
    return pivot > 0;
  });
}

/** The promise. */
export function expectValid(matrix) {
  const isWellFormed = matrix.every(
    (row, i) => row[i] === 1 && row.every((value, j) => value === matrix[j][i] && Math.abs(value) <= 1),
  );
  expect(isWellFormed, 'symmetric, with a unit diagonal, within [-1, 1]').toBe(true);
  expect(hasCholesky(matrix, 1e-10), 'no eigenvalue below -1e-10').toBe(true);
}

export function expectKept(result, original, isKept) {
  const changed = original.flatMap((row, i) =>
    row.flatMap((value, j) => (isKept(i, j) && result[i][j] !== value ? [[i, j]] : [])),
  );
  expect(changed, 'entries that should be kept bit for bit').toEqual([]);
}

/** Numbers, however nested, within an absolute tolerance; anything else equal. */
export function expectClose(actual, expected, tolerance, where = '') {
  if (Array.isArray(expected)) {
    expect(actual, where).toHaveLength(expected.length);
    expected.forEach((item, at) => expectClose(actual[at], item, tolerance, `${where}/${at}`));
  } else if (typeof expected === 'number') {
    expect(actual, where).toBeTypeOf('number');
    expect(Math.abs(actual - expected), `${where}: ${actual} for ${expected}`).toBeLessThanOrEqual(tolerance);
  } else {
    expect(actual, where).toEqual(expected);
  }
}

export const distance = (a, b) =>
  Math.sqrt(total(a.flatMap((row, i) => row.map((value, j) => (value - b[i][j]) ** 2))));
export const variance = (matrix, x) =>
  inner(
    x,
    matrix.map((row) => inner(row, x)),
  );
export const withPair = (matrix, i, j, value) =>
  matrix.map((row, a) => row.map((old, b) => ((a === i && b === j) || (a === j && b === i) ? value : old)));

/** A random valid matrix that differs from `matrix`, a positive definite one, within `group` only. */
export function randomValidBlock(random, matrix, group) {
  const change = table(matrix.length, matrix.length, random.normal);
  const moved = (step) =>
    matrix.map((row, i) =>
      row.map((value, j) =>
        i !== j && group.includes(i) && group.includes(j)
          ? value + step * (change[i][j] + change[j][i])
          : value,
      ),
    );
  let [valid, invalid] = [0, 100];
  for (let halvings = 0; halvings < 45; halvings++) {
    const middle = (valid + invalid) / 2;
    if (hasCholesky(moved(middle))) valid = middle;
    else invalid = middle;
  }
  return moved(valid);
}

export function inverse(matrix) {
  const { values, vectors } = jacobi(matrix);
  return matrix.map((row, i) =>
    row.map((_, j) => total(values.map((value, k) => (vectors[k][i] * vectors[k][j]) / value))),
  );
}
