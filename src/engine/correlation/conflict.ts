/** Finds a few assets whose correlations cannot hold together, and says why they cannot. */
import { cholesky, eigen } from '../linalg/kernels.ts';
import type { Matrix } from '../linalg/matrix.ts';
import { ascending, indices } from '../linalg/vector.ts';
import { ZERO_EIGENVALUE } from '../tolerances.ts';
import { topPairs } from './ranking.ts';
import { smallestEigenvalue } from './spectrum.ts';
import type { Conflict } from '../../messages/codes/conflict.ts';
import { leastSufficient } from '../linalg/bisection.ts';

/** Trying each asset alone costs a test apiece, so larger sets are only thinned in this many slices. */
const MAX_REMOVAL_TESTS = 64;

/**
 * A small subset of the assets that still `conflicts`, ascending; all of them together are known to.
 * Takes the shortest conflicting prefix by `suspicion`, then drops whatever is not needed.
 */
export function narrowConflict(suspicion: Float64Array, conflicts: (assets: number[]) => boolean): number[] {
  const order = indices(suspicion.length).sort((a, b) => suspicion[b] - suspicion[a]);
  const enough = leastSufficient(1, order.length, (length) => conflicts(order.slice(0, length)));
  let kept = order.slice(0, enough);
  for (let width = Infinity; width > 1;) {
    const narrower = Math.ceil(kept.length / MAX_REMOVAL_TESTS);
    if (narrower >= width) break;
    width = narrower;
    for (let end = kept.length; end > 0; end -= width) {
      const rest = kept.toSpliced(Math.max(0, end - width), Math.min(width, end));
      if (rest.length > 1 && conflicts(rest)) kept = rest;
    }
  }
  return ascending(kept);
}

/** For a symmetric matrix with an eigenvalue below `floor`. */
export function findConflict(matrix: Matrix, floor = 0, lowestVector?: Float64Array): number[] {
  const [impossiblePair] = topPairs(matrix.rows, 1, (i, j) => {
    const size = Math.abs(matrix.get(i, j));
    return size > 1 ? size : NaN;
  });
  if (impossiblePair) return [...impossiblePair];
  const suspicion = (lowestVector ?? eigen(matrix).vectors.row(0)).map(Math.abs);
  return narrowConflict(suspicion, (assets) => !cholesky(matrix.select(assets), ZERO_EIGENVALUE - floor));
}

/** The facts that show why `block` is invalid. `assets` are its rows. */
export function conflictIn(block: Matrix, assets: readonly number[]): Conflict {
  if (assets.length > 3) return { assets, values: [smallestEigenvalue(block)] };
  return { assets, values: assets.flatMap((_, a) => [...block.row(a).subarray(a + 1)]) };
}
