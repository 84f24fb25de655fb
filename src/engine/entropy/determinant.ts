/** Newton's method for the highest ln det X + ⟨pull, X⟩, moving only the entries of a pattern. */
import { cholesky } from '../linalg/kernels.ts';
import type { Matrix } from '../linalg/matrix.ts';
import { addScaled, clamp, dot } from '../linalg/vector.ts';
import { inverseFrom, logDeterminant } from '../solvers/definite.ts';
import type { Pattern } from './pattern.ts';

const MAX_STEPS = 200;
const SUFFICIENT_INCREASE = 0.1;
const SHORTEST_STEP = 1e-9;

/** Below this decrement a full step is sure to gain (Nesterov and Nemirovskii 1994), whatever rounding says. */
const SAFE_DECREMENT = 0.1;

export interface Climb {
  /** Positive definite. */
  readonly matrix: Matrix;
  readonly factor: Matrix;
  /** Twice what Newton's model promised for the step that led here. */
  readonly decrement: number;
}

export function climbFrom(matrix: Matrix): Climb | undefined {
  const factor = cholesky(matrix);
  return factor ? { matrix, factor, decrement: Infinity } : undefined;
}

/** One step, or nothing if rounding allows none. */
export function climb(from: Climb, free: Pattern, pull?: Float64Array): Climb | undefined {
  const inverse = inverseFrom(from.factor);
  const gradient = pull ? addScaled(free.read(inverse), 1, pull) : free.read(inverse);
  const direction = free.solve(inverse, gradient, clamp(Math.sqrt(from.decrement) / 10, 1e-3, 0.05));
  if (!direction) return undefined;
  const [decrement, change] = [dot(direction, gradient), free.toMatrix(direction)];
  for (let length = 1; length > SHORTEST_STEP && decrement >= 0; length /= 2) {
    const matrix = from.matrix.plusScaled(length, change);
    const factor = cholesky(matrix);
    if (!factor) continue;
    const gain =
      logDeterminant(factor) - logDeterminant(from.factor) + (pull ? length * dot(pull, direction) : 0);
    if (decrement < SAFE_DECREMENT || gain >= SUFFICIENT_INCREASE * length * decrement)
      return { matrix, factor, decrement };
  }
  return undefined;
}

/** Steps until the decrement is at most `enough`, or rounding stops it. */
export function climbUntil(start: Climb, free: Pattern, enough: number, pull?: Float64Array): Climb {
  let point = { ...start, decrement: Infinity };
  for (let steps = 0; steps < MAX_STEPS && point.decrement > enough; steps++) {
    const next = climb(point, free, pull);
    if (!next || (point.decrement < SAFE_DECREMENT && next.decrement >= point.decrement)) break;
    point = next;
  }
  return point;
}
