import { zeros } from '../linalg/vector.ts';

/**
 * The sum of every run of `length` values, in which a value counts `decay` times as much as the next. Each run is the
 * end of one block and the start of the next, so nothing is added and taken out again, and an outlier leaves no trace.
 */
export function slidingSums(values: Float64Array, length: number, decay = 1): Float64Array {
  const sums = zeros(values.length - length + 1);
  for (let block = 0; block < sums.length; block += length) {
    const last = block + length - 1;
    for (let t = last, total = 0, weight = 1; t >= block; t--, weight *= decay) {
      total += weight * values[t];
      if (t < sums.length) sums[t] = total;
    }
    for (let t = block + 1, total = 0, weight = decay; t <= last && t < sums.length; t++, weight *= decay) {
      total = decay * total + values[t + length - 1];
      sums[t] = weight * sums[t] + total;
    }
  }
  return sums;
}
