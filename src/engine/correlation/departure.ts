/** How far a result lies from what was asked for. */
import type { Matrix } from '../linalg/matrix.ts';
import type { PairSet } from './pair-set.ts';
import { topPairs } from './ranking.ts';
import type { Pair } from '../../messages/message.ts';

const LARGEST_LISTED = 10;

interface ChangeSize {
  readonly meanAbsolute: number;
  readonly rootMeanSquare: number;
  readonly maxAbsolute: number;
}

export interface Departure {
  readonly frobenius: number;
  readonly all: ChangeSize | null;
  readonly targeted: ChangeSize | null;
  readonly crossBlock: ChangeSize | null;
  readonly largest: readonly { readonly assets: Pair; readonly from: number; readonly to: number }[];
}

class Tally {
  private count = 0;
  private total = 0;
  private largest = 0;
  squares = 0;

  add(size: number): void {
    this.count++;
    this.total += size;
    this.squares += size * size;
    if (size > this.largest) this.largest = size;
  }

  summary(): ChangeSize | null {
    const { count, total, squares, largest } = this;
    if (count === 0) return null;
    return { meanAbsolute: total / count, rootMeanSquare: Math.sqrt(squares / count), maxAbsolute: largest };
  }
}

export function measureDeparture(
  result: Matrix,
  reference: Matrix,
  targets?: { readonly pairs: PairSet; readonly assets: readonly number[] },
): Departure {
  const isTargeted = new Uint8Array(result.rows);
  for (const asset of targets?.assets ?? []) isTargeted[asset] = 1;
  const [all, targeted, crossBlock] = [new Tally(), new Tally(), new Tally()];
  const largest = topPairs(result.rows, LARGEST_LISTED, (i, j) => {
    const size = Math.abs(result.get(i, j) - reference.get(i, j));
    all.add(size);
    if (isTargeted[i] !== isTargeted[j]) crossBlock.add(size);
    else if (targets?.pairs.has(i, j)) targeted.add(size);
    return size > 0 ? size : NaN;
  });
  return {
    frobenius: Math.sqrt(2 * all.squares),
    all: all.summary(),
    targeted: targeted.summary(),
    crossBlock: crossBlock.summary(),
    largest: largest.map((assets) => ({ assets, from: reference.get(...assets), to: result.get(...assets) })),
  };
}
