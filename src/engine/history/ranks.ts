/** Rank correlations of returns without gaps, each converted to the correlation of the normal copula that has it. */
import { correlationsFrom } from '../correlation/entries.ts';
import { cosines, deviationsOf, standardize, type Estimate } from '../correlation/estimation.ts';
import { Matrix } from '../linalg/matrix.ts';
import { indices } from '../linalg/vector.ts';

interface Ranking {
  /** By period: how many values are smaller. */
  readonly below: Int32Array;
  /** By that count: how many periods have it. */
  readonly ties: Int32Array;
}

function rank(values: Float64Array): Ranking {
  const sorted = values.toSorted();
  const [below, ties] = [new Int32Array(values.length), new Int32Array(values.length)];
  for (let t = 0; t < values.length; t++) {
    // A binary search without branches, which the processor could not predict.
    let low = 0;
    for (let width = values.length; width > 1; width -= width >> 1)
      low += (width >> 1) & -Number(sorted[low + (width >> 1) - 1] < values[t]);
    below[t] = low;
    ties[low]++;
  }
  return { below, ties };
}

function converted(returns: Matrix, rankCorrelations: Matrix, convert: (value: number) => number): Estimate {
  const correlations = correlationsFrom(returns.rows, (i, j) => {
    const value = rankCorrelations.get(i, j);
    return Math.abs(value) === 1 ? value : convert(value);
  });
  return { correlations, deviations: deviationsOf(returns), rankCorrelations };
}

/** Pearson's correlation of the average ranks. */
export function spearman(returns: Matrix): Estimate {
  const ranks = new Matrix(returns.rows, returns.columns);
  for (let i = 0; i < returns.rows; i++) {
    const { below, ties } = rank(returns.row(i));
    const row = ranks.row(i);
    for (let t = 0; t < row.length; t++) row[t] = below[t] + (ties[below[t]] + 1) / 2;
  }
  const rho = cosines(standardize(ranks).standardized);
  return converted(returns, rho, (value) => 2 * Math.sin((Math.PI * value) / 6));
}

interface Ordering {
  readonly below: Int32Array;
  /** The periods, from the smallest value up. */
  readonly order: Int32Array;
  readonly tiedPairs: number;
}

const pairsAmong = (count: number): number => (count * (count - 1)) / 2;

function orderingOf(values: Float64Array): Ordering {
  const { below, ties } = rank(values);
  const [order, taken] = [new Int32Array(values.length), new Int32Array(values.length)];
  below.forEach((start, t) => (order[start + taken[start]++] = t));
  return { below, order, tiedPairs: ties.reduce((total, count) => total + pairsAmong(count), 0) };
}

/**
 * Writes the place of each period in the order of x, where ties in x go by y. The periods come in the order of y,
 * where ties in y go by x, so that no tied pair is out of order. Gives the number of pairs that are tied in both.
 */
function interleave(x: Ordering, y: Ordering, places: Int32Array, taken: Int32Array): number {
  const periods = places.length;
  let tiedInBoth = 0;
  if (y.tiedPairs === 0) {
    for (let at = 0; at < periods; at++) places[at] = x.below[y.order[at]];
  } else {
    taken.fill(0);
    for (let at = 0; at < periods; at++) {
      const start = y.below[x.order[at]];
      places[start + taken[start]++] = x.below[x.order[at]];
    }
    for (let at = 1, streak = 0; at < periods; at++) {
      streak = places[at] === places[at - 1] && y.below[y.order[at]] < at ? streak + 1 : 0;
      tiedInBoth += streak;
    }
  }
  if (x.tiedPairs > 0) {
    taken.fill(0);
    for (let at = 0; at < periods; at++) places[at] += taken[places[at]]++;
  }
  return tiedInBoth;
}

function bitCount(word: number): number {
  const twos = word - ((word >>> 1) & 0x55555555);
  const fours = (twos & 0x33333333) + ((twos >>> 2) & 0x33333333);
  return Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/**
 * Counts the pairs that are out of order in a permutation, in O(T log T). The values seen so far are bits in words
 * of 32, under a binary tree whose nodes count those in their right halves.
 */
function inversionCounter(length: number): (permutation: Int32Array) => number {
  const leaves = 2 ** Math.ceil(Math.log2(Math.ceil(length / 32)));
  const tree = new Int32Array(2 * leaves);
  return (permutation) => {
    tree.fill(0);
    let inversions = 0;
    for (let at = 0; at < length; at++) {
      const value = permutation[at];
      let node = leaves + (value >> 5);
      let larger = bitCount((tree[node] >>> (value & 31)) | 0);
      tree[node] |= 1 << (value & 31);
      for (; node > 1; node >>= 1) {
        const count = tree[node >> 1];
        larger += count & ((node & 1) - 1);
        tree[node >> 1] = count + (node & 1);
      }
      inversions += larger;
    }
    return inversions;
  };
}

/** Tau-b, after Knight (1966): in the order of one series, the discordant pairs are the inversions of the other. */
export function kendall(returns: Matrix): Estimate {
  const periods = returns.columns;
  const orderings = indices(returns.rows).map((i) => orderingOf(returns.row(i)));
  const countInversions = inversionCounter(periods);
  const [places, taken] = [new Int32Array(periods), new Int32Array(periods)];
  const all = pairsAmong(periods);

  const tau = correlationsFrom(returns.rows, (i, j) => {
    const [x, y] = [orderings[i], orderings[j]];
    if (x.tiedPairs === all || y.tiedPairs === all) return 0;
    const untied = all - x.tiedPairs - y.tiedPairs + interleave(x, y, places, taken);
    return (untied - 2 * countInversions(places)) / Math.sqrt((all - x.tiedPairs) * (all - y.tiedPairs));
  });
  return converted(returns, tau, (value) => Math.sin((Math.PI * value) / 2));
}
