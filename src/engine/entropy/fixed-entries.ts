import { correlationsFrom } from '../correlation/entries.ts';
import type { PairSet } from '../correlation/pair-set.ts';
import { smallestEigenvalue } from '../correlation/spectrum.ts';
import { cholesky, intoBasis, solveTriangular } from '../linalg/kernels.ts';
import type { Matrix } from '../linalg/matrix.ts';
import { indices } from '../linalg/vector.ts';
import { STALLED_RESIDUAL } from '../tolerances.ts';
import { Pattern } from './pattern.ts';
import { minimiseEntropy, type EntropySolution } from './solver.ts';

/** A block with an eigenvalue below this is left to Newton's method: a regression on it would magnify rounding. */
const FITTED_BLOCK_FLOOR = 1e-4;

/** Each fit passes over the whole matrix, so blocks of under one part in this many are not worth it. */
const MOST_FITTED_BLOCKS = 30;

/**
 * One sweep of proportional fitting (Speed and Kiiveri 1986): each wholly fixed block takes its values, and the other
 * assets keep their regression on it. That changes the inverse within the blocks only, so the answer stays the same.
 */
function fitWholeBlocks(prior: Matrix, wanted: Matrix, fixed: PairSet): Matrix {
  const n = prior.rows;
  if (fixed.isWhole) return wanted;
  let fitted = prior;
  for (const set of fixed.connectedGroups()) {
    const [now, target] = [fitted.select(set), wanted.select(set)];
    const isWhole = set.length > n / MOST_FITTED_BLOCKS && fixed.select(set).isWhole;
    const factor = isWhole && cholesky(target) && cholesky(now, -FITTED_BLOCK_FLOOR) && cholesky(now);
    if (!factor) continue;
    const slopes = solveTriangular(factor, solveTriangular(factor, fitted.select(indices(n), set)), true);
    fitted = fitted.plusScaled(1, intoBasis(target.plusScaled(-1, now), slopes));
  }
  return fitted;
}

/** The correlations of least relative entropy from `prior` that have the `fixed` pairs of `wanted`, bit for bit. */
export function fixEntries(prior: Matrix, wanted: Matrix, fixed: PairSet): EntropySolution | undefined {
  const pattern = new Pattern(fixed, true);
  const solution = minimiseEntropy(fitWholeBlocks(prior, wanted, fixed), pattern, pattern.read(wanted));
  if (!(solution.residual <= STALLED_RESIDUAL)) return undefined;
  const matrix = correlationsFrom(wanted.rows, (i, j) =>
    (fixed.has(i, j) ? wanted : solution.matrix).get(i, j),
  );
  return smallestEigenvalue(matrix) > 0 ? { ...solution, matrix } : undefined;
}
