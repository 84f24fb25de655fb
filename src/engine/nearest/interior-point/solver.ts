/**
 * The solver for small problems at the very edge of feasibility, where the multipliers grow huge and the other methods
 * crawl. An interior-point method does not mind that, but factors a matrix with a row for each free pair.
 */
import { intoBasis } from '../../linalg/kernels.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { addScaled, clamp, dot, indices, largestMagnitude, norm, sum, vector } from '../../linalg/vector.ts';
import { DEFAULT_GAP, SOLVER_RESIDUAL, STALLED_GAP } from '../../tolerances.ts';
import { separateBlocks } from '../../solvers/congruence.ts';
import { findFixedBlocks } from '../../solvers/fixed-blocks.ts';
import { enforceEntries, type NearestProblem, type SolverOutcome } from '../../solvers/problem.ts';
import type { Search } from '../../solvers/search.ts';
import { gather, Program } from './program.ts';
import { nextIterate, pushOf, type Iterate } from './step.ts';
import { Progress } from '../../solvers/progress.ts';

const MAX_ITERATIONS = 150;

/** Above this gap a step that gains little is no sign of rounding. */
const SMALL_GAP = 1e-6;

/** The gap to stop at, as a share of the objective; and the gap that will do where the objective goes to 0. */
const FINAL_GAP = { relative: 1e-13, absolute: 1e-22 };

/** That of a distance of under 1e-7. */
const NEGLIGIBLE_OBJECTIVE = 1e-15;

const FIRST_LIMIT_GAP = 0.1;

/** The sum over the free pairs of ½·weight·(entry - wanted)² + slope·(entry - wanted). */
interface Objective {
  readonly weights: Float64Array;
  readonly wanted: Float64Array;
  readonly slopes: Float64Array;
}

interface PathEnd {
  /** The best entries that were valid, or the last ones if none were. */
  readonly entries: Float64Array;
  /** Their objective, or Infinity if they are not valid. */
  readonly value: number;
  /** No valid matrix has an objective below this. */
  readonly bound: number;
  readonly iterations: number;
  /** If there is proof that no matrix is valid: how much each asset is to blame. */
  readonly suspicion?: Float64Array;
}

/** Centred, and valid but for the limits and the fixed pairs outside the blocks. */
function firstIterate({ constant, unknowns, bounds }: Program): Iterate {
  const diagonal = vector(constant.rows, (i) => constant.get(i, i));
  const gaps = vector(bounds.length, (b) => Math.max(FIRST_LIMIT_GAP, -bounds[b].sign * bounds[b].value));
  return {
    x: new Float64Array(unknowns.length),
    slack: Matrix.diagonal(diagonal),
    gaps,
    dual: Matrix.diagonal(diagonal.map((value) => 1 / value)),
    prices: gaps.map((gap) => 1 / gap),
  };
}

function blame(program: Program, { dual, prices }: Iterate): Float64Array {
  const onAssets = intoBasis(dual, program.toAssets);
  const suspicion = vector(onAssets.rows, (i) => norm(onAssets.row(i)));
  program.bounds.forEach(({ at }, b) => program.free[at].forEach((i) => (suspicion[i] += prices[b])));
  return suspicion;
}

/** A proof of infeasibility must hold with the limits wider by `leeway`. */
function followPath(program: Program, { weights, wanted, slopes }: Objective, leeway = 0): PathEnd {
  const { constant, unknowns, bounds } = program;
  const reach = vector(unknowns.length, (a) =>
    Math.sqrt(unknowns[a].reduce((area, p) => area * constant.get(p, p), 1)),
  );
  /** The most that a linear function can rise from x, over the valid matrices. */
  const mostRise = (gradient: Float64Array, x: Float64Array): number =>
    dot(gradient.map(Math.abs), reach) - dot(gradient, x);
  let point = firstIterate(program);
  let best = { entries: wanted, value: Infinity, bound: -Infinity };

  for (const progress = new Progress(MAX_ITERATIONS); ;) {
    const iterations = progress.steps;
    const { x, dual, prices } = point;
    const entries = program.entriesOf(x);
    const slack = constant.plusScaled(1, program.matrixOf(x));
    const gaps = vector(bounds.length, (b) => bounds[b].sign * (entries[bounds[b].at] - bounds[b].value));
    const push = pushOf(program, dual, prices);
    const change = addScaled(entries, -1, wanted);
    const pull = change.map((move, at) => weights[at] * move);
    const missed = {
      x: addScaled(program.pullBack(addScaled(pull, 1, slopes)), -1, push),
      slack: slack.plusScaled(-1, point.slack),
      gaps: addScaled(gaps, -1, point.gaps),
    };

    // The multipliers' products with the constraints are linear in x, and at least 0 for every valid matrix.
    const products = dot(slack.data, dual.data) / 2 + dot(gaps, prices);
    const rounding =
      constant.rows *
      Number.EPSILON *
      (dot(slack.data.map(Math.abs), dual.data.map(Math.abs)) + norm(prices));
    if (best.value === Infinity && products + mostRise(push, x) < -rounding - leeway * sum(prices))
      return { ...best, entries, iterations, suspicion: blame(program, point) };

    const value = dot(pull, change) / 2 + dot(slopes, change);
    const bound =
      value -
      products -
      mostRise(
        missed.x.map((miss) => -miss),
        x,
      );
    const isValid = norm(missed.slack.data) + 2 * norm(missed.gaps) <= SOLVER_RESIDUAL;
    const before = best.value - best.bound;
    best = {
      ...((isValid ? value < best.value : best.value === Infinity)
        ? { entries, value: isValid ? value : Infinity }
        : best),
      bound: Math.max(best.bound, bound),
    };
    const gap = best.value - best.bound;
    progress.step(gap < 0.9 * before || gap > SMALL_GAP);
    const isDone = gap <= FINAL_GAP.relative * Math.abs(value) + FINAL_GAP.absolute;
    const next: Iterate | undefined =
      isDone || progress.isStalled ? undefined : nextIterate(program, point, missed, weights);
    if (!next) return { ...best, iterations };
    point = next;
  }
}

