/** What the risk manager typed: new correlations for some pairs. */
import { clampCorrelation } from '../correlation/entries.ts';
import { forEachPair, PairSet, type PairBlock } from '../correlation/pair-set.ts';
import { topPairs } from '../correlation/ranking.ts';
import type { Matrix } from '../linalg/matrix.ts';
import { figure, listOf, pairLabel, type Notice } from '../notices.ts';
import { CORRELATION_NOISE, MISSED_TARGET } from '../tolerances.ts';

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
  readonly notices: readonly Notice[];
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
  const notice: Notice = {
    code: 'target-clipped',
    wording: (label) =>
      `The targets take ${listOf(notable, (pair) => pairLabel(label, pair), 3)} past ±1 (the first to ${figure(asked)}), ` +
      `so they were clipped.${Math.abs(asked) > 2 ? ' If you meant a percentage, divide it by 100.' : ''}`,
  };
  const assets = new Set(targets.flatMap(({ group, otherGroup = [] }) => [...group, ...otherGroup]));
  return {
    baseline,
    edited,
    unclipped,
    pairs,
    assets: [...assets],
    notices: notable.length > 0 ? [notice] : [],
  };
}

/** For methods that only approach their targets. */
export function missedTargets(result: Matrix, { edited, pairs }: Targets): Notice[] {
  const [worst] = topPairs(result.rows, 1, (i, j) => {
    const miss = Math.abs(result.get(i, j) - edited.get(i, j));
    return miss > MISSED_TARGET && pairs.has(i, j) ? miss : NaN;
  });
  if (!worst) return [];
  const wording: Notice['wording'] = (label) =>
    `This method misses the targets: the furthest off is ${pairLabel(label, worst)}, at ${figure(result.get(...worst))} ` +
    `for a target of ${figure(edited.get(...worst))}. It can only move a group's assets toward each other. ` +
    'The method "nearest", with ifImpossible: "closest", meets them exactly wherever they can hold.';
  return [{ code: 'target-missed', wording }];
}
