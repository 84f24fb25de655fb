/** Prices that are more likely a slip, or a split, than a move. */
import { greatest } from 'd3-array';
import { factorBetween, frequencyOf } from '../../engine/history/calendar.ts';
import { reachOf } from '../../engine/history/history.ts';
import { messageIf, type FactsOf } from '../../messages/message.ts';
import type { Check, Stretch } from './check.ts';

/** A price this many times the one before it, or that many times smaller, is suspect whatever follows. */
const LEAP = 20;

/** Within a week, so are these ratios to the price before. Six of 650,000 real daily returns fell so far. */
const SUDDEN = { fall: 0.55, rise: 2 };

/** A little under 52, so that a week with a holiday in it counts as one. */
const WEEKS_PER_YEAR = 45;

/** A move of more than this is suspect if the next price undoes it. */
const SPIKE = 0.4;

/** A move is undone if no more than this share of it is left, in logarithms. */
const LEFT_OF_SPIKE = 0.15;

type Suspect = Omit<FactsOf<'suspect-price'>['worst'][number], 'asset' | 'count'>;

/** Those that bear on the periods from `start` up to, but without, `end`. A week has `week()` periods. */
function suspectsOf(prices: Float64Array, start: number, end: number, week: () => number): Suspect[] {
  const suspects: Suspect[] = [];
  // From two prices back, since the first period may be the way back from a slip.
  let first = start;
  for (let known = 0; first > 0 && known < 2;) if (!Number.isNaN(prices[--first])) known++;
  for (let column = first, last = first; column <= end; column++) {
    const before = prices[last];
    const price = prices[column];
    if (Number.isNaN(price)) continue;
    if (Math.abs(price - before) > SPIKE * before) {
      let next = column + 1;
      while (Number.isNaN(prices[next])) next++;
      const factor = factorBetween(price, before);
      const isUndone = factorBetween(prices[next], before) <= factor ** LEFT_OF_SPIKE;
      const isSudden =
        (price < SUDDEN.fall * before || price >= SUDDEN.rise * before) && column - last <= week();
      if (isUndone ? next > start : (factor > LEAP || isSudden) && column > start)
        suspects.push({ column, before, price, isUndone });
      // The way back is no second slip.
      if (isUndone) continue;
    }
    last = column;
  }
  return suspects;
}

/** A weekly or monthly return hides the day of a split, so the prices are looked at as they were sent. */
function finestReach({ whole, finest, part }: Stretch): [start: number, end: number] {
  const [start, end] = reachOf(part);
  if (finest === whole) return [start, end];
  const after = (period: number): number => (finest.dates ?? []).lastIndexOf(whole.dates?.[period] ?? '') + 1;
  return [after(start - 1), after(end - 1)];
}

export const suspectPrice: Check = {
  stretch(stretch) {
    const { finest, watched, periodsPerYear, isSearch } = stretch;
    const { source, dates } = finest;
    if (!source) return [];
    const [start, end] = finestReach(stretch);
    let periods: number | undefined;
    // A long history has its real crashes. The window that a search finds is checked in its turn.
    const week = (): number =>
      isSearch ? 0 : (periods ??= (dates && frequencyOf(dates)) ?? periodsPerYear ?? 0) / WEEKS_PER_YEAR;
    const worst = watched.flatMap((asset) => {
      // A rate or a spread near zero multiplies every day.
      if (source.changes[asset] === 'absolute') return [];
      const suspects = suspectsOf(source.prices.row(asset), start, end, week);
      const largest = greatest(suspects, ({ price, before }) => factorBetween(price, before));
      return largest
        ? [{ ...largest, asset, date: dates?.[largest.column - 1], count: suspects.length }]
        : [];
    });
    return messageIf(worst.length > 0, 'suspect-price', { assets: worst.map(({ asset }) => asset), worst });
  },
};
