/** Rank correlations of returns without gaps, each converted to the correlation of the normal copula that has it. */
import { correlationsFrom } from '../correlation/entries.ts';
import { cosines, deviationsOf, standardize, type Estimate } from './estimation.ts';
import { Matrix } from '../linalg/matrix.ts';
import { indices } from '../linalg/vector.ts';
import { countInversions, sortedOrder } from './ordering.ts';

interface Ranking {
  /** The periods, from the smallest value up. */
  readonly order: Int32Array;
  /** By period: how many values are smaller. */
  readonly below: Int32Array;
  /** By that count: how many periods have it. */
  readonly ties: Int32Array;
  readonly tiedPairs: number;
}

function rank(values: Float64Array): Ranking {
  const order = sortedOrder(values);
  const [below, ties] = [new Int32Array(values.length), new Int32Array(values.length)];
  let tiedPairs = 0;
  for (let at = 0, start = 0; at < order.length; at++) {
    if (values[order[at]] !== values[order[start]]) start = at;
    below[order[at]] = start;
    tiedPairs += ties[start]++;
  }
  return { order, below, ties, tiedPairs };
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

/**
 * Writes the place of each period in the order of x, where ties in x go by y. The periods come in the order of y,
 * where ties in y go by x, so that no tied pair is out of order. Gives the number of pairs that are tied in both.
 */
function interleave(x: Ranking, y: Ranking, places: Int32Array, taken: Int32Array): number {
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

/** Tau-b, after Knight (1966): in the order of one series, the discordant pairs are the inversions of the other. */
export function kendall(returns: Matrix): Estimate {
  const periods = returns.columns;
  const rankings = indices(returns.rows).map((i) => rank(returns.row(i)));
  const [places, taken] = [new Int32Array(periods), new Int32Array(periods)];
  const all = (periods * (periods - 1)) / 2;

  const tau = correlationsFrom(returns.rows, (i, j) => {
    const [x, y] = [rankings[i], rankings[j]];
    if (x.tiedPairs === all || y.tiedPairs === all) return 0;
    const untied = all - x.tiedPairs - y.tiedPairs + interleave(x, y, places, taken);
    return (untied - 2 * countInversions(places)) / Math.sqrt((all - x.tiedPairs) * (all - y.tiedPairs));
  });
  return converted(returns, tau, (value) => Math.sin((Math.PI * value) / 2));
}
