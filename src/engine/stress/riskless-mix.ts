/**
 * The members of a group whose correlations cannot fall unless another rises.
 *
 * If a mix v ≥ 0 of the members has no variance today, vᵀSv = 0 cannot go lower, so under neverRaise every pair in
 * the mix must stay. A solver cannot find that out by itself: it has no interior to work in.
 */
import { splitAt } from '../correlation/spectrum.ts';
import { eigen, gram, multiplyVector, solvePositiveDefinite } from '../linalg/kernels.ts';
import type { Matrix } from '../linalg/matrix.ts';
import { addScaled, indices, largestMagnitude, sum } from '../linalg/vector.ts';

/** Variance below this share of the largest leaves no room that a reader could see. */
const NO_VARIANCE = 1e-8;
const STEPS = 60;
const DAMPING = 1e-13;
const SHORTEST_STEP = 1e-6;
const LEAST_SHARE = 1e-6;

/**
 * With aᵢ as member i's loadings, Newton's method minimises Σ exp(aᵢ·x). At the minimum Σ vᵢaᵢ = 0 for vᵢ = exp(aᵢ·x),
 * and the term of a member that is in no such mix shrinks at every step.
 */
export function membersOfRisklessMix(covariance: Matrix): number[] {
  const system = eigen(covariance);
  const { below, above } = splitAt(system, NO_VARIANCE * largestMagnitude(system.values));
  if (below.values.length === 0) return [];
  const loadings = above.vectors.transpose();
  let exponents: Float64Array = new Float64Array(covariance.rows);
  for (let step = 0; step < STEPS; step++) {
    const mix = exponents.map(Math.exp);
    const hessian = gram(loadings.scaleRows(mix.map(Math.sqrt)), 'AtA').shiftDiagonal(DAMPING);
    const direction = solvePositiveDefinite(hessian, multiplyVector(above.vectors, mix));
    if (!direction) return [];
    const fall = multiplyVector(loadings, direction);
    let length = 1;
    while (length > SHORTEST_STEP && sum(addScaled(exponents, -length, fall).map(Math.exp)) > sum(mix))
      length /= 2;
    exponents = addScaled(exponents, -length, fall);
  }
  return indices(covariance.rows).filter((member) => Math.exp(exponents[member]) > LEAST_SHARE);
}
