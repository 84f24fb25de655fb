/**
 * What a multiplier proves, whichever solver found it. Each takes a point Z and its projection X, both less floor·I like
 * `shifted`, the wanted matrix. Then P = X - Z has ⟨P, X'⟩ ≥ 0 for every semi-definite X' on the face.
 */
import type { Matrix } from '../linalg/matrix.ts';
import { norm, vector } from '../linalg/vector.ts';
import { ZERO_EIGENVALUE } from '../tolerances.ts';
import type { Reduced } from './fixed-blocks.ts';
import { allowedValue, type NearestProblem } from './problem.ts';

/**
 * If ⟨P, X'⟩ is negative for every X' with allowed entries, there is no answer. Returns P's row lengths then: they show
 * which assets are to blame.
 */
export function blameFrom(
  problem: NearestProblem,
  { shifted, leeway }: Reduced,
  projection: Matrix,
  point: Matrix,
): Float64Array | undefined {
  const proof = projection.plusScaled(-1, point);
  let highest = 0;
  for (let i = 0; i < proof.rows; i++) {
    for (let j = 0; j <= i; j++) {
      const p = (i === j ? 1 : 2) * proof.get(i, j);
      const isGiven = i === j || problem.fixed.has(i, j);
      const best = isGiven ? shifted.get(i, j) : allowedValue(problem, i, j, p > 0 ? Infinity : -Infinity);
      highest += p * best + (ZERO_EIGENVALUE + leeway) * Math.abs(p);
    }
  }
  const rounding = proof.rows * Number.EPSILON * norm(point.data);
  return highest < -rounding ? vector(proof.rows, (i) => norm(proof.row(i))) : undefined;
}

export function squaredDistance({ wanted, weights }: NearestProblem, { rows, data }: Matrix): number {
  let total = 0;
  for (let i = 0; i < rows; i++) {
    for (let at = i * rows; at < i * rows + i; at++) {
      const change = (data[at] - wanted.data[at]) * (weights ? weights.data[at] : 1);
      total += change * change;
    }
  }
  return 2 * total;
}

/** No answer has a squared distance below this: the least of ‖H∘(X' - G)‖² - 2·scale·⟨P, X'⟩ over the allowed entries. */
export function dualBound(
  problem: NearestProblem,
  shifted: Matrix,
  projection: Matrix,
  point: Matrix,
  scale: number,
): number {
  const { fixed, weights } = problem;
  let total = 0;
  for (let i = 0; i < point.rows; i++) {
    for (let j = 0; j <= i; j++) {
      const x = projection.get(i, j);
      const wanted = shifted.get(i, j);
      const p = scale * (x - point.get(i, j));
      const weight = (weights?.get(i, j) ?? 1) ** 2;
      const best =
        i === j || fixed.has(i, j) ? wanted : allowedValue(problem, i, j, wanted + (p / weight || 0));
      // ⟨P, X⟩ is 0. With it taken off, the terms are small and lose nothing to rounding.
      total += (i === j ? 1 : 2) * (weight * (best - wanted) ** 2 - 2 * p * (best - x));
    }
  }
  return total;
}
