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
 * Counts the pairs that are out of order in a permutation, in T log T steps. The values seen so far are held in a binary
 * tree: a leaf has 32 of them as bits, and a node counts those under its upper child.
 */
export function countInversions(permutation: Int32Array): number {
  const leaves = 1 << (32 - Math.clz32((permutation.length - 1) >> 5));
  const tree = new Int32Array(2 * leaves);
  let inversions = 0;
  for (let at = 0; at < permutation.length; at++) {
    const value = permutation[at];
    let node = leaves + (value >> 5);
    const seen = tree[node];
    let larger = bitCount(seen & (-1 << value));
    tree[node] = seen | (1 << value);
    for (; node > 1; node >>= 1) {
      const isUpper = node & 1;
      const upper = tree[node >> 1];
      larger = (larger + (upper & (isUpper - 1))) | 0;
      tree[node >> 1] = upper + isUpper;
    }
    inversions += larger;
  }
  return inversions;
}
