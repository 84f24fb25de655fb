/**
 * The room that a group's correlations have while all others stay (Numpacharoen and Bunwong 2013).
 *
 * With C = [[A, B], [Bᵀ, D]] and D the group's block, M = BᵀA⁺B is the part of D that the other assets explain.
 * The valid blocks are exactly M + S with S ⪰ 0 and Sᵢᵢ = sᵢ² = 1 - Mᵢᵢ. The paper sets correlative angles instead,
 * which comes to the same, but breaks down on singular matrices.
 */
import { message, messageIf, type Message } from '../../messages/message.ts';
import { withBlock } from '../correlation/entries.ts';
import { ridgeFor } from '../correlation/spectrum.ts';
import { gram, solveTriangular } from '../linalg/kernels.ts';
import type { Matrix } from '../linalg/matrix.ts';
import { complement, dot, largestMagnitude, vector } from '../linalg/vector.ts';
import { choleskyWithRidge } from '../solvers/definite.ts';
import { NEGLIGIBLE_ROOM, ZERO_EIGENVALUE } from '../tolerances.ts';

export interface Room {
  readonly baseline: Matrix;
  /** The members that can move, in the group's order. None, or at least two. */
  readonly members: readonly number[];
  /** M. */
  readonly explained: Matrix;
  /** s: each member's unexplained standard deviation. */
  readonly spreads: Float64Array;
  readonly notices: readonly Message[];
}

/**
 * A ridge stands in for the pseudo-inverse: it has no rank to get wrong, and errs only by the ridge itself. Where two
 * assets differ by only about 1e-12, that can shift a bound in its third decimal.
 */
export function explain(
  baseline: Matrix,
  members: readonly number[],
): { explained: Matrix; unexplained: Float64Array } {
  const others = complement(members, baseline.rows);
  const { factor, ridge } = choleskyWithRidge(baseline.select(others), ridgeFor(baseline));
  const loadings = solveTriangular(factor, baseline.select(members, others));
  const explained = gram(loadings);
  // The ridge leaves ridge·‖β‖² unexplained that a plain regression on the others would not.
  const slopes = ridge > 0 ? solveTriangular(factor, loadings, true) : undefined;
  const unexplained = vector(members.length, (a) => {
    return 1 - explained.get(a, a) - (slopes ? ridge * dot(slopes.row(a), slopes.row(a)) : 0);
  });
  return { explained, unexplained };
}

/** Members that the other assets determine completely count as outside, and so keep their entries bit for bit. */
export function roomOf(baseline: Matrix, group: readonly number[]): Room {
  const whole = explain(baseline, group);
  const pinned = group.filter((_, a) => whole.unexplained[a] <= ZERO_EIGENVALUE / 2);
  const free = group.filter((_, a) => whole.unexplained[a] > ZERO_EIGENVALUE / 2);
  const members = free.length >= 2 ? free : [];
  const { explained } = members.length === group.length ? whole : explain(baseline, members);
  const spreads = vector(members.length, (a) => Math.sqrt(Math.max(0, 1 - explained.get(a, a))));
  const hasRoom = members.length > 0;
  const notices =
    pinned.length > 0
      ? [message(hasRoom ? 'partly-no-room' : 'no-room', { assets: pinned })]
      : messageIf(hasRoom && largestMagnitude(spreads) ** 2 < NEGLIGIBLE_ROOM, 'little-room', {});
  return { baseline, members, explained, spreads, notices };
}

/** The baseline with the block M + S. `residual` gives S by position among the members. */
export function fillRoom(
  { baseline, members, explained }: Room,
  residual: (a: number, b: number) => number,
): Matrix {
  if (members.length === 0) return baseline;
  return withBlock(baseline, members, (a, b) => explained.get(a, b) + residual(a, b));
}

/** Today's S. */
export function currentResidual({ baseline, members, explained }: Room): Matrix {
  return explained.map((part, a, b) =>
    Math.max(a === b ? 0 : -Infinity, baseline.get(members[a], members[b]) - part),
  );
}
