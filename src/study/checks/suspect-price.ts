/** Prices that are more likely a slip than a move. */
import { factorBetween } from '../../engine/history/calendar.ts';
import { reachOf } from '../../engine/history/history.ts';
import { messageIf, type FactsOf } from '../../messages/message.ts';
import type { Check } from './check.ts';

/** A price this many times the one before it, or that many times smaller, is suspect whatever follows. */
const LEAP = 20;

/** A move of more than this is suspect if the next price undoes it. */
const SPIKE = 0.4;

/** A move is undone if no more than this share of it is left, in logarithms. */
const LEFT_OF_SPIKE = 0.15;

type Suspect = Omit<FactsOf<'suspect-price'>['worst'][number], 'asset' | 'count'>;

/** Those that bear on the periods from `start` up to, but without, `end`. */
function suspectsOf(prices: Float64Array, start: number, end: number): Suspect[] {
  const suspects: Suspect[] = [];
  let before = NaN;
  for (let column = 0; column <= end; column++) {
    const price = prices[column];
    if (Number.isNaN(price)) continue;
    if (Math.abs(price / before - 1) > SPIKE) {
      let next = column + 1;
      while (Number.isNaN(prices[next])) next++;
      const factor = factorBetween(price, before);
      const isUndone = factorBetween(prices[next], before) <= factor ** LEFT_OF_SPIKE;
      if (isUndone ? next > start : factor > LEAP && column > start)
        suspects.push({ column, before, price, isUndone });
      // The way back is no second slip.
      if (isUndone) continue;
    }
    before = price;
  }
  return suspects;
}

const sizeOf = ({ price, before }: Suspect): number => factorBetween(price, before);

export const suspectPrice: Check = {
  stretch({ whole: { source, dates }, part, watched }) {
    if (!source) return [];
    const worst = watched.flatMap((asset) => {
      // A rate or a spread near zero multiplies every day.
      if (source.changes[asset] === 'absolute') return [];
      const suspects = suspectsOf(source.prices.row(asset), ...reachOf(part));
      if (suspects.length === 0) return [];
      const largest = suspects.reduce((a, b) => (sizeOf(b) > sizeOf(a) ? b : a));
      return [{ ...largest, asset, date: dates?.[largest.column - 1], count: suspects.length }];
    });
    return messageIf(worst.length > 0, 'suspect-price', { assets: worst.map(({ asset }) => asset), worst });
  },
};
