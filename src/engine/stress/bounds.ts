/**
 * How far a group's correlations can move while all others stay (Numpacharoen and Bunwong 2013; see room.ts).
 *
 * At the upper bounds every pair is at its own maximum. For three assets or more no valid matrix has every pair at
 * its own minimum, and the paper gives no procedure; our lower bounds are the valid block with the lowest average.
 */
import { correlationsFrom, withBlock } from '../correlation/entries.ts';
import { PairSet } from '../correlation/pair-set.ts';
import { smallestEigenvalue } from '../correlation/spectrum.ts';
import { Matrix } from '../linalg/matrix.ts';
import { largestMagnitude } from '../linalg/vector.ts';
import { settleLimits } from '../nearest/limits.ts';
import { gapNotices } from '../nearest/nearest.ts';
import { orOffering, solvedOrRefuse } from '../nearest/refusal.ts';
import { solve } from '../nearest/solve.ts';
import { CORRELATION_NOISE } from '../tolerances.ts';
import { minimumVarianceCorrelation } from './minimum-variance.ts';
import { membersOfRisklessMix } from './riskless-mix.ts';
import { currentResidual, fillRoom, type Room } from './room.ts';
import type { Stressed } from './stressed.ts';
import { message, messageIf, withinGroup, type Pair } from '../../messages/message.ts';

export function upperBounds(room: Room): Stressed {
  const { spreads } = room;
  return { matrix: fillRoom(room, (a, b) => spreads[a] * spreads[b]), notices: [] };
}

/** Each pair's own minimum, in the order of `group`. Together they are not a valid matrix. */
export function entrywiseMinimum(
  { baseline, members, explained, spreads }: Room,
  group: readonly number[],
): Matrix {
  const positions = group.map((asset) => members.indexOf(asset));
  return correlationsFrom(group.length, (i, j) => {
    const [a, b] = [positions[i], positions[j]];
    return a < 0 || b < 0 ? baseline.get(group[i], group[j]) : explained.get(a, b) - spreads[a] * spreads[b];
  });
}

function lowestAverage(room: Room): Stressed {
  const { baseline, members, spreads } = room;
  const correlation = minimumVarianceCorrelation(spreads);
  const matrix = fillRoom(room, (a, b) => spreads[a] * spreads[b] * correlation(a, b));
  const risen: Pair[] = [];
  members.forEach((i, a) => {
    for (const j of members.slice(a + 1))
      if (matrix.get(i, j) > baseline.get(i, j) + CORRELATION_NOISE) risen.push([i, j]);
  });
  return { matrix, notices: messageIf(risen.length > 0, 'lower-bounds-raise-pairs', { pairs: risen }) };
}

/** The valid block nearest to the entrywise minimum, among those at or below today's in every entry. */
function lowestWithoutRaising(room: Room): Stressed {
  const { baseline, members, explained, spreads } = room;
  const k = members.length;
  const unit = largestMagnitude(spreads) ** 2;
  // Where little is unexplained, the baseline's rounding looms large in that unit, and today must stay an answer.
  const residual = currentResidual(room).map((entry) => entry / unit);
  const today = residual.shiftDiagonal(Math.max(0, -smallestEigenvalue(residual)));
  const stuck = membersOfRisklessMix(today);
  if (stuck.length === k) return { matrix: baseline, notices: [message('no-room/to-fall', {})] };
  const fixed = new PairSet(k, [{ group: stuck }]);
  const problem = settleLimits({
    wanted: today.map((entry, a, b) =>
      a === b || fixed.has(a, b) ? entry : (-spreads[a] * spreads[b]) / unit,
    ),
    fixed,
    floor: 0,
    limits: { lower: Matrix.symmetric(k, () => -Infinity), upper: today },
  });
  const { matrix, report } = withinGroup(members, () =>
    orOffering({ raising: true }, () => solvedOrRefuse(problem, solve(problem))),
  );
  const lowered = withBlock(baseline, members, (a, b) =>
    Math.min(explained.get(a, b) + unit * matrix.get(a, b), baseline.get(members[a], members[b])),
  );
  return { matrix: lowered, notices: gapNotices(report) };
}

export function lowerBounds(room: Room, neverRaise = false): Stressed {
  if (room.members.length === 0) return { matrix: room.baseline, notices: [] };
  return neverRaise ? lowestWithoutRaising(room) : lowestAverage(room);
}
