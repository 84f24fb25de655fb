/** Finds a few assets whose correlations cannot hold together, and says why they cannot. */
import { cholesky, eigen } from '../linalg/kernels.ts';
import type { Matrix } from '../linalg/matrix.ts';
import { ascending, indices } from '../linalg/vector.ts';
import { boundFigure, figure, listOf, pairLabel, type Wording } from '../notices.ts';
import { ZERO_EIGENVALUE } from '../tolerances.ts';
import { topPairs } from './ranking.ts';
import { smallestEigenvalue } from './spectrum.ts';

/** Trying each asset alone costs a test apiece, so larger sets are only thinned in this many slices. */
const MAX_REMOVAL_TESTS = 64;

/**
 * A small subset of the assets that still `conflicts`, ascending; all of them together are known to.
 * Takes the shortest conflicting prefix by `suspicion`, then drops whatever is not needed.
 */
export function narrowConflict(suspicion: Float64Array, conflicts: (assets: number[]) => boolean): number[] {
  const order = indices(suspicion.length).sort((a, b) => suspicion[b] - suspicion[a]);
  let [harmless, enough] = [1, order.length];
  while (enough - harmless > 1) {
    const length = Math.min(2 * harmless, (harmless + enough) >> 1);
    if (conflicts(order.slice(0, length))) enough = length;
    else harmless = length;
  }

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

/** With ρ₁₂ and ρ₁₃ given, ρ₂₃ lies within ρ₁₂ρ₁₃ ± √((1 - ρ₁₂²)(1 - ρ₁₃²)). */
function explainTriple(matrix: Matrix, [pivot, a, b]: readonly number[]): Wording {
  const [first, second] = [matrix.get(pivot, a), matrix.get(pivot, b)];
  const reach = Math.sqrt((1 - first ** 2) * (1 - second ** 2));
  const [low, high] = [first * second - reach, first * second + reach];
  const [from, to] = [boundFigure(low, 'up'), boundFigure(high, 'down')];
  const range = Number(from) < Number(to) ? `lie between ${from} and ${to}` : `be ${first * second}`;
  return (label) =>
    `With ${pairLabel(label, [pivot, a])} at ${figure(first)} and ${pairLabel(label, [pivot, b])} at ${figure(second)}, ` +
    `${pairLabel(label, [a, b])} must ${range}, but it is ${figure(matrix.get(a, b))}.`;
}

/** One or two sentences on why the block of `conflict` is invalid. */
export function explainConflict(matrix: Matrix, conflict: readonly number[]): Wording {
  if (conflict.length === 2) {
    const [i, j] = conflict;
    return (label) => `${pairLabel(label, [i, j])} is ${figure(matrix.get(i, j))}, outside [-1, 1].`;
  }
  if (conflict.length === 3) return explainTriple(matrix, conflict);
  const lowest = smallestEigenvalue(matrix.select(conflict));
  return (label) =>
    `The correlations among ${listOf(conflict, label)} cannot hold together: their block has an eigenvalue of ` +
    `${figure(lowest)}.`;
}
