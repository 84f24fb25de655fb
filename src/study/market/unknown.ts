/** The last step for a market with unknown pairs: they are completed, or the request is refused. */
import { diagnose } from '../../engine/correlation/diagnostics.ts';
import type { Inspection } from '../../engine/correlation/inspection.ts';
import { frobeniusDistance } from '../../engine/correlation/measures.ts';
import { PairSet } from '../../engine/correlation/pair-set.ts';
import { completeCorrelations } from '../../engine/entropy/completion.ts';
import { fillUnknown, nearestCompletion, withUnknown } from '../../engine/entropy/nearest-completion.ts';
import type { Matrix } from '../../engine/linalg/matrix.ts';
import {
  figure,
  pairLabel,
  Refusal as EngineRefusal,
  type Label,
  type Notice,
} from '../../engine/notices.ts';
import { Refusal, type Message } from '../../messages/message.ts';
import type { Assets } from './assets.ts';
import { FEWEST_RETURNS, type SampledHistory } from './sample.ts';

export interface PartialMarket {
  readonly form: string;
  readonly assets: Assets;
  /** Of the matrix with 0 for each unknown pair. */
  readonly inspection: Inspection;
  readonly unknown: PairSet;
  readonly history?: SampledHistory;
}

export interface Completed {
  readonly matrix: Matrix;
  readonly notices: readonly Message[];
}

/**
 * The pairs that a request replaces anyway, so that they may be unknown. It is given the matrix with NaN for those.
 * Where it sets them to values, `edited` has these, and NaN for one that it could only change.
 */
export type Replacing = (partial: Matrix, assets: Assets) => { pairs: PairSet; edited?: Matrix };

/** "A/B is unknown", and why. */
function describe({ history }: PartialMarket, pairs: PairSet, label: Label): string {
  const [[i, j]] = pairs.filter(() => true);
  const others = pairs.size > 1 ? ` It is one of ${pairs.size} such pairs.` : '';
  if (!history) return `${pairLabel(label, [i, j])} is null in both of its cells, and so unknown.${others}`;
  const { returns } = history.sample;
  const both = returns.row(i).filter((value, t) => !Number.isNaN(value + returns.get(j, t))).length;
  const cause = [
    'never overlap in their returns',
    'overlap in one return only',
    'overlap only while one of them is constant',
  ][Math.min(both, 2)];
  const cure =
    history.sharedCount >= FEWEST_RETURNS && history.sharedCount > both
      ? ` With missing: "complete", returns are taken between the dates that all assets share, which gives ${history.sharedCount}.`
      : '';
  return `${label(i)} and ${label(j)} ${cause}, so their correlation is unknown.${others}${cure}`;
}

export function refuseUnknown(market: PartialMarket, pairs = market.unknown, remark = ''): never {
  const { form, assets, history } = market;
  const [[i, j]] = pairs.filter(() => true);
  throw Refusal.at(
    history ? [form, i] : [form, i, j],
    `${describe(market, pairs, assets.label)}${remark} Set repair to true to fill in what the known pairs imply, or see ` +
      'the values that are possible at /correlation/matrix/completion.',
  );
}

/** The known pairs bit for bit; refused if they contradict each other. */
export function complete({ form, assets, inspection, unknown }: PartialMarket): Completed {
  return assets.blaming([form], () => completeCorrelations(withUnknown(inspection.tidied, unknown)));
}

function completeIfPossible({ inspection, unknown }: PartialMarket): Completed | undefined {
  if (inspection.faults.length > 0) return undefined;
  try {
    return completeCorrelations(withUnknown(inspection.tidied, unknown));
  } catch (error) {
    if (error instanceof Refusal || error instanceof EngineRefusal) return undefined;
    throw error;
  }
}

function repairKnownPairs({ form, assets, inspection: { tidied }, unknown }: PartialMarket): Completed {
  const matrix = assets.blaming([form], () => nearestCompletion(tidied, unknown));
  const distance = frobeniusDistance(matrix, fillUnknown(tidied, unknown, matrix));
  const wording = (): string =>
    `The known pairs contradict each other, so they were moved as little as possible, by a Frobenius distance of ${figure(distance)}.`;
  return { matrix, notices: [{ code: 'baseline-repaired', wording }] };
}

/** What `repair` does: the known pairs move only if they contradict each other. */
export function completeOrRepair(market: PartialMarket): Completed {
  const { matrix, notices } = completeIfPossible(market) ?? repairKnownPairs(market);
  const wording: Notice['wording'] = (label) =>
    `${describe(market, market.unknown, label)} What is unknown was given no correlation beyond what the known pairs imply, ` +
    'and may well be higher: /correlation/matrix/completion gives the ranges.';
  return { matrix, notices: [{ code: 'baseline-completed', wording }, ...notices] };
}

/** For the route that completes: that a history's pairs are unknown may be news, and may have a cure. */
export function unknownInHistory(market: PartialMarket): Message[] {
  if (!market.history || market.unknown.size === 0) return [];
  return [{ code: 'unknown-pairs', wording: (label) => describe(market, market.unknown, label) }];
}

/** A baseline for a request that replaces every unknown pair, which no known pair pays for. Any other is refused. */
export function standIn(market: PartialMarket, replacing: Replacing): Completed {
  const { assets, inspection, unknown } = market;
  const { pairs, edited } = replacing(withUnknown(inspection.tidied, unknown), assets);
  const left = PairSet.where(assets.count, (i, j) => unknown.has(i, j) && !pairs.has(i, j));
  if (left.size > 0) refuseUnknown(market, left);
  const changed = PairSet.where(assets.count, (i, j) => Number.isNaN(edited?.get(i, j)));
  if (changed.size > 0)
    refuseUnknown(
      market,
      changed,
      " shift, scale and towardOne start from today's value: give this target a correlation instead.",
    );

  // With its target as today's value, no method has cause to move other pairs for the sake of an unknown one.
  const typed = edited && fillUnknown(inspection.tidied, unknown, edited);
  const isTyped = typed !== undefined && diagnose(typed).valid;
  const wording: Notice['wording'] = (label) =>
    `${describe(market, unknown, label)} Wherever this answer needs today's value, ` +
    `${isTyped ? 'the target stands' : 'what the known pairs imply stands'} in for it.`;
  return { matrix: isTyped ? typed : complete(market).matrix, notices: [{ code: 'unknown-pairs', wording }] };
}

/** For a route that moves the pairs within a group. */
export function withinGroupOf(read: (assets: Assets) => number[]): Replacing {
  return (_, assets) => ({ pairs: new PairSet(assets.count, [{ group: read(assets) }]) });
}
