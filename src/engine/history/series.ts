/** Histories: one row per asset, oldest first, with NaN for a missing value. */
import { Refusal } from '../../messages/message.ts';
import { Matrix } from '../linalg/matrix.ts';
import { indices, largestMagnitude } from '../linalg/vector.ts';

/** No market multiplies by this in one period, and squares of larger returns overflow. */
const LARGEST_RETURN = 1e50;

export type Changes = 'simple' | 'log' | 'absolute';

const CHANGE: Record<Changes, (before: number, after: number) => number> = {
  simple: (before, after) => after / before - 1,
  log: (before, after) => Math.log(after / before),
  absolute: (before, after) => after - before,
};

/** A change is missing where either of its prices is. Unless `absolute`, the prices have passed `requireRatios`. */
export function priceChanges(prices: Matrix, changes: readonly Changes[]): Matrix {
  const result = new Matrix(prices.rows, prices.columns - 1);
  changes.forEach((kind, i) => {
    const [change, levels, row] = [CHANGE[kind], prices.row(i), result.row(i)];
    for (let t = 0; t < row.length; t++) row[t] = change(levels[t], levels[t + 1]);
  });
  return result;
}

/** Refuses prices that cannot be divided by each other. */
export function requireRatios(prices: Matrix): void {
  const refuse = (cause: 'not-positive' | 'tiny-price', asset: number, column: number): Refusal =>
    Refusal.of(
      `invalid-request/${cause}`,
      { assets: [asset], column, price: prices.get(asset, column) },
      { places: [[asset, column]] },
    );
  for (let i = 0; i < prices.rows; i++) {
    const row = prices.row(i);
    for (let t = 0, lowest = -1, highest = -1; t < row.length; t++) {
      if (Number.isNaN(row[t])) continue;
      if (row[t] <= 0) throw refuse('not-positive', i, t);
      if (lowest < 0 || row[t] < row[lowest]) lowest = t;
      if (highest < 0 || row[t] > row[highest]) highest = t;
      if (row[highest] > LARGEST_RETURN * row[lowest]) throw refuse('tiny-price', i, lowest);
    }
  }
}

/** The periods in which every asset has a value. */
export function completePeriods(series: Matrix): number[] {
  const hasGap = new Uint8Array(series.columns);
  for (let i = 0; i < series.rows; i++)
    for (let t = 0; t < series.columns; t++) if (Number.isNaN(series.get(i, t))) hasGap[t] = 1;
  return indices(series.columns).filter((t) => !hasGap[t]);
}

export interface Centred {
  /** Each value less the mean, in units of `scale`; NaN where missing. */
  readonly deviations: Float64Array;
  /** The largest magnitude in the series. Dividing by it keeps squares from underflowing. */
  readonly scale: number;
  readonly count: number;
  readonly sumOfSquares: number;
}

export function centre(values: Float64Array): Centred {
  const scale = largestMagnitude(values) || 1;
  // Measured from its first value, a constant series is exactly zero.
  const origin = values.find((value) => !Number.isNaN(value)) ?? 0;
  const deviations = new Float64Array(values.length);
  let [count, total, sumOfSquares] = [0, 0, 0];
  for (let t = 0; t < values.length; t++) {
    deviations[t] = (values[t] - origin) / scale;
    if (Number.isNaN(values[t])) continue;
    count++;
    total += deviations[t];
  }
  for (let t = 0; t < values.length; t++) {
    deviations[t] -= total / count;
    if (!Number.isNaN(values[t])) sumOfSquares += deviations[t] ** 2;
  }
  return { deviations, scale, count, sumOfSquares };
}

/** Divides by the count less `degreesLost`: 1 for a sample, 0 for a population. */
export function standardDeviation({ scale, count, sumOfSquares }: Centred, degreesLost = 1): number {
  return scale * Math.sqrt(sumOfSquares / (count - degreesLost));
}
