/** Turns a solver's failure into a refusal: which assets, why, and what would work. */
import { conflictIn, narrowConflict } from '../correlation/conflict.ts';
import { PairSet } from '../correlation/pair-set.ts';
import { meetsFloor } from '../correlation/spectrum.ts';
import type { Matrix } from '../linalg/matrix.ts';
import { ZERO_EIGENVALUE } from '../tolerances.ts';
import { findFixedBlocks } from '../solvers/fixed-blocks.ts';
import {
  constraintsAmong,
  type Infeasible,
  type NearestProblem,
  type SolverOutcome,
  type Solved,
} from '../solvers/problem.ts';
import { roundSolution } from './rounding.ts';
import { solve } from './solve.ts';
import { roundBound } from '../../messages/codes/conflict.ts';
import type { Clash, WaysOut } from '../../messages/codes/solvers.ts';
import { attempted, Refusal, type Pair } from '../../messages/message.ts';
import { bisect } from '../linalg/bisection.ts';

/** Each test of a subset is a solve of its own; past this size a smaller conflict is not worth the wait. */
const LARGEST_SUBSET_TESTED = 40;

const MOST_CHANGES_SUGGESTED = 10;
const SUGGESTED_DECIMALS = 4;

/** Added to the floor, so that suggested values still hold once they are rounded. The first that works is taken. */
const SUGGESTION_MARGINS = [0, 1e-3, 2e-2];

/** Each trial of a floor is a solve, so the search stops within this share of where it began. */
const FLOOR_PRECISION = 0.005;

function narrowed(problem: NearestProblem, outcome: Infeasible): Infeasible {
  if (!outcome.suspicion) return outcome;
  let smallest = outcome;
  narrowConflict(outcome.suspicion, (members) => {
    if (members.length > LARGEST_SUBSET_TESTED) return false;
    const assets = members.map((member) => outcome.assets[member]).sort((a, b) => a - b);
    const part = solve(constraintsAmong(problem, assets));
    if (part.status !== 'infeasible') return false;
    if (part.assets.length < smallest.assets.length)
      smallest = { ...part, assets: part.assets.map((i) => assets[i]) };
    return true;
  });
  return smallest;
}

function nearestValid(among: NearestProblem, wanted: Matrix): Matrix {
  const relaxed = solve({ wanted, fixed: new PairSet(wanted.rows), floor: among.floor });
  return relaxed.status === 'solved' ? relaxed.matrix : wanted;
}

/** The attempt with each limited entry at the limit that holds it back, which is a number that the sender knows. */
function atLimits(among: NearestProblem, attempt: Matrix): Matrix {
  const { limits, fixed } = among;
  if (!limits) return attempt;
  const valid = nearestValid(among, attempt);
  const moved = attempt.map((value, i, j) => {
    const limit = (valid.get(i, j) > value ? limits.upper : limits.lower).get(i, j);
    return i !== j && !fixed.has(i, j) && Math.abs(limit) < 1 ? limit : value;
  });
  return meetsFloor(moved, among.floor) ? attempt : moved;
}

/** Whether a problem would be answered, with the rounding that the request asks for. */
type Trial = (problem: NearestProblem) => boolean;

function trialWith(decimals?: number): Trial {
  return (asked) => {
    const problem = { ...asked, weights: undefined };
    const outcome = solve(problem);
    if (outcome.status !== 'solved') return false;
    return (
      decimals === undefined ||
      !(attempted(() => roundSolution(problem, outcome, decimals)) instanceof Refusal)
    );
  };
}

/** `problem` with some pairs fixed at new values, whatever was asked of them before. */
function withValues(
  problem: NearestProblem,
  pairs: readonly Pair[],
  values: readonly number[],
): NearestProblem {
  const changed = new PairSet(
    problem.wanted.rows,
    pairs.map((group) => ({ group })),
  );
  const wanted = problem.wanted.clone();
  pairs.forEach((pair, at) => wanted.setPair(...pair, values[at]));
  return {
    ...problem,
    wanted,
    fixed: PairSet.where(wanted.rows, (i, j) => changed.has(i, j) || problem.fixed.has(i, j)),
  };
}

