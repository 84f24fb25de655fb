/** Completion where the known pairs contradict each other, and so have to move. */
import { PairSet } from '../correlation/pair-set.ts';
import { Matrix } from '../linalg/matrix.ts';
import { largestMagnitude } from '../linalg/vector.ts';
import { nearestCorrelation, type NearestOptions } from '../nearest/nearest.ts';
import { completeCorrelations } from './completion.ts';

/** Repaired pairs leave no room, and a completion then crawls. At this share of their size they leave enough. */
const SHARE_WITH_ROOM = 0.99;

/** About what that shrinking itself changes in a completion, so that a second repair would come no nearer. */
const NEAR_ENOUGH = 0.02;

export function withUnknown(matrix: Matrix, unknown: PairSet): Matrix {
  return matrix.map((value, i, j) => (unknown.has(i, j) ? NaN : value));
}

export function fillUnknown(matrix: Matrix, unknown: PairSet, from: Matrix): Matrix {
  return matrix.map((value, i, j) => (unknown.has(i, j) ? from.get(i, j) : value));
}

/** The same options, but with the unknown pairs neither weighed nor fixed. */
export function freeing(unknown: PairSet, options: NearestOptions): NearestOptions {
  const { weights, fixed } = options;
  return {
    ...options,
    weights: Matrix.symmetric(unknown.assets, (i, j) => (unknown.has(i, j) ? 0 : (weights?.get(i, j) ?? 1))),
    fixed: fixed && PairSet.where(unknown.assets, (i, j) => fixed.has(i, j) && !unknown.has(i, j)),
  };
}

/**
 * The valid matrix nearest to `wanted` on the known pairs. A solver leaves a free pair near where it started, so the
 * repair may be done again, from the completion of the first.
 */
export function nearestCompletion(wanted: Matrix, unknown: PairSet): Matrix {
  const options = freeing(unknown, {});
  const scaled = (matrix: Matrix, factor: number): Matrix =>
    matrix.map((value, i, j) => (i === j ? 1 : factor * value));
  const first = nearestCorrelation(wanted, options).matrix;
  const roomy = scaled(first, SHARE_WITH_ROOM);
  const implied = scaled(completeCorrelations(withUnknown(roomy, unknown)).matrix, 1 / SHARE_WITH_ROOM);
  if (largestMagnitude(first.plusScaled(-1, implied).data) <= NEAR_ENOUGH) return first;
  return nearestCorrelation(fillUnknown(wanted, unknown, implied), options).matrix;
}
