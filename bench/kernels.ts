/** Each kernel of the embedded back end beside LAPACK's, copying in and out included. */
import { embedded } from '../src/engine/linalg/embedded.ts';
import { Matrix } from '../src/engine/linalg/matrix.ts';
import { addScaled, largestMagnitude } from '../src/engine/linalg/vector.ts';
import { lapack } from '../test/support/environment.ts';
import { factorMarket } from '../test/support/markets.ts';
import { percentile } from './measure.ts';
import { printTable, target } from './report.ts';

const ROUNDS = 7;

/** Each gives the numbers on which the two sides must agree. */
function kernelsOfSize(n) {
  const noisy = Matrix.fromRows(factorMarket(n, 0.3));
  const valid = Matrix.fromRows(factorMarket(n));
  const factor = lapack.cholesky(valid, 0);
  return {
    eigen: (side) => side.eigen(noisy).values,
    eigenvalues: (side) => side.eigenvalues(noisy),
    multiply: (side) => side.multiply(noisy, valid, 'AB').data,
    gram: (side) => side.gram(noisy, 'AtA').data,
    cholesky: (side) => side.cholesky(valid, 0).data,
    solveTriangular: (side) => side.solveTriangular(factor, noisy, false).data,
  };
}

/** Microseconds for one call on each side. They take turns, so that a change in the machine's load meets both. */
function timeBoth(run, n) {
  const calls = Math.ceil(3e7 / (n ** 3 + 5000));
  const rounds = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    [embedded, lapack].forEach((side, at) => {
      const start = performance.now();
      for (let call = 0; call < calls; call++) run(side);
      rounds[at].push((1000 * (performance.now() - start)) / calls);
    });
  }
  return rounds.map((durations) => percentile(durations, 0.5));
}

export async function kernels() {
  const rows = [];
  for (const n of [5, 20, 200, 1000]) {
    for (const [kernel, run] of Object.entries(kernelsOfSize(n))) {
      const [found, expected] = [run(embedded), run(lapack)];
      const gap = largestMagnitude(addScaled(found, -1, expected));
      if (found.some(Number.isNaN) || gap > 1e-10) throw new Error(`${kernel} at ${n} is wrong, by ${gap}.`);
      const [ours, theirs] = timeBoth(run, n);
      rows.push({ assets: n, kernel, 'embedded, µs': ours, 'LAPACK, µs': theirs, ratio: ours / theirs });
    }
  }
  printTable(rows);
  const slowest = (isChosen) => Math.max(...rows.filter(isChosen).map(({ ratio }) => ratio));
  const decomposition = slowest(({ assets, kernel }) => assets === 1000 && kernel === 'eigen');
  target('embedded eigendecomposition at 1,000, times LAPACK', decomposition, { atMost: 2.5 });
  target(
    'slowest embedded kernel at 1,000, times LAPACK',
    slowest(({ assets }) => assets === 1000),
    { atMost: 4 },
  );
  target(
    'slowest embedded kernel at 5 and 20, times LAPACK',
    slowest(({ assets }) => assets <= 20),
    { atMost: 3 },
  );
}