/** New values for a few pairs of the conflict, if those are seen to cure the whole request. */
function suggestion(
  problem: NearestProblem,
  assets: number[],
  attempt: Matrix,
  isAnswered: Trial,
): Clash['instead'] {
  const among = constraintsAmong(problem, assets);
  const isConstrained = (i: number, j: number): boolean =>
    among.fixed.has(i, j) ||
    [among.limits?.lower, among.limits?.upper].some((limit) => Number.isFinite(limit?.get(i, j)));
  const pairs = PairSet.where(assets.length, isConstrained).filter(() => true);
  for (const margin of pairs.length <= MOST_CHANGES_SUGGESTED ? SUGGESTION_MARGINS : []) {
    const matrix = nearestValid({ ...among, floor: among.floor + margin }, attempt);
    const valueOf = (pair: Pair): number => Number(matrix.get(...pair).toFixed(SUGGESTED_DECIMALS));
    const changed = pairs.map(([a, b]): Pair => [assets[a], assets[b]]);
    if (!isAnswered(withValues(problem, changed, pairs.map(valueOf)))) continue;
    const moved = pairs.filter((pair) => !among.fixed.has(...pair) || valueOf(pair) !== attempt.get(...pair));
    return moved.map((pair) => ({ pair: [assets[pair[0]], assets[pair[1]]], value: valueOf(pair) }));
  }
  return [];
}

/** For a problem that has an answer without its floor: about the highest floor that leaves it one. */
function highestFloor(problem: NearestProblem, isAnswered: Trial): number {
  const cap = findFixedBlocks(problem).reduce(
    (least, { values }) => Math.min(least, values[0]),
    problem.floor,
  );
  const fits = (floor: number): boolean => floor > ZERO_EIGENVALUE && isAnswered({ ...problem, floor });
  const top = cap * (1 - 1e-6);
  return roundBound(
    fits(top) ? top : bisect([0, Math.max(0, top)], FLOOR_PRECISION * Math.abs(top), fits),
    'down',
  );
}

function infeasibility(problem: NearestProblem, outcome: Infeasible, isAnswered: Trial): Refusal {
  const unfloored = { ...problem, floor: 0, weights: undefined };
  const without = problem.floor > 0 ? solve(unfloored) : outcome;
  const { assets, attempt: found } =
    without.status === 'infeasible' ? narrowed(unfloored, without) : narrowed(problem, outcome);
  const evidence = { conflict: assets };
  if (without.status !== 'infeasible') {
    const highest = highestFloor(problem, isAnswered);
    return Refusal.of('infeasible/floor', { assets, floor: problem.floor, highest }, evidence);
  }
  const among = constraintsAmong(unfloored, assets);
  const attempt = atLimits(among, found);
  const { isWhole } = among.fixed;
  const clash = {
    assets,
    isWhole,
    isLimited: problem.limits !== undefined,
    conflict: isWhole || assets.length <= 3 ? conflictIn(attempt, assets) : undefined,
    instead: suggestion(problem, assets, attempt, isAnswered),
  };
  return Refusal.of('infeasible/entries', clash, evidence);
}

export function solvedOrRefuse(problem: NearestProblem, outcome: SolverOutcome, decimals?: number): Solved {
  if (outcome.status === 'solved') return outcome;
  if (outcome.status === 'infeasible') throw infeasibility(problem, outcome, trialWith(decimals));
  const { iterations } = outcome.report;
  throw Refusal.of('not-converged/solver', { iterations, cause: problem.weights ? 'weights' : 'edge' });
}

/** The solver's refusal, with what its caller knows to work. */
export function offering(ways: WaysOut, { reason, evidence }: Refusal): Refusal {
  const fields = { ...evidence.fields, feasibleShare: ways.share };
  return new Refusal({ ...reason, facts: { ...reason.facts, ...ways } }, { ...evidence, fields });
}

/** What `compute` gives. If the solver refuses, these are the ways out. */
export function orOffering<Result>(ways: WaysOut, compute: () => Result): Result {
  const result = attempted(compute);
  if (result instanceof Refusal) throw offering(ways, result);
  return result;
}
