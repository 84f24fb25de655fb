/**
 * Minimises the bordered dual over Λ ⪰ 0, by following the central path ΛS = μI down to rounding.
 * Each step is a primal-dual Newton step (the HKM direction), under a line search on φ(Λ) - μ·log det Λ.
 */
import { conjugateGradients } from '../../linalg/conjugate-gradients.ts';
import { cholesky, intoBasis, multiply } from '../../linalg/kernels.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { addScaled, clamp, dot, largestMagnitude, norm, sum } from '../../linalg/vector.ts';
import { SOLVER_RESIDUAL } from '../../tolerances.ts';
import { stepInside } from '../../solvers/step-length.ts';
import type { BorderedPoint } from './dual.ts';
import { Progress } from '../../solvers/progress.ts';

const MAX_ITERATIONS = 200;
const MAX_BACKTRACKS = 25;
const MAX_CG_STEPS = 500;
const SUFFICIENT_DECREASE = 1e-4;

/** The error allowed in a step, as a share of the central path's width. */
const CG_ACCURACY = 0.05;

/** The share of the gap to aim at next. A short step means that the iterate is off the path, and must recentre. */
const MU_SHARE = { afterFullStep: 0.1, afterShortStep: 0.5 };

/** The answer is off by about this. Any less, and the smallest eigenvalues of Λ drown in the rounding of the largest. */
const FINAL_MU = 1e-13;

/** Beside the path the answer is off by √μ rather than μ, so the last steps centre until they gain only this. */
const CENTRED_DECREMENT = FINAL_MU / 10;

/** The symmetric part of S·E·Λ⁻¹. */
function coupling(slack: Matrix, change: Matrix, lambda: Float64Array): Matrix {
  const product = multiply(slack, change);
  return Matrix.symmetric(
    lambda.length,
    (j, l) => (product.get(j, l) / lambda[l] + product.get(l, j) / lambda[j]) / 2,
  );
}

/** μΛ⁻¹ less `slack`. */
function offCentre(slack: Matrix, lambda: Float64Array, mu: number): Matrix {
  return slack.map((entry, j, l) => (j === l ? mu / lambda[j] : 0) - entry);
}

function newtonDirection(point: BorderedPoint, slack: Matrix, descent: Matrix, mu: number): Matrix {
  const { lambda } = point;
  const k = lambda.length;
  const hessian = point.hessian();
  const ownTerm = Matrix.symmetric(
    k,
    (j, l) => (slack.get(j, j) / lambda[l] + slack.get(l, l) / lambda[j]) / 2,
  );
  // Solved in units of the diagonal, which spans twenty orders of magnitude near the end of the path.
  const units = addScaled(hessian.diagonal, 1, ownTerm.data).map((value) => 1 / Math.sqrt(value));
  const scaled = (values: Float64Array): Float64Array => values.map((value, at) => value * units[at]);
  const apply = (flat: Float64Array): Float64Array => {
    const change = new Matrix(k, k, scaled(flat));
    return scaled(addScaled(hessian.apply(change.data), 1, coupling(slack, change, lambda).data));
  };
  const system = { apply, diagonal: units.map(() => 1), rightSide: scaled(descent.data) };
  // In these units the central path is √μ wide, and the step must land on it.
  const reduction = Math.min(1e-2, (CG_ACCURACY * Math.sqrt(mu)) / norm(system.rightSide));
  return new Matrix(k, k, scaled(conjugateGradients(system, reduction, MAX_CG_STEPS)));
}

function widestGap(lambda: Float64Array, slack: Matrix): number {
  return largestMagnitude(lambda.map((value, j) => value * slack.get(j, j)));
}

function barrier(point: BorderedPoint, mu: number): number {
  return point.value - mu * sum(point.lambda.map(Math.log));
}

function lineSearch(
  from: BorderedPoint,
  change: Matrix,
  decrement: number,
  mu: number,
): { point: BorderedPoint; rotation: Matrix; length: number } | undefined {
  const multiplier = Matrix.diagonal(from.lambda);
  let length = stepInside(multiplier, change);
  for (let tries = 0; tries < MAX_BACKTRACKS; tries++, length /= 2) {
    const factor = cholesky(multiplier.plusScaled(length, change));
    if (!factor) continue;
    const moved = from.moveTo(factor);
    const rise = barrier(moved.point, mu) - barrier(from, mu);
    if (rise <= from.noise - SUFFICIENT_DECREASE * length * decrement) return { ...moved, length };
  }
  return undefined;
}

export interface PathEnd {
  readonly point: BorderedPoint;
  readonly iterations: number;
  /** The larger of the complementarity gap and the last step's gain: about what the objective can still lose. */
  readonly residual: number;
}

export function followCentralPath(start: BorderedPoint): PathEnd {
  let point = start;
  let mu = 1;
  // The slack that the path carries is always positive definite; the true one catches up with it.
  let slack = Matrix.diagonal(start.lambda.map((value) => mu / value));
  let best = { point, residual: Infinity, mismatch: Infinity };
  const progress = new Progress(MAX_ITERATIONS);

  while (!progress.isStalled) {
    const descent = offCentre(point.slack, point.lambda, mu);
    const change = newtonDirection(point, slack, descent, mu);
    const decrement = dot(change.data, descent.data);
    const step = lineSearch(point, change, decrement, mu);
    if (!step) break;

    const slackChange = offCentre(slack, point.lambda, mu).plusScaled(
      -1,
      coupling(slack, change, point.lambda),
    );
    slack = intoBasis(slack.plusScaled(stepInside(slack, slackChange), slackChange), step.rotation);
    point = step.point;

    const gap = Math.max(widestGap(point.lambda, slack), widestGap(point.lambda, point.slack) - point.noise);
    const mismatch = largestMagnitude(addScaled(point.slack.data, -1, slack.data));
    const isAtEnd = gap <= 10 * FINAL_MU;
    progress.step(!isAtEnd || mismatch < best.mismatch / 2);
    if (isAtEnd) {
      if (mismatch < Math.max(best.mismatch, SOLVER_RESIDUAL))
        best = { point, residual: Math.max(gap, decrement), mismatch };
      if (mismatch <= SOLVER_RESIDUAL && decrement <= CENTRED_DECREMENT) break;
    }
    // Led by the widest gap, since a μ that runs ahead of the iterates jams them against the boundary.
    // It never rises, or the iterates can circle without end.
    mu = clamp(gap * (step.length === 1 ? MU_SHARE.afterFullStep : MU_SHARE.afterShortStep), FINAL_MU, mu);
  }
  return { point: best.point, residual: best.residual, iterations: progress.steps };
}
