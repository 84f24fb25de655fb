/**
 * Minimises the bordered dual over Λ ⪰ 0, by following the central path ΛS = μI down to rounding.
 * Each step is a primal-dual Newton step (the HKM direction), under a line search on φ(Λ) - μ·log det Λ.
 */
import { conjugateGradients } from '../../linalg/conjugate-gradients.ts';
import { cholesky, intoBasis, multiply } from '../../linalg/kernels.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { addScaled, clamp, dot, largestMagnitude, norm, sum, vector } from '../../linalg/vector.ts';
import { Progress } from '../../solvers/progress.ts';
import type { Derivative } from '../../solvers/projection.ts';
import { stepInside } from '../../solvers/step-length.ts';
import { SOLVER_RESIDUAL } from '../../tolerances.ts';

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

/**
 * With further multipliers a product costs ten times as much, and the problem is large. So the steps are rough until the
 * last, and the path is given up early: Newton's method is the one to prove infeasibility.
 */
const JOINT = { reduction: 0.05, residual: 5 * SOLVER_RESIDUAL, maxCgSteps: 100, maxSteps: 70, jammed: 0.1 };

/** A point of the dual. Its k × k matrices are in the eigenvectors of Λ. */
export interface PathPoint<Self> {
  readonly lambda: Float64Array;
  /** The gradient in Λ. */
  readonly slack: Matrix;
  /** The gradient in any further multipliers, which are free. */
  readonly gradient: Float64Array;
  readonly value: number;
  /** How much of `value` may be rounding. */
  readonly noise: number;
  /** Whether the value shows that there is no answer. */
  readonly isHopeless?: boolean;
  /** The second derivative, on a flattened change of Λ that is followed by one of the further multipliers. */
  hessian(): Derivative;
  /** The point whose Λ has this Cholesky factor, and the rotation from these coordinates to its own. */
  moveTo(factor: Matrix, furtherChange: Float64Array): { point: Self; rotation: Matrix };
}

interface Direction {
  readonly change: Matrix;
  readonly further: Float64Array;
  /** How much the barrier function falls along it, at the start. */
  readonly decrement: number;
}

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

function newtonDirection(point: PathPoint<unknown>, slack: Matrix, mu: number): Direction {
  const { lambda, gradient } = point;
  const k = lambda.length;
  const { apply: curve, diagonal } = point.hessian();
  const changeIn = (flat: Float64Array): Matrix => new Matrix(k, k, flat.subarray(0, k * k));
  const plus = (flat: Float64Array, { data }: Matrix): Float64Array => {
    for (let at = 0; at < data.length; at++) flat[at] += data[at];
    return flat;
  };
  const rightSide = new Float64Array(diagonal.length);
  rightSide.set(offCentre(point.slack, lambda, mu).data);
  for (let at = 0; at < gradient.length; at++) rightSide[k * k + at] = -gradient[at];
  plus(
    diagonal,
    Matrix.symmetric(k, (j, l) => (slack.get(j, j) / lambda[l] + slack.get(l, l) / lambda[j]) / 2),
  );

  // Solved in units of the diagonal, which spans twenty orders of magnitude near the end of the path.
  const units = vector(diagonal.length, (at) => 1 / Math.sqrt(diagonal[at]));
  const scaled = (values: Float64Array, into = values): Float64Array => {
    for (let at = 0; at < units.length; at++) into[at] = values[at] * units[at];
    return into;
  };
  const flat = new Float64Array(units.length);
  const apply = (values: Float64Array): Float64Array => {
    scaled(values, flat);
    return scaled(plus(curve(flat), coupling(slack, changeIn(flat), lambda)));
  };
  // In these units the central path is √μ wide, and the step must land on it.
  const size = norm(scaled(rightSide));
  const system = { apply, inverse: (same: Float64Array): Float64Array => same, rightSide };
  const joint = Math.min(JOINT.reduction, mu > FINAL_MU ? 1 : JOINT.residual / 5 / size);
  const solution =
    gradient.length > 0
      ? conjugateGradients(system, joint, JOINT.maxCgSteps)
      : conjugateGradients(system, Math.min(1e-2, (CG_ACCURACY * Math.sqrt(mu)) / size), MAX_CG_STEPS);
  const decrement = dot(solution, rightSide);
  return { change: changeIn(scaled(solution)), further: solution.subarray(k * k), decrement };
}

