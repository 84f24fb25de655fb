/**
 * The last resort, for small problems at the very edge of feasibility, where the dual's multipliers grow huge and
 * Newton's method crawls. A primal-dual interior-point method (the HKM direction, from an infeasible start) does not
 * mind that, but factors a matrix with a row for each free entry.
 */
import { cholesky, gram, multiply, solvePositiveDefinite, solveTriangular } from '../../linalg/kernels.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { addScaled, clamp, dot, indices, largestMagnitude, vector } from '../../linalg/vector.ts';
import type { Pair } from '../../notices.ts';
import { SOLVER_RESIDUAL, STALLED_RESIDUAL, ZERO_EIGENVALUE } from '../../tolerances.ts';
import { enforceEntries, type NearestProblem, type Outcome } from '../problem.ts';
import { stepInside } from './step-length.ts';

export const MOST_FREE_ENTRIES = 2000;
const MAX_ITERATIONS = 200;
const MAX_IDLE_STEPS = 12;

/** Stands in for a squared weight of 0. */
const LEAST_WEIGHT = 1e-12;

/** The floor is lowered by this, within the promise, so that even a singular problem has an interior. */
const ELBOW_ROOM = ZERO_EIGENVALUE / 2;

/** A limit on free entry `at`, as sign·(x - value) ≥ 0. */
interface Bound {
  readonly at: number;
  readonly sign: 1 | -1;
  readonly value: number;
}

interface Program {
  readonly problem: NearestProblem;
  readonly free: readonly Pair[];
  readonly wanted: Float64Array;
  /** Squared, and scaled to at most 1. */
  readonly weights: Float64Array;
  readonly bounds: readonly Bound[];
}

/** The free entries x; the matrix S that becomes X - floor·I, and the bounds' gaps; and the multipliers of both. */
interface Iterate {
  readonly x: Float64Array;
  readonly slack: Matrix;
  readonly gaps: Float64Array;
  readonly dual: Matrix;
  readonly prices: Float64Array;
}

function programOf(problem: NearestProblem): Program {
  const { wanted, fixed, weights, limits } = problem;
  const free = indices(wanted.rows).flatMap((i) =>
    indices(i).flatMap((j): Pair[] => (fixed.has(i, j) ? [] : [[i, j]])),
  );
  const given = vector(free.length, (at) => weights?.get(...free[at]) ?? 1);
  const heaviest = largestMagnitude(given);
  const bounds = free.flatMap((pair, at): Bound[] => [
    { at, sign: 1, value: limits?.lower.get(...pair) ?? -Infinity },
    { at, sign: -1, value: limits?.upper.get(...pair) ?? Infinity },
  ]);
  return {
    problem,
    free,
    wanted: vector(free.length, (at) => wanted.get(...free[at])),
    weights: given.map((weight) => (weight / heaviest) ** 2 || LEAST_WEIGHT),
    bounds: bounds.filter(({ value }) => Number.isFinite(value)),
  };
}

function withFree({ free }: Program, base: Matrix, values: Float64Array): Matrix {
  const matrix = base.clone();
  free.forEach(([i, j], at) => matrix.setPair(i, j, values[at]));
  return matrix;
}

/** By how much an iterate misses each of its linear equations. */
type Residuals = Omit<Iterate, 'dual' | 'prices'>;

function residualsOf(program: Program, { x, slack, gaps, dual, prices }: Iterate): Residuals {
  const { problem, free, wanted, weights, bounds } = program;
  const stationarity = x.map((value, at) => weights[at] * (value - wanted[at]) - dual.get(...free[at]));
  bounds.forEach(({ at, sign }, b) => (stationarity[at] -= sign * prices[b]));
  return {
    x: stationarity,
    slack: withFree(program, problem.wanted, x)
      .shiftDiagonal(ELBOW_ROOM - problem.floor)
      .plusScaled(-1, slack),
    gaps: gaps.map((gap, b) => bounds[b].sign * (x[bounds[b].at] - bounds[b].value) - gap),
  };
}

