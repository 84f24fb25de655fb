/** Cash that earns a fixed rate has returns that differ only because its prices are rounded. */
import { indices, largestMagnitude, sum } from '../linalg/vector.ts';
import type { History } from './history.ts';

/** Where the last digit is worth more than this share of the price, a move of one digit is a real move. */
const COARSEST_ROUNDING = 1e-3;

/** Prices that have been through single precision are rounded by this share, however many digits they show. */
const FINEST_ROUNDING = 2 ** -23;

/** The worth of the last decimal that the prices use. */
function lastDigit(prices: Float64Array, finest: number): number {
  const isMultiple = (price: number, digit: number): boolean =>
    Math.abs(price / digit - Math.round(price / digit)) < 1e-6;
  for (let digit = 1; digit > finest; digit /= 10)
    if (prices.every((price) => isMultiple(price, digit))) return digit;
  return finest;
}

/** The asset's one return, if rounding explains every departure from it. */
function steadyReturn({ carried, source }: History, asset: number): number | undefined {
  const moves = carried.row(asset);
  // Rounding never turns a price around.
  if (!source || (moves.some((move) => move > 0) && moves.some((move) => move < 0))) return undefined;
  const prices = source.prices.row(asset);
  const known = prices.filter((price) => !Number.isNaN(price));
  const level = largestMagnitude(known);
  const digit = lastDigit(known, FINEST_ROUNDING * level);
  if (digit > COARSEST_ROUNDING * level) return undefined;

  const present = moves.filter((move) => !Number.isNaN(move));
  const mean = sum(present) / present.length;
  const rounding =
    source.changes[asset] === 'absolute' ? digit : digit / Math.min(known[0], known[known.length - 1]);
  for (let t = 0, spanned = 0; t < moves.length; t++) {
    if (Number.isNaN(moves[t])) continue;
    spanned++;
    if (Number.isNaN(prices[t + 1])) continue;
    // The second term is the rounding in the mean itself.
    if (!(Math.abs(moves[t] - spanned * mean) <= rounding * (1 + spanned / present.length))) return undefined;
    spanned = 0;
  }
  return mean;
}

/** Whether a series never moves, or only accrues. */
export function isSteady(history: History, asset: number): boolean {
  return !history.carried.row(asset).some(Boolean) || steadyReturn(history, asset) !== undefined;
}

/** The history with exactly constant returns for each series that varies by rounding only. */
export function withoutRounding(history: History): History {
  const steady = indices(history.returns.rows).map((asset) => steadyReturn(history, asset));
  if (steady.every((value) => value === undefined)) return history;
  const level = (value: number, asset: number): number =>
    Number.isNaN(value) ? NaN : (steady[asset] ?? value);
  return { ...history, returns: history.returns.map(level), carried: history.carried.map(level) };
}