function widestGap(lambda: Float64Array, slack: Matrix): number {
  return largestMagnitude(lambda.map((value, j) => value * slack.get(j, j)));
}

function barrier(point: PathPoint<unknown>, mu: number): number {
  return point.value - mu * sum(point.lambda.map(Math.log));
}

function lineSearch<Point extends PathPoint<Point>>(
  from: Point,
  { change, further, decrement }: Direction,
  mu: number,
): { point: Point; rotation: Matrix; length: number } | undefined {
  const multiplier = Matrix.diagonal(from.lambda);
  let length = stepInside(multiplier, change);
  for (let tries = 0; tries < MAX_BACKTRACKS; tries++, length /= 2) {
    const factor = cholesky(multiplier.plusScaled(length, change));
    if (!factor) continue;
    const moved = from.moveTo(factor, addScaled(further, length - 1, further));
    const rise = barrier(moved.point, mu) - barrier(from, mu);
    if (rise <= from.noise - SUFFICIENT_DECREASE * length * decrement) return { ...moved, length };
  }
  return undefined;
}

export interface OnPath<Point> {
  readonly point: Point;
  /** The slack that the path carries is always positive definite; the true one catches up with it. */
  readonly slack: Matrix;
  readonly mu: number;
  readonly iterations: number;
}

export function startOfPath<Point extends PathPoint<Point>>(point: Point): OnPath<Point> {
  return { point, slack: Matrix.diagonal(point.lambda.map((value) => 1 / value)), mu: 1, iterations: 0 };
}

/**
 * Goes on until μ is below `until`, or to the end. There `residual` is the larger of the complementarity gap and the
 * last step's gain: about what the objective can still lose.
 */
export function followCentralPath<Point extends PathPoint<Point>>(
  start: OnPath<Point>,
  until = 0,
): OnPath<Point> & { readonly residual: number } {
  let { point, slack, mu } = start;
  const isJoint = point.gradient.length > 0;
  let best = { point, residual: Infinity, mismatch: Infinity };
  const progress = new Progress(isJoint ? JOINT.maxSteps : MAX_ITERATIONS);

  while (mu >= until && !progress.isStalled && !point.isHopeless) {
    const direction = newtonDirection(point, slack, mu);
    const { change, decrement } = direction;
    const step = lineSearch(point, direction, mu);
    if (!step) break;

    const slackChange = offCentre(slack, point.lambda, mu).plusScaled(
      -1,
      coupling(slack, change, point.lambda),
    );
    slack = intoBasis(slack.plusScaled(stepInside(slack, slackChange), slackChange), step.rotation);
    point = step.point;

    const carriedGap = widestGap(point.lambda, slack);
    const gap = Math.max(carriedGap, widestGap(point.lambda, point.slack) - point.noise);
    const mismatch = isJoint
      ? norm(point.gradient)
      : largestMagnitude(addScaled(point.slack.data, -1, slack.data));
    const isAtEnd = gap <= 10 * FINAL_MU;
    progress.step(isAtEnd ? mismatch < best.mismatch / 2 : !isJoint || step.length > JOINT.jammed);
    if (isAtEnd) {
      if (mismatch < Math.max(best.mismatch, SOLVER_RESIDUAL))
        best = { point, residual: Math.max(gap, decrement), mismatch };
      if (
        isJoint ? mismatch <= JOINT.residual : mismatch <= SOLVER_RESIDUAL && decrement <= CENTRED_DECREMENT
      )
        break;
    }
    // Led by the widest gap, since a μ that runs ahead of the iterates jams them against the boundary.
    // It never rises, or the iterates can circle without end.
    const share = step.length === 1 ? MU_SHARE.afterFullStep : MU_SHARE.afterShortStep;
    mu = clamp((isJoint ? carriedGap : gap) * share, FINAL_MU, mu);
  }
  const iterations = start.iterations + progress.steps;
  return {
    point: best.residual < Infinity ? best.point : point,
    slack,
    mu,
    iterations,
    residual: best.residual,
  };
}
