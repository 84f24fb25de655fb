/** Limits on correlations, from blocks of pairs to the solver's form. */
import { forEachPair, PairSet, type PairBlock } from '../correlation/pair-set.ts';
import { Matrix } from '../linalg/matrix.ts';
import { CORRELATION_NOISE } from '../tolerances.ts';
import type { Limits, NearestProblem } from '../solvers/problem.ts';
import { Refusal } from '../../messages/message.ts';

export interface LimitBlock extends PairBlock {
  readonly minimum?: number;
  readonly maximum?: number;
}

/** Where blocks overlap, all of them hold. */
export function limitsFrom(assets: number, blocks: readonly LimitBlock[]): Limits {
  const [lower, upper] = [-Infinity, Infinity].map((none) => Matrix.build(assets, assets, () => none));
  for (const block of blocks) {
    forEachPair(block, (i, j) => {
      lower.setPair(i, j, Math.max(lower.get(i, j), block.minimum ?? -Infinity));
      upper.setPair(i, j, Math.min(upper.get(i, j), block.maximum ?? Infinity));
    });
  }
  return { lower, upper };
}

/** Groups whose upper limits add up to the least sum that a valid block can have, as five assets at -0.25 do. */
function exhaustedGroups({ wanted, fixed }: NearestProblem, { upper }: Limits): number[][] {
  const highest = (i: number, j: number): number =>
    i === j || fixed.has(i, j) ? wanted.get(i, j) : upper.get(i, j);
  return PairSet.where(wanted.rows, (i, j) => highest(i, j) < 0)
    .connectedGroups()
    .filter((group) => {
      const total = group.reduce((sum, i) => group.reduce((row, j) => row + highest(i, j), sum), 0);
      return Math.abs(total) <= CORRELATION_NOISE * group.length;
    });
}

/**
 * Refuses limits that contradict an entry, and fixes the entries whose limits leave one value only.
 * `unrounded` are the limits as sent, if they were moved to a number of decimals.
 */
export function settleLimits(problem: NearestProblem, unrounded = problem.limits): NearestProblem {
  const { limits } = problem;
  if (!limits) return problem;
  const n = problem.wanted.rows;
  const wanted = problem.wanted.clone();
  const exhausted = new PairSet(
    n,
    exhaustedGroups(problem, limits).map((group) => ({ group })),
  );
  const fixed = PairSet.where(n, (i, j) => {
    const reach = Math.sqrt(wanted.get(i, i) * wanted.get(j, j));
    const [lower, upper] = [limits.lower.get(i, j), limits.upper.get(i, j)];
    const [isFixed, value] = [problem.fixed.has(i, j), wanted.get(i, j)];
    if (lower > upper || (isFixed && (value < lower || value > upper))) {
      const facts = {
        pairs: [[j, i] as const],
        range: [Math.max(lower, -1), Math.min(upper, 1)],
        kept: lower > upper ? undefined : value,
        isByRounding: lower > upper && unrounded && unrounded.lower.get(i, j) <= unrounded.upper.get(i, j),
      };
      throw Refusal.of('infeasible/limits', facts, { conflict: [j, i] });
    }
    if (isFixed) return true;
    if (lower >= reach) wanted.setPair(i, j, lower);
    else if (lower === upper || upper <= -reach || exhausted.has(i, j)) wanted.setPair(i, j, upper);
    else return false;
    return true;
  });
  return { ...problem, wanted, fixed };
}
