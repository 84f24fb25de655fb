/** Sorting and counting for rank correlations, without the unpredictable branches that would take most of their time. */

const DIGIT_BITS = 11;
const DIGITS = 1 << DIGIT_BITS;

/** The periods by the single-precision part of their values: a radix sort on its bits. */
function roughOrder(rough: Float32Array): Int32Array {
  const keys = new Int32Array(rough.buffer.slice(0));
  let [order, spare] = [new Int32Array(keys.length), new Int32Array(keys.length)];
  for (let t = 0; t < keys.length; t++) {
    // Negative numbers then come first, and in reverse.
    keys[t] ^= (keys[t] >> 31) | 0x80000000;
    order[t] = t;
  }
  const starts = new Int32Array(DIGITS + 1);
  for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
    starts.fill(0);
    for (let t = 0; t < keys.length; t++) starts[((keys[t] >>> shift) & (DIGITS - 1)) + 1]++;
    for (let digit = 1; digit < DIGITS; digit++) starts[digit] += starts[digit - 1];
    for (let at = 0; at < keys.length; at++)
      spare[starts[(keys[order[at]] >>> shift) & (DIGITS - 1)]++] = order[at];
    [order, spare] = [spare, order];
  }
  return order;
}

/** The periods, from the smallest value up. */
export function sortedOrder(values: Float64Array): Int32Array {
  const rough = new Float32Array(values);
  const order = roughOrder(rough);
  for (let start = 0, end = 1; start < order.length; start = end++) {
    while (end < order.length && rough[order[end]] === rough[order[start]]) end++;
    if (end - start > 1) order.subarray(start, end).sort((s, t) => values[s] - values[t]);
  }
  return order;
}

function bitCount(word: number): number {
  const twos = (word - ((word >>> 1) & 0x55555555)) | 0;
  const fours = (twos & 0x33333333) + ((twos >>> 2) & 0x33333333);
  return Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/**
 * Counts the pairs that are out of order in a permutation, 32 at a time, with sets held as bits. It takes
 * T + (T/32)² steps, which for any history of daily returns is quicker than the T log T of a merge sort.
 * `inverse` is room to work in, as long as the permutation.
 */
export function countInversions(permutation: Int32Array, inverse: Int32Array): number {
  const { length } = permutation;
  const words = (length + 31) >> 5;
  const seen = new Int32Array(words);
  const inWord = new Int32Array(words);
  const above = new Int32Array(words);
  let inversions = 0;
  // Each block of 32 places against all the blocks before it.
  for (let start = 0; start < length; start += 32) {
    const end = Math.min(start + 32, length);
    let larger = 0;
    for (let at = start; at < end; at++) {
      const value = permutation[at];
      larger = (larger + above[value >> 5] + bitCount(seen[value >> 5] & (-1 << value))) | 0;
    }
    inversions += larger;
    for (let at = start; at < end; at++) {
      const value = permutation[at];
      seen[value >> 5] |= 1 << value;
      inWord[value >> 5]++;
      inverse[value] = at;
    }
    for (let word = words - 1, total = 0; word > 0; word--)
      above[word - 1] = total = (total + inWord[word]) | 0;
  }
  // Within each block: from the smallest value up, the later places that are taken already.
  seen.fill(0);
  let within = 0;
  for (let value = 0; value < length; value++) {
    const at = inverse[value];
    const taken = seen[at >> 5];
    within = (within + bitCount(taken & (-1 << at))) | 0;
    seen[at >> 5] = taken | (1 << at);
  }
  return inversions + within;
}
