/** The matrices that break eigensolvers. Residuals and orthogonality are summed in plain loops. */
import { expect, test } from 'vitest';
import { eigen, eigenvalues } from '../../src/engine/linalg/kernels.ts';
import { Matrix } from '../../src/engine/linalg/matrix.ts';
import { plain } from '../../src/engine/linalg/plain.ts';
import { dot, largestMagnitude } from '../../src/engine/linalg/vector.ts';
import { onEachBackEnd } from '../support/call.ts';
import { factorMarket, seeded, times } from '../support/markets.ts';
import { forSeeds } from '../support/properties.ts';

/** A dense matrix with these eigenvalues: their diagonal, after some random reflections. */
function withSpectrum(random, values) {
  const n = values.length;
  let matrix = Matrix.diagonal(values);
  for (let turn = 0; turn < 4; turn++) {
    const direction = Float64Array.from(values, random.normal);
    const v = direction.map((value) => value * Math.sqrt(2 / dot(direction, direction)));
    const image = v.map((_, i) => dot(matrix.row(i), v));
    const along = dot(v, image);
    const w = image.map((value, i) => value - (along / 2) * v[i]);
    matrix = Matrix.symmetric(n, (i, j) => matrix.get(i, j) - v[i] * w[j] - w[i] * v[j]);
  }
  return matrix;
}

const tridiagonal = (n, diagonal, beside) =>
  Matrix.symmetric(n, (i, j) => (i === j ? diagonal(i) : i === j + 1 ? beside(j) : 0));

const SPECTRA = {
  clustered: (random) => 1 + 1e-13 * random.normal(),
  'in clusters of every width': (random) => random.integer(-1, 1) + 10 ** random.uniform(-17, -3),
  repeated: (random) => random.pick([-1, 0.5, 2]),
  graded: (random) => random.pick([-1, 1]) * 10 ** random.uniform(-20, 0),
  'nearly all zero': (random, i) => (i < 3 ? random.uniform(1, 100) : 0),
};

const PATTERNS = {
  zeros: (random, n) => new Matrix(n, n),
  ones: (random, n) => Matrix.symmetric(n, () => 1),
  'a diagonal': (random, n) => Matrix.diagonal(times(n, () => random.integer(-3, 3))),
  'equal sectors': (random, n) => Matrix.symmetric(n, (i, j) => (i === j ? 1 : i % 7 === j % 7 ? 0.85 : 0.3)),
  'a noisy market': (random, n) => Matrix.fromRows(factorMarket(n, 0.3, random.integer(1, 1000))),
  'a few signs': (random, n) =>
    Matrix.symmetric(n, () => (random.uniform() < 0.05 ? random.pick([-1, 1]) : 0)),
  'graded entries': (random, n) => Matrix.symmetric(n, (i, j) => random.normal() * 0.1 ** (i + j)),
  'entries graded upward': (random, n) =>
    Matrix.symmetric(n, (i, j) => random.normal() * 10 ** (i + j - 2 * n)),
  "Wilkinson's pairs": (random, n) =>
    tridiagonal(
      n,
      (i) => Math.abs(i - (n - 1) / 2),
      () => 1,
    ),
  "Wilkinson's, glued": (random, n) =>
    tridiagonal(
      n,
      (i) => Math.abs((i % 21) - 10),
      (i) => (i % 21 === 20 ? 1e-8 : 1),
    ),
  'second differences': (random, n) =>
    tridiagonal(
      n,
      () => 2,
      () => -1,
    ),
  'links of every strength': (random, n) =>
    tridiagonal(
      n,
      () => random.integer(0, 1),
      () => 10 ** random.uniform(-18, 0),
    ),
};

/** Holds the decomposition to rounding, and the values, with and without vectors, to `expected`. */
function expectDecomposes(matrix, expected) {
  const n = matrix.rows;
  const { values, vectors } = eigen(matrix);
  let [residual, overlap] = [0, 0];
  for (let j = 0; j < n; j++) {
    const v = vectors.row(j);
    for (let i = 0; i < n; i++) {
      residual = Math.max(residual, Math.abs(dot(matrix.row(i), v) - values[j] * v[i]));
      overlap = Math.max(overlap, Math.abs(dot(vectors.row(i), v) - Number(i === j)));
    }
  }
  const rounding = (n + 20) * Number.EPSILON;
  const norm = largestMagnitude(expected);
  expect(overlap, `orthogonality at size ${n}`).toBeLessThanOrEqual(rounding);
  expect(residual, `residual at size ${n}`).toBeLessThanOrEqual(rounding * norm);
  for (const found of [values, eigenvalues(matrix)]) {
    expect(
      found.every((value, j) => j === 0 || value >= found[j - 1]),
      'ascending',
    ).toBe(true);
    const error = Math.max(...found.map((value, j) => Math.abs(value - expected[j])));
    expect(error, `values at size ${n}`).toBeLessThanOrEqual(2 * rounding * norm);
  }
}

/** One below the size from which the work is divided, and one above. */
const sizes = (random) => [random.integer(1, 24), random.integer(25, 140)];

onEachBackEnd('the eigendecomposition', () => {
  test.each(Object.keys(SPECTRA))('finds eigenvalues that are %s', (kind) =>
    forSeeds(3, (random) => {
      for (const n of sizes(random)) {
        const values = Float64Array.from(times(n, (i) => SPECTRA[kind](random, i))).sort();
        expectDecomposes(withSpectrum(random, values), values);
      }
    }),
  );

  test.each(Object.keys(PATTERNS))('agrees with ml-matrix on %s', (kind) =>
    forSeeds(2, (random) => {
      for (const n of sizes(random)) {
        const matrix = PATTERNS[kind](random, n);
        expectDecomposes(matrix, plain.eigenvalues(matrix));
      }
    }),
  );

  test.each([19906, 21834, 33582])(
    'converges where repeated values leave links below one rounding (%i)',
    (seed) => {
      const matrix = PATTERNS['a few signs'](seeded(seed), 30);
      expectDecomposes(matrix, plain.eigenvalues(matrix));
    },
  );

  test('min(i, j) has its closed form at a size that takes several panels of every kind', () => {
    const n = 301;
    const exact = times(n, (j) => 1 / (4 * Math.sin(((2 * (n - j) - 1) * Math.PI) / (4 * n + 2)) ** 2));
    expectDecomposes(
      Matrix.symmetric(n, (i, j) => j + 1),
      exact,
    );
  });

  test.each([1e-290, 1e290])('entries near %d neither underflow nor overflow', (unit) =>
    forSeeds(1, (random) => {
      const values = Float64Array.from(times(40, () => unit * random.normal())).sort();
      expectDecomposes(withSpectrum(random, values), values);
    }),
  );
});
