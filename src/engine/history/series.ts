/** Histories: one row per asset, oldest first, with NaN for a missing value. */
import { Matrix } from '../linalg/matrix.ts';
import { indices, largestMagnitude } from '../linalg/vector.ts';
import { Refusal } from '../notices.ts';

/** No market multiplies by this in one period, and squares of larger returns overflow. */
const LARGEST_RETURN = 1e50;

export type Changes = 'simple' | 'log' | 'absolute';

const CHANGE: Record<Changes, (before: number, after: number) => number> = {
  simple: (before, after) => after / before - 1,
  log: (before, after) => Math.log(after / before),
  absolute: (before, after) => after - before,
};

/** A change is missing where either of its prices is. Unless `absolute`, the prices have passed `requireRatios`. */
export function priceChanges(prices: Matrix, changes: Changes): Matrix {
  const change = CHANGE[changes];
  return Matrix.build(prices.rows, prices.columns - 1, (i, t) =>
    change(prices.get(i, t), prices.get(i, t + 1)),
  );
}

/** Refuses prices that cannot be divided by each other. `advice` is for one that is not positive. */
export function requireRatios(
  prices: Matrix,
  advice = 'Write null for a missing price; if these are returns, send them as assetsReturns.',
): void {
  const refuse = (asset: number, at: number, cause: string): Refusal =>
    new Refusal(
      'invalid-request',
      (label) => `Price ${at + 1} of ${label(asset)} is ${prices.get(asset, at)}, ${cause}`,
      { places: [[asset, at]] },
    );
  for (let i = 0; i < prices.rows; i++) {
    const row = prices.row(i);
    for (let t = 0, lowest = -1, highest = -1; t < row.length; t++) {
      if (Number.isNaN(row[t])) continue;
      if (row[t] <= 0) throw refuse(i, t, `but prices must be positive. ${advice}`);
      if (lowest < 0 || row[t] < row[lowest]) lowest = t;
      if (highest < 0 || row[t] > row[highest]) highest = t;
      if (row[highest] > LARGEST_RETURN * row[lowest])
        throw refuse(i, lowest, 'too small beside the others. Write null for a missing price.');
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
