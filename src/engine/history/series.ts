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

/** A change is missing where either of its prices is. Unless `absolute`, the prices are positive, and have passed `requireRatios`. */
export function priceChanges(prices: Matrix, changes: readonly Changes[]): Matrix {
  const result = new Matrix(prices.rows, prices.columns - 1);
  changes.forEach((kind, i) => {
    const [change, levels, row] = [CHANGE[kind], prices.row(i), result.row(i)];
    for (let t = 0; t < row.length; t++) row[t] = change(levels[t], levels[t + 1]);
  });
  return result;
}

/** Refuses positive prices that cannot be divided by each other. */
export function requireRatios(prices: Matrix, changes: readonly Changes[]): void {
  changes.forEach((kind, asset) => {
    if (kind === 'absolute') return;
    const row = prices.row(asset);
    let lowest = Infinity;
    let highest = 0;
    for (let t = 0; t < row.length; t++) {
      if (row[t] > 0 && row[t] < lowest) lowest = row[t];
      if (row[t] > highest) highest = row[t];
    }
    if (highest <= LARGEST_RETURN * lowest) return;
    const column = row.indexOf(lowest);
    throw Refusal.of(
      'invalid-request/tiny-price',
      { assets: [asset], column, price: lowest },
      { places: [[asset, column]] },
    );
  });
}

/** With a gap for each level at or below zero in a series whose changes are ratios; the same matrix if there is none. */
export function withoutNonPositive(prices: Matrix, changes: readonly Changes[]): Matrix {
  let result = prices;
  changes.forEach((kind, i) => {
    if (kind === 'absolute') return;
    const row = prices.row(i);
    for (let t = 0; t < row.length; t++) {
      if (!(row[t] <= 0)) continue;
      if (result === prices) result = prices.clone();
      result.set(i, t, NaN);
    }
  });
  return result;
}

/** The periods in which each of `assets` has a value. */
export function completePeriods(series: Matrix, assets: readonly number[] = indices(series.rows)): number[] {
  const hasGap = new Uint8Array(series.columns);
  for (const i of assets)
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

export function centre(
  values: Float64Array,
  deviations: Float64Array = new Float64Array(values.length),
): Centred {
  const scale = largestMagnitude(values) || 1;
  // Measured from its first value, a constant series is exactly zero.
  const origin = values.find((value) => !Number.isNaN(value)) ?? 0;
  let count = 0;
  let total = 0;
  let sumOfSquares = 0;
  for (let t = 0; t < values.length; t++) {
    deviations[t] = (values[t] - origin) / scale;
    if (Number.isNaN(values[t])) continue;
    count++;
    total += deviations[t];
  }
  const mean = total / count;
  for (let t = 0; t < values.length; t++) {
    deviations[t] -= mean;
    if (!Number.isNaN(values[t])) sumOfSquares += deviations[t] ** 2;
  }
  return { deviations, scale, count, sumOfSquares };
}

/** Divides by the count less `degreesLost`: 1 for a sample, 0 for a population. */
export function standardDeviation({ scale, count, sumOfSquares }: Centred, degreesLost = 1): number {
  return scale * Math.sqrt(sumOfSquares / (count - degreesLost));
}
