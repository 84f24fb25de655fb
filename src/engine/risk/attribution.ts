/**
 * Where a change of correlations moves a book's volatility. With σ and σ′ the volatility under C and X, the pair (i, j)
 * brings xᵢxⱼ(Xᵢⱼ - Cᵢⱼ)/(σ + σ′), and all pairs sum to σ′ - σ exactly.
 */
import { topPairs } from '../correlation/ranking.ts';
import type { Matrix } from '../linalg/matrix.ts';
import { inUnits, volatilityOf } from './portfolio.ts';

export interface Block {
  /** Indices of two groups, or of one twice. */
  readonly groups: readonly [number, number];
  readonly change: number;
  /** The mean correlation of its pairs. */
  readonly from: number;
  readonly to: number;
}

/** `groups` part the held assets among them. The blocks are the `most` largest in size. */
export function attribute(
  before: Matrix,
  after: Matrix,
  exposures: Float64Array,
  groups: readonly (readonly number[])[],
  most: number,
): { change: number; blocks: Block[] } {
  const { unit, x } = inUnits(exposures);
  const [was, is] = [before, after].map((matrix) => volatilityOf(matrix, x).volatility);
  if (was + is === 0) return { change: 0, blocks: [] };

  const blockOf = (a: number, b: number): Block => {
    let variance = 0;
    let from = 0;
    let to = 0;
    let pairs = 0;
    for (const i of groups[a])
      for (const j of groups[b]) {
        if (i === j) continue;
        variance += x[i] * x[j] * (after.get(i, j) - before.get(i, j));
        from += before.get(i, j);
        to += after.get(i, j);
        pairs++;
      }
    const change = (unit * (a === b ? 1 : 2) * variance) / (was + is);
    return { groups: [a, b], change, from: from / pairs, to: to / pairs };
  };
  // A group is a block with itself too, so the second index is shifted by one.
  const largest = topPairs(
    groups.length + 1,
    most,
    (a, next) => Math.abs(blockOf(a, next - 1).change) || NaN,
  );
  return { change: unit * (is - was), blocks: largest.map(([a, next]) => blockOf(a, next - 1)) };
}
