/** Prices that are more likely a slip than a move. They are reported, and never corrected. */
import { figure, listOf, type Label, type Notice } from '../notices.ts';
import { factorBetween } from './calendar.ts';
import type { History } from './history.ts';

/** A price this many times the one before it, or that many times smaller, is suspect whatever follows. */
const LEAP = 20;

/** A move of more than this is suspect if the next price undoes it. */
const SPIKE = 0.4;

/** A move is undone if no more than this share of it is left, in logarithms. */
const LEFT_OF_SPIKE = 0.15;

/** A leap within this factor of 100 looks like a change of unit. */
const NEAR_HUNDRED = 1.5;

interface Suspect {
  readonly asset: number;
  /** Of the price. */
  readonly column: number;
  readonly before: number;
  readonly price: number;
  readonly isUndone: boolean;
}

/** Those that bear on the periods from `start` up to, but without, `end`. */
function suspectsOf(prices: Float64Array, asset: number, start: number, end: number): Suspect[] {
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
        suspects.push({ asset, column, before, price, isUndone });
      // The way back is no second slip.
      if (isUndone) continue;
    }
    before = price;
  }
  return suspects;
}

function likelyCause({ before, price, isUndone }: Suspect): string {
  if (factorBetween(factorBetween(price, before), 100) < NEAR_HUNDRED)
    return 'pence for pounds, or the reverse';
  return isUndone ? 'a wrong price, or a split applied to one day' : 'a split, or a change of unit';
}

/** One notice for all the suspect prices of the `whole` history that bear on a `part` of it. */
export function suspectPrices(whole: History, part: History = whole): Notice[] {
  const { source, dates } = whole;
  // A rate or a spread near zero multiplies every day.
  if (!source || source.changes === 'absolute') return [];
  const [start, end] = [part.positions[0], part.positions[part.positions.length - 1] + 1];
  const byAsset = Array.from({ length: source.prices.rows }, (_, asset) =>
    suspectsOf(source.prices.row(asset), asset, start, end),
  ).filter((suspects) => suspects.length > 0);

  const describe = (suspects: Suspect[], label: Label): string => {
    const size = ({ price, before }: Suspect): number => factorBetween(price, before);
    const worst = suspects.reduce((a, b) => (size(b) > size(a) ? b : a));
    const { asset, column, before, price, isUndone } = worst;
    return (
      `${label(asset)} ${dates ? `on ${dates[column - 1]}` : `at price ${column + 1}`} (from ${figure(before)} to ` +
      `${figure(price)}${isUndone ? ' and back' : ''}: perhaps ${likelyCause(worst)}` +
      `${suspects.length > 1 ? `; the largest of ${suspects.length}` : ''})`
    );
  };
  const wording: Notice['wording'] = (label) =>
    `Check the prices of ${listOf(byAsset, (suspects) => describe(suspects, label))}. They were used as they are, ` +
    'and one wrong price can decide a volatility and its correlations. Correct it, or write null in its place.';
  return byAsset.length > 0 ? [{ code: 'suspect-price', wording }] : [];
}
