/** A book's own profits. They need no matrix, and so can check one. */
import type { Matrix } from '../linalg/matrix.ts';
import { dot, indices, sum, vector, zeros } from '../linalg/vector.ts';
import { alignHistory, sharedPeriods, type History } from './history.ts';

export interface Profits extends Pick<History, 'dates' | 'positions'> {
  readonly profits: Float64Array;
  /** How many of the history's periods one of these spans, on average. */
  readonly span: number;
}

function weighted(returns: Matrix, weights: Float64Array): Float64Array {
  const profits = zeros(returns.columns);
  for (let i = 0; i < returns.rows; i++) {
    const row = returns.row(i);
    const weight = weights[i];
    if (weight !== 0) for (let t = 0; t < row.length; t++) profits[t] += weight * row[t];
  }
  return profits;
}

/** Of today's weights, between the dates that the held assets share. */
export function bookProfits(history: History, weights: Float64Array): Profits {
  const profits = weighted(history.returns, weights);
  if (!profits.includes(NaN)) return { profits, dates: history.dates, positions: history.positions, span: 1 };
  const held = indices(weights.length).filter((i) => weights[i] !== 0);
  const periods = sharedPeriods(history, held);
  const { returns, dates, positions } = alignHistory(history, held);
  const span = history.source ? (periods[periods.length - 1] - periods[0]) / (periods.length - 1) : 1;
  return { profits: weighted(returns, weights), dates, positions, span };
}

/** The variance ratio compares sums over this many periods with single ones. */
const HORIZON = 5;

/**
 * How many times the variance of longer periods is what single ones imply, and its z-score, which holds under changing
 * volatility (Lo and MacKinlay 1988).
 */
export function varianceRatio(profits: Float64Array): { ratio: number; z: number } {
  const mean = sum(profits) / profits.length;
  const centred = vector(profits.length, (t) => profits[t] - mean);
  const squares = centred.map((each) => each * each);
  const total = sum(squares);
  const lagged = (values: Float64Array, lag: number): number => dot(values.subarray(lag), values);
  let [excess, variance] = [0, 0];
  for (let lag = 1; lag < HORIZON; lag++) {
    const weight = 2 * (1 - lag / HORIZON);
    excess += (weight * lagged(centred, lag)) / total;
    variance += (weight ** 2 * lagged(squares, lag)) / total ** 2;
  }
  return { ratio: 1 + excess, z: excess / Math.sqrt(variance) };
}
