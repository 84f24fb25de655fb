/** A price that stands still, because it was filled in or is seldom marked, hides its risk and its correlations. */
import { greatest } from 'd3-array';
import { SHORTEST_WINDOW } from '../../../schemas/risk.ts';
import { frequencyOf, SAME_FREQUENCY } from '../../engine/history/calendar.ts';
import { reachOf, sliceHistory } from '../../engine/history/history.ts';
import { isSteady } from '../../engine/history/steady.ts';
import {
  atFrequency,
  historyOf,
  seriesOf,
  withoutRepeats,
  type Series,
} from '../../engine/history/thinning.ts';
import { message, type FactsOf } from '../../messages/message.ts';
import { FEW_PERIODS, type Check, type Stretch } from './check.ts';
import { longerPeriods } from './longer-periods.ts';

/** Unchanged for so many periods running, or in over that share of them. */
const STALE = { run: 10, share: 0.25 };

interface Stillness {
  readonly periods: number;
  readonly still: number;
  readonly run: number;
}

function stillnessOf(returns: Float64Array): Stillness {
  let gaps = 0;
  let still = 0;
  let run = 0;
  let running = 0;
  for (let t = 0; t < returns.length; t++) {
    const size = Math.abs(returns[t]);
    if (size > 0) running = 0;
    else if (size === 0) {
      still++;
      run = Math.max(run, ++running);
    } else gaps++;
  }
  return { periods: returns.length - gaps, still, run };
}

function isStale({ periods, still, run }: Stillness): boolean {
  return run >= STALE.run || (periods >= FEW_PERIODS && still > STALE.share * periods);
}

/** Each cure is tried on this stretch, so that none is offered that would leave a series stale, or without returns. */
function curesFor(
  stretch: Stretch,
  assets: readonly number[],
): Omit<FactsOf<'stale-prices'>, 'assets' | 'worst'> {
  const { whole, sample, part, watched, asked } = stretch;
  const series = seriesOf(sliceHistory(whole, ...reachOf(part)));
  const isCuredIn = (thinned: Series): boolean => {
    if (thinned.table.columns < SHORTEST_WINDOW + 1) return false;
    const { returns } = historyOf(thinned);
    // A scenario's period proxies an asset that has no returns left.
    const fewest = part === sample ? FEW_PERIODS : 0;
    return assets
      .map((asset) => stillnessOf(returns.row(asset)))
      .every((left) => !isStale(left) && left.periods >= fewest);
  };
  const dropped = withoutRepeats(series, watched, whole);
  if (!isCuredIn(dropped))
    return {
      longer: longerPeriods(stretch).find(({ frequency }) => isCuredIn(atFrequency(series, frequency))),
    };
  const told = dropped.dates && frequencyOf(dropped.dates);
  const isYearTooLong = told && asked.periodsPerYear && asked.periodsPerYear > told * SAME_FREQUENCY;
  return { canDrop: true, periodsPerYear: isYearTooLong && part === sample ? told : undefined };
}

export const stalePrices: Check = {
  stretch(stretch) {
    const { whole, part, watched, isSearch } = stretch;
    if (isSearch) return [];
    const returnsOf = (asset: number): Float64Array => whole.returns.row(asset).subarray(...reachOf(part));
    const stale = watched
      .map((asset) => ({ asset, ...stillnessOf(returnsOf(asset)) }))
      .filter((each) => isStale(each) && !isSteady(whole, each.asset));
    const worst = greatest(stale, ({ still, periods }) => still / periods);
    if (!worst) return [];
    const assets = stale.map(({ asset }) => asset);
    return [message('stale-prices', { assets, worst, ...curesFor(stretch, assets) })];
  },
};
