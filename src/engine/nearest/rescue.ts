/**
 * A valid answer, with a proven gap, for a problem on which every solver has stalled. It starts from where they came
 * closest, and seeks only to make that valid: a far easier problem, with no weights and little way to go.
 */
import { PairSet } from '../correlation/pair-set.ts';
import { meetFixedBlocks } from '../solvers/congruence.ts';
import { findFixedBlocks } from '../solvers/fixed-blocks.ts';
import { solveByDualNewton } from './newton/solver.ts';
import {
  amongAll,
  constraintsAmong,
  enforceEntries,
  type Infeasible,
  type Limits,
  type NearestProblem,
  type SolverOutcome,
} from '../solvers/problem.ts';
import { Search } from '../solvers/search.ts';

const NEWTON_STEPS = 30;

/** The limits are narrowed by this many times the residual, and by as many times more at each attempt. */
const MARGIN_GROWTH = 10;
const LEAST_MARGIN = 1e-7;

/** Each range narrowed by `margin` at both ends, but to no less than its middle half. */
function narrowed({ lower, upper }: Limits, margin: number): Limits {
  const inward = (i: number, j: number): number =>
    Math.min(margin, (Math.min(upper.get(i, j), 1) - Math.max(lower.get(i, j), -1)) / 4);
  return {
    lower: lower.map((limit, i, j) => limit + inward(i, j)),
    upper: upper.map((limit, i, j) => limit - inward(i, j)),
  };
}

/** Solves each connected group of fixed pairs on its own and fixes it whole, so that a congruence can meet it. */
function withWholeBlocks(
  problem: NearestProblem,
  solve: (part: NearestProblem) => SolverOutcome,
): NearestProblem | Infeasible {
  const n = problem.wanted.rows;
  const wanted = problem.wanted.clone();
  const fixed = PairSet.where(n, (i, j) => problem.fixed.has(i, j));
  for (const group of fixed.connectedGroups().filter(({ length }) => length < n)) {
    const part = solve(constraintsAmong(problem, group));
    if (part.status === 'infeasible') return amongAll(part, group);
    if (part.status === 'stalled') continue;
    group.forEach((i, a) => group.forEach((j, b) => wanted.set(i, j, part.matrix.get(a, b))));
    fixed.addBlock({ group });
  }
  return { ...problem, wanted, fixed };
}

/** Leaves what it finds with `search`. It may instead find proof that there is no answer. */
export function rescue(
  search: Search,
  solve: (part: NearestProblem) => SolverOutcome,
): Infeasible | undefined {
  const { problem, closest } = search;
  if (!closest) return undefined;
  const { projection, report } = closest;
  const { fixed, floor, limits } = problem;
  const pinned = withWholeBlocks(
    { wanted: enforceEntries(problem, projection), fixed, floor, limits },
    solve,
  );
  if ('status' in pinned) return pinned;

  const blocks = findFixedBlocks(pinned);
  const first = limits ? Math.max(MARGIN_GROWTH * report.residual, LEAST_MARGIN) : Infinity;
  // The last attempt, or the only one, leaves the limits as they are, in case they have no room to spare.
  const margins = [];
  for (let margin = first; margin < 1; margin *= MARGIN_GROWTH) margins.push(margin);
  for (const margin of [...margins, 0]) {
    const attempt = new Search({ ...pinned, limits: limits && narrowed(limits, margin) }, blocks);
    const outcome = solveByDualNewton(attempt, NEWTON_STEPS);
    const matrix =
      outcome.status === 'solved'
        ? outcome.matrix
        : attempt.closest && meetFixedBlocks(pinned, attempt.separateBlocks, attempt.closest.projection);
    if (matrix && search.record(matrix, 0, report)) break;
  }
  return undefined;
}
