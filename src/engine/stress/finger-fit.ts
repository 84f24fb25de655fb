/**
 * Fits Finger's θ to the targets of one group. The errors are those of the normalised correlations: León et al.
 * (2000) print the objective before normalising, which does not give their own θ.
 */
import type { PairSet } from '../correlation/pair-set.ts';
import { bisect } from '../linalg/bisection.ts';
import { solvePositiveDefinite } from '../linalg/kernels.ts';
import { Matrix } from '../linalg/matrix.ts';
import { addScaled, clamp, indices, largestMagnitude, vector, sum } from '../linalg/vector.ts';
import { CORRELATION_NOISE } from '../tolerances.ts';
import type { Mixing } from './finger-mixing.ts';

export type Fit = 'single' | 'perAsset' | 'average';

/** The error need not have one minimum in θ, so a grid picks the right stretch first. */
const GRID_STEPS = 32;
const MAX_ITERATIONS = 200;
const SETTLED_STEP = 1e-11;

export interface FitProblem {
  readonly mixing: Mixing;
  /** By position in the group. */
  readonly pairs: PairSet;
  readonly wanted: Matrix;
}

interface Errors {
  readonly mean: number;
  /** Infinity where a mixed return vanishes. */
  readonly meanSquare: number;
  readonly gradient: Float64Array;
}

/** Adds the Gauss-Newton matrix to `curvature`, if one is given. */
function errorsAt({ mixing, pairs, wanted }: FitProblem, theta: Float64Array, curvature?: Matrix): Errors {
  const { correlation, slope } = mixing.at(theta);
  const gradient = new Float64Array(mixing.size);
  let [total, squares] = [0, 0];
  for (let a = 0; a < mixing.size; a++) {
    for (let b = 0; b < a; b++) {
      if (!pairs.has(a, b)) continue;
      const error = correlation(a, b) - wanted.get(a, b);
      const [byA, byB] = [slope(a, b), slope(b, a)];
      total += error;
      squares += error * error;
      gradient[a] += error * byA;
      gradient[b] += error * byB;
      curvature?.setPair(a, b, byA * byB);
      curvature?.set(a, a, curvature.get(a, a) + byA * byA);
      curvature?.set(b, b, curvature.get(b, b) + byB * byB);
    }
  }
  return {
    mean: total / pairs.size,
    meanSquare: Number.isNaN(squares) ? Infinity : squares / pairs.size,
    gradient,
  };
}

const THETA_PRECISION = 4 * Number.EPSILON;

function fitOneTheta(problem: FitProblem, fit: Fit): number {
  const at = (theta: number): Errors => errorsAt(problem, new Float64Array(problem.mixing.size).fill(theta));
  const missOf = ({ mean, meanSquare }: Errors): number =>
    fit === 'average' && meanSquare < Infinity ? Math.abs(mean) : Math.sqrt(meanSquare);
  const grid = indices(GRID_STEPS + 1).map((step) => at(step / GRID_STEPS));
  // Among equals the smallest θ wins: it changes least.
  const best = grid.reduce(
    (lead, errors, step) => (missOf(errors) < missOf(grid[lead]) - CORRELATION_NOISE ? step : lead),
    0,
  );
  if (missOf(grid[best]) <= CORRELATION_NOISE) return best / GRID_STEPS;

  if (fit === 'average') {
    const isPast = ({ mean }: Errors): boolean => !(mean * grid[0].mean > 0);
    const past = grid.findIndex(isPast);
    if (past < 0) return best / GRID_STEPS;
    const root = bisect(
      [(past - 1) / GRID_STEPS, past / GRID_STEPS],
      THETA_PRECISION,
      (theta) => !isPast(at(theta)),
    );
    return missOf(at(root)) < missOf(grid[best]) - CORRELATION_NOISE ? root : best / GRID_STEPS;
  }
  const [low, high] = [Math.max(0, best - 1) / GRID_STEPS, Math.min(GRID_STEPS, best + 1) / GRID_STEPS];
  const refined = bisect([low, high], THETA_PRECISION, (theta) => sum(at(theta).gradient) < 0);
  return missOf(at(refined)) < missOf(grid[best]) - CORRELATION_NOISE ? refined : best / GRID_STEPS;
}

/** Levenberg-Marquardt within [0, 1]. It treats all members alike, so their order does not matter. */
function fitEachTheta(problem: FitProblem, start: Float64Array): Float64Array {
  const k = start.length;
  let theta = start;
  let damping = 1e-3;
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const curvature = new Matrix(k, k);
    const { meanSquare, gradient } = errorsAt(problem, theta, curvature);
    const moving = indices(k).filter((a) => (gradient[a] > 0 ? theta[a] > 0 : theta[a] < 1));
    const descent = vector(moving.length, (at) => -gradient[moving[at]]);
    if (largestMagnitude(descent) <= Number.EPSILON * k) break;

    const step = solvePositiveDefinite(curvature.select(moving).shiftDiagonal(damping), descent);
    const trial = theta.slice();
    step?.forEach((change, at) => (trial[moving[at]] = clamp(theta[moving[at]] + change, 0, 1)));
    if (step && largestMagnitude(addScaled(trial, -1, theta)) <= SETTLED_STEP) break;
    const isBetter = step !== null && errorsAt(problem, trial).meanSquare < meanSquare;
    if (isBetter) theta = trial;
    damping = isBetter ? Math.max(damping / 4, 1e-9) : damping * 8;
  }
  return theta;
}

export function fitTheta(problem: FitProblem, fit: Fit): Float64Array {
  const common = new Float64Array(problem.mixing.size).fill(fitOneTheta(problem, fit));
  return fit === 'perAsset' ? fitEachTheta(problem, common) : common;
}
