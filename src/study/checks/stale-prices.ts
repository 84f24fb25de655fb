/** A price that stands still, because it was filled in or is seldom marked, hides its risk and its correlations. */
import { greatest } from 'd3-array';
import { periodEnds, SAME_FREQUENCY, frequencyOf, type Frequency } from '../../engine/history/calendar.ts';
import { reachOf } from '../../engine/history/history.ts';
import { isSteady } from '../../engine/history/steady.ts';
import { SHORTEST_RUN } from '../../engine/history/thinning.ts';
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

/** The returns that dropping repeats would leave: none of an idle date or a long run, nor the move that ends such a run. */
function afterDropping(returns: Float64Array, isIdle: (t: number) => boolean): Float64Array {
  const left: number[] = [];
  let running = 0;
  for (const value of [...returns.filter((each, t) => !Number.isNaN(each) && !isIdle(t)), NaN]) {
    if (value === 0) running++;
    else {
      if (running < SHORTEST_RUN - 1) left.push(...new Array<number>(running).fill(0), value);
      running = 0;
    }
  }
  return Float64Array.from(left);
}

function overLongerPeriods(
  returns: Float64Array,
  dates: readonly string[],
  frequency: Frequency,
): Float64Array {
  const ends = periodEnds(dates, frequency);
  return Float64Array.from(ends, (end, at) => {
    const known = returns.subarray((ends[at - 1] ?? -1) + 1, end + 1).filter((each) => !Number.isNaN(each));
    return known.length > 0 ? Number(known.some((each) => each !== 0)) : NaN;
  });
}

/** Each cure is tried on the stale series, so that none is offered that would leave them stale, or without returns. */
function curesFor(
  stretch: Stretch,
  returnsOf: (asset: number) => Float64Array,
  assets: readonly number[],
): Omit<FactsOf<'stale-prices'>, 'assets' | 'worst'> {
  const { whole, sample, part, watched, asked } = stretch;
  const rows = watched.map(returnsOf);
  const idle = Array.from(rows[0], (_, t) => rows.every((row) => !row[t]));
  const canDrop = assets.every((asset) => {
    const left = stillnessOf(afterDropping(returnsOf(asset), (t) => idle[t]));
    // A scenario's period proxies an asset that has no returns left.
    return !isStale(left) && (part !== sample || left.periods >= FEW_PERIODS);
  });
  const dates = whole.dates?.slice(...reachOf(part)) ?? [];
  const isFresh = (frequency: Frequency): boolean =>
    assets.every((asset) => !isStale(stillnessOf(overLongerPeriods(returnsOf(asset), dates, frequency))));
  const told = frequencyOf(dates.filter((_, t) => !idle[t]));
  const isYearTooLong =
    canDrop && told && asked.periodsPerYear && asked.periodsPerYear > told * SAME_FREQUENCY;
  return {
    canDrop,
    periodsPerYear: isYearTooLong ? told : undefined,
    longer: canDrop ? undefined : longerPeriods(stretch).find(({ frequency }) => isFresh(frequency)),
  };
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
    return [message('stale-prices', { assets, worst, ...curesFor(stretch, returnsOf, assets) })];
  },
};
