/** A book's risk in every window of the history. */
import { SHORTEST_WINDOW } from '../../../schemas/risk.ts';
import { completePeriods } from '../../engine/history/series.ts';
import type { History } from '../../engine/history/history.ts';
import { spanOf } from '../../engine/history/listed.ts';
import { indices } from '../../engine/linalg/vector.ts';
import { volatilityThroughTime, type VolatilityThroughTime } from '../../engine/risk/through-time.ts';
import type { Overlap } from '../../messages/codes/study.ts';
import { pointerTo } from '../../messages/definition.ts';
import { messageIf, type Message, type Path } from '../../messages/message.ts';
import type { Assets } from './assets.ts';
import { periodLabel, type Past } from './past.ts';

function overlapOf(history: History, held: readonly number[], periods: readonly number[]): Overlap {
  const total = history.returns.columns;
  const between = (first: number, last: number): { from: string; to: string } => ({
    from: periodLabel(history, first),
    to: periodLabel(history, last),
  });
  const whole = {
    periods: periods.length,
    total,
    ...(periods.length > 0 && between(periods[0], periods[periods.length - 1])),
  };
  const short = held
    .map((asset) => ({ asset, ...spanOf(history.carried.row(asset)) }))
    .filter(({ first, last }) => last - first + 1 < total)
    .sort((a, b) => a.last - a.first - (b.last - b.first));
  return short.length > 0
    ? {
        ...whole,
        assets: short.map(({ asset }) => asset),
        spans: short.map(({ first, last }) => between(first, last)),
      }
    : { ...whole, assets: held.filter((i) => history.returns.row(i).includes(NaN)) };
}

/** A search's work, counted in matrices as a request's demand is. It matters for long windows over few assets. */
export function searchCost(length: number, assets: number, observations: number): number {
  return (
    (Math.max(0, observations - length) * Math.min(length, 100 + 4 * assets)) / (20_000 + 100 * assets ** 2)
  );
}

export interface Windows extends VolatilityThroughTime {
  /** Those in which every held asset has a return. Window w is `length` of them from `periods[w]` on. */
  readonly periods: readonly number[];
  readonly notices: Message[];
}

export function sharedByHeld(
  { returns }: History,
  weights: Float64Array,
): { held: number[]; periods: number[] } {
  const held = indices(returns.rows).filter((i) => weights[i] !== 0);
  const periods = completePeriods(
    held.length < returns.rows ? returns.select(held, indices(returns.columns)) : returns,
  );
  return { held, periods };
}

/** The standard study asks for the same windows three times. */
const lastSearch = new WeakMap<
  History,
  { length: number; exposures: Float64Array; risks: VolatilityThroughTime }
>();

/** `path` leads to the length, of which the history must hold `times` as many returns. */
export function searchWindows(
  { history }: Past,
  assets: Assets,
  { weights, exposures }: { weights: Float64Array; exposures: Float64Array },
  length: number,
  path: Path,
  times = 1,
): Windows {
  const { held, periods } = sharedByHeld(history, weights);
  const overlap = overlapOf(history, held, periods);
  const longest = Math.floor(periods.length / times);
  if (longest < length)
    throw assets.refusal(path, 'invalid-request/window', {
      ...overlap,
      length,
      times,
      longest: longest >= SHORTEST_WINDOW ? longest : undefined,
      pointer: pointerTo(path),
    });
  const last = lastSearch.get(history);
  const isSame = last?.length === length && last.exposures.every((exposure, i) => exposure === exposures[i]);
  const risks = isSame
    ? last.risks
    : volatilityThroughTime(history, { held, periods, weights, exposures }, length);
  lastSearch.set(history, { length, exposures, risks });
  return {
    ...risks,
    periods,
    notices: messageIf(periods.length < overlap.total, 'search-shortened', overlap),
  };
}
