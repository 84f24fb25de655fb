/**
 * The correlations within a group under which a portfolio's variance is greatest, or least. Both are exact, for
 * short positions too: only xᵀSx can change (see stress/room.ts), which is the variance of a sum of sizes |xᵢ|sᵢ.
 * A member without exposure does not matter, and is left correlated only through the assets outside the group.
 */
import { vector } from '../linalg/vector.ts';
import { minimumVarianceCorrelation } from '../stress/minimum-variance.ts';
import { fillRoom, type Room } from '../stress/room.ts';
import type { Stressed } from '../stress/stressed.ts';

export function extremeCase(room: Room, exposures: Float64Array, extreme: 'worst' | 'best'): Stressed {
  const { baseline, members, spreads, notices } = room;
  const sizes = vector(members.length, (a) => Math.abs(exposures[members[a]]) * spreads[a]);
  if (sizes.filter((size) => size > 0).length < 2) return { matrix: baseline, notices };

  const signed = spreads.map((spread, a) => Math.sign(exposures[members[a]]) * spread);
  const correlation = extreme === 'worst' ? (): number => 1 : minimumVarianceCorrelation(sizes);
  return { matrix: fillRoom(room, (a, b) => signed[a] * signed[b] * correlation(a, b)), notices };
}
