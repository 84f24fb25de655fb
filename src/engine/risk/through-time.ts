/**
 * A book's volatility in every window of a history, without a matrix for any: it is the deviation of the sum of the
 * window's standardised returns, weighted by the exposures. Neighbouring windows share one matrix product.
 */
import type { History } from '../history/history.ts';
import { withoutRounding } from '../history/steady.ts';
import { multiply } from '../linalg/kernels.ts';
import { Matrix } from '../linalg/matrix.ts';
import { indices, sum, zeros } from '../linalg/vector.ts';
import { CONSTANT_SERIES } from '../tolerances.ts';

/** The windows in one product. More would waste work on periods outside them, and fewer on copying. */
const BATCH = 128;

export interface Holdings {
  /** The assets with a weight. */
  readonly held: readonly number[];
  /** The periods in which each of them has a return. A window is a run of these. */
  readonly periods: readonly number[];
  readonly weights: Float64Array;
  /** Weight times today's volatility. */
  readonly exposures: Float64Array;
}

/** Window w is `periods[w]` to `periods[w + length - 1]`. */
export interface VolatilityThroughTime {
  /** With the window's correlations and today's volatilities. */
  readonly withToday: Float64Array;
  /** With its own volatilities too, over one period. */
  readonly withOwn: Float64Array;
}

/**
 * The sample variance in each range from `firsts[w]` to `lasts[w]`, without its gaps. Both lists ascend, and every range
 * holds the last first. Sums run outward from there, so that nothing outside a range is ever added to its sum and taken out.
 */
function rangeVariances(
  series: Float64Array,
  firsts: readonly number[],
  lasts: readonly number[],
): Float64Array {
  const count = firsts.length;
  const pivot = firsts[count - 1];
  const origin = series[pivot];
  const [sizes, totals, squares] = [zeros(count), zeros(count), zeros(count)];
  const walk = (ends: readonly number[], from: number, step: 1 | -1): void => {
    let [size, total, square] = [0, 0, 0];
    for (let w = step > 0 ? 0 : count - 1, t = from; w >= 0 && w < count; w += step) {
      for (; t !== ends[w] + step; t += step) {
        const value = series[t] - origin;
        if (Number.isNaN(value)) continue;
        size++;
        total += value;
        square += value * value;
      }
      sizes[w] += size;
      totals[w] += total;
      squares[w] += square;
    }
  };
  walk(firsts, pivot - 1, -1);
  walk(lasts, pivot, 1);
  for (let w = 0; w < count; w++) {
    const around = squares[w] - totals[w] ** 2 / sizes[w];
    squares[w] = around > sizes[w] * (CONSTANT_SERIES * origin) ** 2 ? around / (sizes[w] - 1) : 0;
  }
  return squares;
}

function squaresAroundMean(values: Float64Array): number {
  const mean = sum(values) / values.length;
  let total = 0;
  for (let t = 0; t < values.length; t++) total += (values[t] - mean) ** 2;
  return total;
}

/** The variances of the windows in `periods`: first each with today's volatilities, then each with its own. */
function variancesOf({ returns, carried }: History, holdings: Holdings, length: number): Float64Array {
  const { held, periods, weights, exposures } = holdings;
  const count = periods.length - length + 1;
  const starts = indices(count);
  const ends = starts.map((start) => start + length - 1);
  const [firsts, lasts] = [starts, ends].map((places) => places.map((at) => periods[at]));
  const hasGaps = periods[periods.length - 1] - periods[0] >= periods.length;

  const block = returns.select(held, periods);
  const scaled = new Matrix(held.length, 2 * count);
  const variances = new Float64Array(2 * count);
  held.forEach((i, a) => {
    const [series, factors] = [block.row(a), scaled.row(a)];
    const shared = rangeVariances(series, starts, ends);
    const moves = hasGaps ? rangeVariances(carried.row(i), firsts, lasts) : shared;
    for (let w = 0; w < count; w++) {
      const own = weights[i] * Math.sqrt(moves[w]);
      if (shared[w] > 0) {
        const inverse = 1 / Math.sqrt(shared[w] * (length - 1));
        factors[w] = exposures[i] * inverse;
        factors[count + w] = own * inverse;
      } else {
        // A series that stands still has correlations of 0.
        variances[w] += exposures[i] ** 2;
        variances[count + w] += own ** 2;
      }
    }
    for (let t = 0, origin = series[count - 1]; t < series.length; t++) series[t] -= origin;
  });
  const sums = multiply(scaled, block, 'AtB');
  return variances.map(
    (still, row) => still + squaresAroundMean(sums.row(row).subarray(row % count, (row % count) + length)),
  );
}

export function volatilityThroughTime(
  history: History,
  holdings: Holdings,
  length: number,
): VolatilityThroughTime {
  const cleaned = withoutRounding(history);
  const windows = holdings.periods.length - length + 1;
  const [withToday, withOwn] = [new Float64Array(windows), new Float64Array(windows)];
  const batch = Math.min(BATCH, length);
  for (let start = 0; start < windows; start += batch) {
    const count = Math.min(batch, windows - start);
    const periods = holdings.periods.slice(start, start + count + length - 1);
    const deviations = variancesOf(cleaned, { ...holdings, periods }, length).map(Math.sqrt);
    withToday.set(deviations.subarray(0, count), start);
    withOwn.set(deviations.subarray(count), start);
  }
  return { withToday, withOwn };
}
