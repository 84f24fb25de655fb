/** Histories: one row per asset, oldest first, with NaN for a missing value. */
import { Matrix } from '../linalg/matrix.ts';
import { indices, largestMagnitude } from '../linalg/vector.ts';
import { Refusal } from '../notices.ts';

/** No market multiplies by this in one period, and squares of larger returns overflow. */
const LARGEST_RETURN = 1e50;

/** A return is missing where either of its prices is. */
export function simpleReturns(prices: Matrix): Matrix {
  const refuse = (asset: number, at: number, cause: string): Refusal =>
    new Refusal(
      'invalid-request',
      (label) => `Price ${at + 1} of ${label(asset)} is ${prices.get(asset, at)}, ${cause}`,
      { places: [[asset, at]] },
    );
  const notPositive = prices.data.findIndex((price) => price <= 0);
  if (notPositive >= 0) {
    throw refuse(
      Math.floor(notPositive / prices.columns),
      notPositive % prices.columns,
      'but prices must be positive. Write null for a missing price; if these are returns, send them as assetsReturns.',
    );
  }
  return Matrix.build(prices.rows, prices.columns - 1, (i, t) => {
    const change = prices.get(i, t + 1) / prices.get(i, t) - 1;
    if (change > LARGEST_RETURN)
      throw refuse(i, t, 'too small beside the next one. Write null for a missing price.');
    return change;
  });
}

/** The periods in which every asset has a value. */
export function completePeriods(series: Matrix): number[] {
  const hasGap = new Uint8Array(series.columns);
  series.data.forEach((value, at) => {
    if (Number.isNaN(value)) hasGap[at % series.columns] = 1;
  });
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
