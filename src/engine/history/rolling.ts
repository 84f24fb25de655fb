/**
 * Rolling correlations, for choosing a scenario from history as Rayer (2016) does.
 *
 * The history is cut into blocks of one window's length, so each window is the tail of one block and the head of
 * the next. Centred sums over tails and heads only ever grow (Welford's update) and are then joined (Chan's
 * formula). Nothing is subtracted when a period leaves the window, so no error builds up, even after an outlier,
 * and the cost is O(T) per pair whatever the window.
 */
import type { Pair } from '../../messages/message.ts';
import { Matrix } from '../linalg/matrix.ts';
import { indices, largestMagnitude } from '../linalg/vector.ts';
import { CONSTANT_SERIES } from '../tolerances.ts';
import { clampCorrelation } from '../correlation/entries.ts';

/** What one asset contributes to every pair's sums of products. */
interface Increments {
  /** By period: the term that it adds to the head of its block, and to the tail. */
  readonly head: Float64Array;
  readonly tail: Float64Array;
  /** By window: the term for the gap between the means of its two parts. */
  readonly join: Float64Array;
  /** By window: 1/√(centred sum of squares), or NaN if the asset is constant or missing there. */
  readonly inverseLength: Float64Array;
}

/** Walks `count` periods from `start`, writing each one's term and the running mean. */
function accumulate(
  values: Float64Array,
  [start, count, direction]: readonly [number, number, 1 | -1],
  terms: Float64Array,
  means: Float64Array,
): void {
  let mean = 0;
  for (let seen = 0, t = start; seen < count; seen++, t += direction) {
    const gap = values[t] - mean;
    terms[t] = gap * Math.sqrt(seen / (seen + 1));
    means[t] = mean += gap / (seen + 1);
  }
}

/** Writes each window's centred sum of products into `sums`. */
function windowProducts(x: Increments, y: Increments, window: number, sums: Float64Array): void {
  for (let block = 0; block < sums.length; block += window) {
    const end = Math.min(block + window, sums.length);
    let running = 0;
    for (let t = block + window - 1; t >= end; t--) running += x.tail[t] * y.tail[t];
    for (let t = end - 1; t >= block; t--) sums[t] = running += x.tail[t] * y.tail[t];
    running = 0;
    for (let t = block + 1; t < end; t++) {
      running += x.head[t + window - 1] * y.head[t + window - 1];
      sums[t] += running + x.join[t] * y.join[t];
    }
  }
}

function incrementsOf(series: Float64Array, window: number): Increments {
  const periods = series.length;
  const scale = largestMagnitude(series) || 1;
  const values = series.map((value) => value / scale);
  const [head, tail, headMeans, tailMeans] = indices(4).map(() => new Float64Array(periods));
  for (let block = 0; block < periods; block += window) {
    const count = Math.min(window, periods - block);
    accumulate(values, [block, count, 1], head, headMeans);
    accumulate(values, [block + count - 1, count, -1], tail, tailMeans);
  }
  const join = new Float64Array(periods - window + 1).map((_, t) => {
    const inHead = t % window;
    if (inHead === 0) return 0;
    return (tailMeans[t] - headMeans[t + window - 1]) * Math.sqrt((inHead * (window - inHead)) / window);
  });
  const increments = { head, tail, join, inverseLength: new Float64Array(join.length) };
  windowProducts(increments, increments, window, increments.inverseLength);
  increments.inverseLength.forEach((squares, t, all) => {
    all[t] = squares > window * (CONSTANT_SERIES * tailMeans[t]) ** 2 ? 1 / Math.sqrt(squares) : NaN;
  });
  return increments;
}

/** NaN stands for a pair that has no usable window, and for a skipped window in a path. */
export interface RollingRanges {
  readonly minimum: Matrix;
  readonly maximum: Matrix;
  /** Of each pair's last usable window. */
  readonly latest: Matrix;
  readonly pathOf: (pair: Pair) => Float64Array;
  /** The assets that are missing or constant in some window. */
  readonly skipped: readonly number[];
}

export function rollingRanges(returns: Matrix, window: number): RollingRanges {
  const n = returns.rows;
  const assets = indices(n).map((i) => incrementsOf(returns.row(i), window));
  const sums = new Float64Array(returns.columns - window + 1);
  const [minimum, maximum, latest] = indices(3).map(() => Matrix.identity(n));

  assets.forEach((x, i) => {
    for (let j = 0; j < i; j++) {
      const y = assets[j];
      windowProducts(x, y, window, sums);
      let [lowest, highest, last] = [Infinity, -Infinity, NaN];
      for (let t = 0; t < sums.length; t++) {
        const correlation = sums[t] * x.inverseLength[t] * y.inverseLength[t];
        if (Number.isNaN(correlation)) continue;
        if (correlation < lowest) lowest = correlation;
        if (correlation > highest) highest = correlation;
        last = correlation;
      }
      minimum.setPair(i, j, Number.isNaN(last) ? NaN : clampCorrelation(lowest));
      maximum.setPair(i, j, Number.isNaN(last) ? NaN : clampCorrelation(highest));
      latest.setPair(i, j, clampCorrelation(last));
    }
  });

  const pathOf = (pair: Pair): Float64Array => {
    const [x, y] = [assets[Math.max(...pair)], assets[Math.min(...pair)]];
    windowProducts(x, y, window, sums);
    return sums.map((products, t) => clampCorrelation(products * x.inverseLength[t] * y.inverseLength[t]));
  };
  const skipped = indices(n).filter((i) => assets[i].inverseLength.includes(NaN));
  return { minimum, maximum, latest, pathOf, skipped };
}
