/**
 * The long-only portfolio in which every asset contributes the same risk (Maillard, Roncalli and Teiletche 2010).
 * Its exposures minimise ½xᵀCx - c·Σ log xᵢ, for any c > 0. Under weight limits the same is minimised within them,
 * and c is chosen so that the weights sum to 1 (Richard and Roncalli 2019).
 */
import { multiplyVector, solvePositiveDefinite } from '../linalg/kernels.ts';
import type { Matrix } from '../linalg/matrix.ts';
import { clamp, dot, indices, largestMagnitude, sum, vector } from '../linalg/vector.ts';
import { CORRELATION_NOISE, roundingIn, ZERO_EIGENVALUE } from '../tolerances.ts';
import { exposuresOf } from './portfolio.ts';
import { Refusal } from '../../messages/message.ts';

const MAX_ITERATIONS = 200;
const MAX_BACKTRACKS = 50;

/** Newton's method squares the error, so after a relative step this small only rounding is left. */
const SETTLED_STEP = 1e-8;

/** The search for c spans this factor, either way from the c of the portfolio without limits. */
const SCALE_RANGE = 1e30;

export interface WeightLimits {
  readonly minimum: Float64Array;
  readonly maximum: Float64Array;
}

/** Projected Newton steps. Null if the exposures run away, as they do when some long-only mix has no variance. */
function minimise(
  correlations: Matrix,
  c: number,
  start: Float64Array,
  box?: WeightLimits,
): Float64Array | null {
  const inBox = (value: number, i: number): number =>
    box ? clamp(value, box.minimum[i], box.maximum[i]) : value;
  const objective = (x: Float64Array, covariances: Float64Array): number =>
    dot(x, covariances) / 2 - c * sum(x.map(Math.log));
  let x: Float64Array = start.map(inBox);
  let covariances = multiplyVector(correlations, x);

  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    if (!box && dot(x, covariances) <= ZERO_EIGENVALUE * dot(x, x)) return null;
    const descent = x.map((size, i) => c / size - covariances[i]);
    const total = sum(x);
    const moving = indices(x.length).filter(
      (i) => !box || x[i] !== (descent[i] > 0 ? box.maximum : box.minimum)[i],
    );
    // Where assets hedge each other almost fully, the gradient drowns in rounding before the steps are small.
    if (moving.every((i) => Math.abs(descent[i]) <= Number.EPSILON * total)) return x;
    const hessian = correlations.select(moving);
    moving.forEach((i, at) => hessian.set(at, at, 1 + c / x[i] ** 2));
    const solution = solvePositiveDefinite(
      hessian,
      vector(moving.length, (at) => descent[moving[at]]),
    );
    if (!solution) return null;
    const step = new Float64Array(x.length);
    moving.forEach((i, at) => (step[i] = solution[at]));

    const magnitude = dot(x, x) + dot(x, covariances) + c * sum(x.map((size) => Math.abs(Math.log(size))));
    const ceiling = objective(x, covariances) + roundingIn(magnitude, x.length);
    const from = x;
    for (let tries = 0, length = 1; tries < MAX_BACKTRACKS; tries++, length /= 2) {
      x = from.map((size, i) => inBox(Math.max(size + length * step[i], size / 10), i));
      covariances = multiplyVector(correlations, x);
      if (objective(x, covariances) <= ceiling) break;
    }
    if (largestMagnitude(step.map((change, i) => change / x[i])) <= SETTLED_STEP) return x;
  }
  throw Refusal.of('not-converged/solver', { iterations: MAX_ITERATIONS, cause: 'hedges' });
}

function toWeights(exposures: Float64Array, volatilities: Float64Array): Float64Array {
  return exposures.map((exposure, i) => exposure / volatilities[i]);
}

/** Weights that sum to 1, or null where there is no such portfolio. The volatilities are positive. */
export function riskParityWeights(
  correlations: Matrix,
  volatilities: Float64Array,
  guess?: Float64Array,
): Float64Array | null {
  const direction = guess ? exposuresOf(guess, volatilities) : volatilities.map(() => 1);
  const unit = largestMagnitude(direction);
  const start = direction.map((size) => size / unit);
  const variance = Math.max(dot(start, multiplyVector(correlations, start)), ZERO_EIGENVALUE);
  const exposures = minimise(correlations, variance / start.length, start);
  if (!exposures) return null;
  const least = Math.min(...volatilities);
  const weights = exposures.map((exposure, i) => exposure * (least / volatilities[i]));
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}

/** Assets that no limit holds contribute equally. The limits leave room for a sum of 1. Null where no such portfolio sums to 1. */
export function limitedRiskParityWeights(
  correlations: Matrix,
  volatilities: Float64Array,
  limits: WeightLimits,
): Float64Array | null {
  const { minimum } = limits;
  // The others' minimums cap a weight too. Without that, a hedge could want more than is left, whatever c is.
  const spare = Math.max(0, 1 - sum(minimum));
  const maximum = limits.maximum.map((limit, i) => Math.min(limit, minimum[i] + spare));
  const onlyChoice = [minimum, maximum].find((weights) => Math.abs(sum(weights) - 1) <= CORRELATION_NOISE);
  if (onlyChoice) return onlyChoice;
  const unlimited = riskParityWeights(correlations, volatilities);
  if (unlimited?.every((weight, i) => weight >= minimum[i] && weight <= maximum[i])) return unlimited;

  const unit = largestMagnitude(volatilities);
  const scales = volatilities.map((volatility) => volatility / unit);
  const box = { minimum: exposuresOf(minimum, scales), maximum: exposuresOf(maximum, scales) };
  let exposures: Float64Array | null = scales.map((scale) => scale / scales.length);
  let [low, high] = [1 / SCALE_RANGE, SCALE_RANGE];
  for (let c = 1 / scales.length ** 2; high > low * (1 + 4 * Number.EPSILON);) {
    exposures = minimise(correlations, c, exposures, box);
    if (!exposures) return null;
    const weights = toWeights(exposures, scales).map((weight, i) => clamp(weight, minimum[i], maximum[i]));
    const total = sum(weights);
    if (Math.abs(total - 1) <= CORRELATION_NOISE) return weights;
    if (total < 1) low = c;
    else high = c;
    c = clamp(Math.sqrt(low * high), c / 16, c * 16);
  }
  return null;
}
