/** What numbers look like that are shares of a whole. */
import { sum } from '../../engine/linalg/vector.ts';

/** No fraction of a portfolio, however geared, is larger than this; nor is a percentage larger than 100 times this. */
export const LARGEST_SHARE = 5;

/** Weights within this of 100 in all are percentages, with a little rounding or cash left out. */
const NEARLY_100 = 5;

export function sumsTo100(values: readonly number[], scale = 1): boolean {
  return [values, values.map(Math.abs)].some((terms) => Math.abs(scale * sum(terms) - 100) <= NEARLY_100);
}