function withEntries(problem: NearestProblem, { free }: Program, entries: Float64Array): Matrix {
  const matrix = problem.wanted.clone();
  free.forEach(([i, j], at) => matrix.setPair(i, j, entries[at]));
  return enforceEntries(problem, matrix);
}

function solveProgram(search: Search, isOnFace: boolean): SolverOutcome {
  const { problem } = search;
  const program = new Program(problem, search.separateBlocks, isOnFace);
  const { free } = program;
  const weights = vector(free.length, (at) => (problem.weights?.get(...free[at]) ?? 1) ** 2);
  // What lies beyond ±1 is a slope and a constant. The constant is left out, or it would hide the gap.
  const asked = gather(problem.wanted, free);
  const wanted = asked.map((entry) => clamp(entry, -1, 1));
  const beyond = addScaled(wanted, -1, asked);
  const slopes = beyond.map((excess, at) => weights[at] * excess);
  const leeway = isOnFace ? search.reduced.leeway : 0;
  const { entries, value, bound, iterations, suspicion } = followPath(
    program,
    { weights, wanted, slopes },
    leeway,
  );
  const matrix = withEntries(problem, program, entries);
  if (suspicion) return { status: 'infeasible', assets: indices(matrix.rows), attempt: matrix, suspicion };

  const residual = Math.max(0, value - Math.max(0, bound));
  const report = { name: 'dense-interior-point', iterations, residual } as const;
  if (value === Infinity) return { status: 'stalled', report };
  if (residual <= DEFAULT_GAP * value + NEGLIGIBLE_OBJECTIVE) return { status: 'solved', matrix, report };
  // The objective is a quarter of the squared distance.
  search.record(matrix, 4 * bound + 2 * dot(slopes, beyond), report);
  return { status: 'stalled', report };
}

/** Limits can be just out of reach on the face of a singular block, or only just in it, and yet hold within the promise. */
export function solveByInteriorPoint(search: Search): SolverOutcome {
  const outcome = solveProgram(search, true);
  const isSettled = outcome.status !== 'stalled' || search.within(STALLED_GAP);
  return isSettled || !search.problem.limits || !search.reduced.face ? outcome : solveProgram(search, false);
}

/**
 * The valid matrix with the highest ⟨gains, X⟩ under the problem's constraints, and a proven bound on that sum.
 * There is none if no valid matrix was found. Of `wanted`, only the diagonal and the fixed pairs are read.
 */
export function maximiseByInteriorPoint(
  problem: NearestProblem,
  gains: Matrix,
): { matrix: Matrix; bound: number; iterations: number } | undefined {
  const program = new Program(problem, separateBlocks(problem, findFixedBlocks(problem)), !problem.limits);
  const onFree = gather(gains, program.free);
  const unit = largestMagnitude(onFree) || 1;
  const none = new Float64Array(onFree.length);
  const { entries, value, bound, iterations } = followPath(program, {
    weights: none,
    wanted: none,
    slopes: onFree.map((gain) => -gain / unit),
  });
  if (value === Infinity) return undefined;
  const matrix = withEntries(problem, program, entries);
  return { matrix, bound: dot(gains.data, matrix.data) + 2 * unit * Math.max(0, value - bound), iterations };
}
