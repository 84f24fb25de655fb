/** What the risk manager typed: new correlations for some pairs. */
import { clampCorrelation } from '../correlation/entries.ts';
import { forEachPair, PairSet, type PairBlock } from '../correlation/pair-set.ts';
import { topPairs } from '../correlation/ranking.ts';
import type { Matrix } from '../linalg/matrix.ts';
import { CORRELATION_NOISE, MISSED_TARGET } from '../tolerances.ts';
import { message, messageIf, type Message } from '../../messages/message.ts';

export interface Target extends PairBlock {
  /** From a pair's baseline correlation to its new one. */
  readonly change: (correlation: number) => number;
}

export interface Targets {
  readonly baseline: Matrix;
  /** The baseline with the targets typed in. It is often not valid. */
  readonly edited: Matrix;
  /** The same, before targets past ±1 were clipped. */
  readonly unclipped: Matrix;
  readonly pairs: PairSet;
  /** In the order of first mention. */
  readonly assets: readonly number[];
  readonly notices: readonly Message[];
}

/** A later target overrides an earlier one: each change starts from the baseline. */
export function applyTargets(baseline: Matrix, targets: readonly Target[]): Targets {
  const edited = baseline.clone();
  const pairs = new PairSet(baseline.rows, targets);
  for (const target of targets) {
    forEachPair(target, (i, j) => edited.setPair(i, j, target.change(baseline.get(i, j))));
  }

  const clipped = pairs.filter((i, j) => Math.abs(edited.get(i, j)) > 1);
  const notable = clipped.filter((pair) => Math.abs(edited.get(...pair)) > 1 + CORRELATION_NOISE);
  const asked = notable.length > 0 ? edited.get(...notable[0]) : 0;
  const unclipped = clipped.length > 0 ? edited.clone() : edited;
  for (const [i, j] of clipped) edited.setPair(i, j, clampCorrelation(edited.get(i, j)));
  const kind = Math.abs(asked) > 2 ? 'target-clipped/percent' : 'target-clipped';
  const assets = new Set(targets.flatMap(({ group, otherGroup = [] }) => [...group, ...otherGroup]));
  const notices = messageIf(notable.length > 0, kind, { pairs: notable, asked });
  return { baseline, edited, unclipped, pairs, assets: [...assets], notices };
}

/** For methods that only approach their targets. */
export function missedTargets(result: Matrix, { edited, pairs }: Targets): Message[] {
  const [worst] = topPairs(result.rows, 1, (i, j) => {
    const miss = Math.abs(result.get(i, j) - edited.get(i, j));
    return miss > MISSED_TARGET && pairs.has(i, j) ? miss : NaN;
  });
  if (!worst) return [];
  return [
    message('target-missed', { pairs: [worst], asked: edited.get(...worst), got: result.get(...worst) }),
  ];
}
