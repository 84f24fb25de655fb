/** How much of the change that the targets ask for can be met. */
import { cholesky } from '../linalg/kernels.ts';
import type { Matrix } from '../linalg/matrix.ts';
import { ZERO_EIGENVALUE } from '../tolerances.ts';
import type { Targets } from './targets.ts';
import { bisect } from '../linalg/bisection.ts';

/** A share is a whole number of these parts of 1. */
const PARTS = 10_000;

/** Each trial of a whole request is a solve, so that search stops within this share of where it began. */
const TRIAL_PRECISION = 0.01;

/** The most parts up to `most` that `work`, given that 0 do, to within `precision` parts. */
function mostParts(most: number, precision: number, work: (share: number) => boolean): number {
  const holds = (parts: number): boolean => work(parts / PARTS);
  return holds(most)
    ? most
    : bisect([0, most], precision, holds, (enough, tooMany) => (enough + tooMany) >> 1);
}

export function partWay(from: Matrix, to: Matrix, share: number): Matrix {
  return from.map((value, i, j) => value + share * (to.get(i, j) - value));
}

/**
 * The largest share, rounded down, at which the typed block of each of `sets` meets the floor. It holds whether the
 * way is measured to the targets as sent or as clipped to ±1. Where the request asks for more than a floor, `holds`
 * tries it whole, and there may be no such share.
 */
export function feasibleShare(
  { baseline, edited, unclipped }: Targets,
  sets: readonly number[][],
  floor: number,
  holds?: (wanted: Matrix) => boolean,
): number | undefined {
  const ends = [...new Set([unclipped, edited])];
  let parts = PARTS;
  for (const set of sets) {
    for (const end of ends) {
      const [from, to] = [baseline.select(set), end.select(set)];
      parts = mostParts(
        parts,
        1,
        (share) => cholesky(partWay(from, to, share), ZERO_EIGENVALUE / 100 - floor) !== null,
      );
    }
  }
  if (!holds) return parts / PARTS;
  const holdsAt = (share: number): boolean => ends.every((end) => holds(partWay(baseline, end, share)));
  parts = mostParts(parts, Math.max(1, TRIAL_PRECISION * parts), holdsAt);
  return parts > 0 || holdsAt(0) ? parts / PARTS : undefined;
}