/** Newton's step toward the point where every product of a gap and its multiplier is `mu`. */
function direction(program: Program, point: Iterate, missed: Residuals, mu: number): Iterate | undefined {
  const { free, weights, bounds } = program;
  const { slack, gaps, dual, prices } = point;
  const factor = cholesky(slack);
  if (!factor) return undefined;
  const inverse = gram(solveTriangular(factor, Matrix.identity(slack.rows)));
  const dualChange = (slackChange: Matrix): Matrix => {
    const coupled = multiply(multiply(inverse, slackChange), dual).symmetricPart();
    return dual.map((value, i, j) => mu * inverse.get(i, j) - value - coupled.get(i, j));
  };
  const priceChange = (gapChange: Float64Array): Float64Array =>
    prices.map((price, b) => (mu - price * gapChange[b]) / gaps[b] - price);

  const system = Matrix.symmetric(free.length, (a, b) => {
    const [i, j, k, l] = [free[a][0], free[a][1], free[b][0], free[b][1]];
    const fromI = inverse.get(i, k) * dual.get(j, l) + inverse.get(i, l) * dual.get(j, k);
    const fromJ = inverse.get(j, k) * dual.get(i, l) + inverse.get(j, l) * dual.get(i, k);
    return (fromI + fromJ) / 2 + (a === b ? weights[a] : 0);
  });
  const [dualPart, pricePart] = [dualChange(missed.slack), priceChange(missed.gaps)];
  const rightSide = missed.x.map((miss, at) => dualPart.get(...free[at]) - miss);
  bounds.forEach(({ at, sign }, b) => {
    system.set(at, at, system.get(at, at) + prices[b] / gaps[b]);
    rightSide[at] += sign * pricePart[b];
  });
  // Near the end rounding can cost the system its definiteness; a trace more on the diagonal restores it.
  const x =
    solvePositiveDefinite(system, rightSide) ??
    solvePositiveDefinite(
      system.map((value, a, b) => (a === b ? value * (1 + 1e-13) : value)),
      rightSide,
    );
  if (!x) return undefined;

  const slackChange = missed.slack.plusScaled(1, withFree(program, new Matrix(slack.rows, slack.rows), x));
  const gapChange = missed.gaps.map((miss, b) => miss + bounds[b].sign * x[bounds[b].at]);
  return {
    x,
    slack: slackChange,
    gaps: gapChange,
    dual: dualChange(slackChange),
    prices: priceChange(gapChange),
  };
}

function advance(point: Iterate, step: Iterate): { point: Iterate; length: number } {
  const staysPositive = (values: Float64Array, changes: Float64Array): number =>
    values.reduce(
      (length, value, b) => (changes[b] < 0 ? Math.min(length, (-0.95 * value) / changes[b]) : length),
      1,
    );
  const length = Math.min(
    stepInside(point.slack, step.slack),
    stepInside(point.dual, step.dual),
    staysPositive(point.gaps, step.gaps),
    staysPositive(point.prices, step.prices),
  );
  const moved = {
    x: addScaled(point.x, length, step.x),
    slack: point.slack.plusScaled(length, step.slack),
    gaps: addScaled(point.gaps, length, step.gaps),
    dual: point.dual.plusScaled(length, step.dual),
    prices: addScaled(point.prices, length, step.prices),
  };
  return { point: moved, length };
}

export function solveByInteriorPoint(problem: NearestProblem): Outcome {
  const program = programOf(problem);
  const n = problem.wanted.rows;
  const [ones, identity] = [vector(program.bounds.length, () => 1), Matrix.identity(n)];
  let point: Iterate = {
    x: program.wanted.map(() => 0),
    slack: identity,
    gaps: ones,
    dual: identity,
    prices: ones,
  };
  let best = { x: point.x, residual: Infinity };
  let iterations = 0;

  for (let idle = 0, centring = 0.5; iterations < MAX_ITERATIONS && idle < MAX_IDLE_STEPS; iterations++) {
    const gap = dot(point.slack.data, point.dual.data) + dot(point.gaps, point.prices);
    const missed = residualsOf(program, point);
    if (Math.max(largestMagnitude(missed.slack.data), largestMagnitude(missed.gaps)) * n <= SOLVER_RESIDUAL) {
      // The duality gap: no valid matrix has an objective lower by more than this.
      const residual =
        gap / 2 +
        dot(
          missed.x,
          missed.x.map((miss, at) => miss / program.weights[at]),
        ) /
          2;
      idle = residual < 0.9 * best.residual ? 0 : idle + 1;
      if (residual < best.residual) best = { x: point.x, residual };
      if (residual <= SOLVER_RESIDUAL) break;
    }
    const step = direction(program, point, missed, (centring * gap) / (n + ones.length));
    if (!step) break;
    const next = advance(point, step);
    point = next.point;
    centring = clamp(1 - next.length, 0.1, 0.8);
  }

  const report = { name: 'dense-interior-point', iterations, residual: best.residual } as const;
  if (!(best.residual <= STALLED_RESIDUAL)) return { status: 'stalled', report };
  return {
    status: 'solved',
    matrix: enforceEntries(problem, withFree(program, problem.wanted, best.x)),
    report,
  };
}
