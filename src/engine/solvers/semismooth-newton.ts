/**
 * Minimises a dual function by a semismooth Newton method (Qi and Sun 2006), with preconditioned conjugate
 * gradients and a line search that allows for rounding (Borsdorf and Higham 2010). One eigendecomposition a step.
 * The damping acts as a trust region, which widens quickly where the multipliers have far to go.
 */
import { conjugateGradients } from '../linalg/conjugate-gradients.ts';
import { addScaled, clamp, dot, norm, zeros } from '../linalg/vector.ts';
import { SOLVER_RESIDUAL } from '../tolerances.ts';
import type { Derivative, Projection } from './projection.ts';
import { Progress } from './progress.ts';

export interface DualPoint {
  readonly multipliers: Float64Array;
  readonly projection: Projection;
  readonly value: number;
  /** How much of `value` may be rounding. */
  readonly noise: number;
  readonly gradient: Float64Array;
  readonly residual: number;
  /** What each multiplier's own term adds to the second derivative. */
  readonly curvature: Float64Array;
}

export interface DualFunction {
  /** The point at these multipliers, or a better one that comes for free. */
  at(multipliers: Float64Array): DualPoint;
  derivativeAt(point: DualPoint): Derivative;
  /** For a dual that may have no minimum: how much each asset is to blame, if `point` proves that it has none. */
  proofOfInfeasibility?(point: DualPoint): Float64Array | undefined;
}

const MAX_ITERATIONS = 200;
const MAX_BACKTRACKS = 25;
const SUFFICIENT_DECREASE = 1e-4;
const LEAST_DAMPING = 1e-15;
const LEAST_PRECONDITIONER = 1e-8;

/** Adds the entrywise product of `factors` and `values` to `target`. */
function addProducts(target: Float64Array, factors: Float64Array, values: Float64Array): Float64Array {
  for (let at = 0; at < target.length; at++) target[at] += factors[at] * values[at];
  return target;
}

function divide(target: Float64Array, divisors: Float64Array): void {
  for (let at = 0; at < target.length; at++) target[at] /= divisors[at];
}

/** `left` is the share of the residual that the last step left. */
function newtonDirection(dual: DualFunction, point: DualPoint, radius: number, left: number): Float64Array {
  const { gradient, residual, curvature } = point;
  const derivative = dual.derivativeAt(point);
  const damping = Math.max(residual / radius, LEAST_DAMPING);
  const [own, diagonal, rightSide, scaled] = [0, 1, 2, 3].map(() => zeros(gradient.length));
  for (let at = 0; at < gradient.length; at++) {
    own[at] = curvature[at] + damping;
    diagonal[at] = Math.max(derivative.diagonal[at] + own[at], LEAST_PRECONDITIONER);
    rightSide[at] = -gradient[at];
  }
  const apply = (direction: Float64Array): Float64Array =>
    addProducts(derivative.apply(direction), own, direction);
  const inverse = (entries: Float64Array): Float64Array => {
    scaled.set(entries);
    derivative.rotation?.forward(scaled);
    divide(scaled, diagonal);
    derivative.rotation?.back(scaled);
    return scaled;
  };
  // As tight as the last step's progress shows the model to be, and never tighter than the final step needs.
  const reduction = Math.max(0.1 * Math.min(1, left), 1e-6, (0.1 * SOLVER_RESIDUAL) / residual);
  const maxSteps = clamp(10 * gradient.length, 50, 1000);
  return conjugateGradients({ apply, inverse, rightSide }, reduction, maxSteps);
}

function lineSearch(
  dual: DualFunction,
  from: DualPoint,
  direction: Float64Array,
): [DualPoint, number] | undefined {
  const slope = dot(from.gradient, direction);
  for (let tries = 0, length = 1; tries < MAX_BACKTRACKS; tries++) {
    const point = dual.at(addScaled(from.multipliers, length, direction));
    const rise = point.value - from.value;
    if (rise <= SUFFICIENT_DECREASE * length * slope + from.noise) return [point, length];
    // Where the value is too coarse to show the gain, the gradient decides.
    if (-slope <= from.noise && point.residual < from.residual / 2) return [point, length];
    const parabolaMinimum = (-slope * length * length) / (2 * (rise - slope * length));
    length = clamp(parabolaMinimum || 0, 0.1 * length, 0.5 * length);
  }
  return undefined;
}

/** Ends at the point with the least residual, at one that proves the problem infeasible, or where `shouldStop` says. */
export function minimiseDual(
  dual: DualFunction,
  point: DualPoint,
  tolerance = SOLVER_RESIDUAL,
  shouldStop?: (point: DualPoint, iterations: number) => boolean,
): { best: DualPoint; iterations: number; suspicion?: Float64Array } {
  let best = point;
  let radius = 100 * (1 + point.residual);
  let left = 0.1;
  const progress = new Progress(MAX_ITERATIONS);
  while (best.residual > tolerance && !progress.isStalled) {
    const direction = newtonDirection(dual, point, radius, left);
    const step = lineSearch(dual, point, direction);
    if (!step) break;
    const [next, length] = step;
    progress.step(next.residual < 0.9 * best.residual || next.value < point.value - point.noise);
    radius = length === 1 ? 4 * radius : Math.max(radius / 8, 10 * length * norm(direction));

    const isConverging = next.residual < best.residual / 2;
    const suspicion = isConverging ? undefined : dual.proofOfInfeasibility?.(next);
    if (suspicion) return { best: next, iterations: progress.steps, suspicion };
    left = next.residual / point.residual;
    point = next;
    if (point.residual < best.residual) best = point;
    if (point.residual > tolerance && shouldStop?.(point, progress.steps)) break;
  }
  return { best, iterations: progress.steps };
}
