/** The matrices that an extreme case may choose from, and one of them to start with. */
import type { PairSet } from '../../correlation/pair-set.ts';
import type { Matrix } from '../../linalg/matrix.ts';
import { addScaled, largestMagnitude } from '../../linalg/vector.ts';
import { limitsFrom, settleLimits, type LimitBlock } from '../../nearest/limits.ts';
import { nearestCorrelation } from '../../nearest/nearest.ts';
import type { Limits, NearestProblem } from '../../solvers/problem.ts';
import { solve } from '../../nearest/solve.ts';
import { CORRELATION_NOISE } from '../../tolerances.ts';
import { orOffering } from '../../nearest/refusal.ts';
import { attempted, Refusal } from '../../../messages/message.ts';

export interface Restrictions {
  /** Each pair stays within this of today. */
  readonly band?: number;
  readonly limits: readonly LimitBlock[];
  /** Those outside the group too. */
  readonly fixed: PairSet;
}

const ADVISED_DECIMALS = 3;

/** 0.7 + 0.1 falls short of 0.8 in floating point. A limit that the band misses by so little is reached. */
function withBand({ lower, upper }: Limits, baseline: Matrix, band: number): Limits {
  const toward = (limit: number, edge: number): number =>
    Math.abs(limit - edge) <= CORRELATION_NOISE ? limit : edge;
  return {
    lower: lower.map((limit, i, j) => Math.max(limit, toward(upper.get(i, j), baseline.get(i, j) - band))),
    upper: upper.map((limit, i, j) => Math.min(limit, toward(lower.get(i, j), baseline.get(i, j) + band))),
  };
}

/** A problem whose `wanted` is valid and meets all of it: today's matrix if that does, and else the nearest that does. */
export function allowedBy(baseline: Matrix, { band, limits: blocks, fixed }: Restrictions): NearestProblem {
  const typed = limitsFrom(baseline.rows, blocks);
  const limits =
    band === undefined ? (blocks.length > 0 ? typed : undefined) : withBand(typed, baseline, band);
  const problem = attempted(() => settleLimits({ wanted: baseline, fixed, floor: 0, limits }));
  if (!(problem instanceof Refusal)) {
    const outcome = solve(problem);
    if (outcome.status === 'solved') return { ...problem, wanted: outcome.matrix };
  }

  const { matrix } = orOffering({ hasBand: band !== undefined }, () =>
    nearestCorrelation(baseline, { fixed, limits: blocks, minEigenvalue: 0 }),
  );
  const farthest = largestMagnitude(addScaled(matrix.data, -1, baseline.data));
  const enough = Math.ceil(farthest * 10 ** ADVISED_DECIMALS + 0.5) / 10 ** ADVISED_DECIMALS;
  throw Refusal.of('infeasible/band', { band, enough: Math.min(2, enough) });
}
