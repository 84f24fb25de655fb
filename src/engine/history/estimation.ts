/** Pearson correlations from returns. With gaps, each pair uses the periods that it shares, as R and pandas do. */
import { Refusal, type Pair } from '../../messages/message.ts';
import { gram, multiply } from '../linalg/kernels.ts';
import { Matrix } from '../linalg/matrix.ts';
import { indices, vector } from '../linalg/vector.ts';
import { CONSTANT_SERIES } from '../tolerances.ts';
import { correlationsFrom } from '../correlation/entries.ts';
import { centre, standardDeviation, type Centred } from './series.ts';

/** Where taking out a pair's own means leaves less than this share of the squares, the pair is computed afresh. */
const CANCELLATION = 1e-3;

export interface Estimate {
  /** NaN for a pair that the returns say nothing of. From gaps or from ranks, it need not be positive semi-definite. */
  readonly correlations: Matrix;
  /** Standard deviations per period: 0 for a series that never varies, NaN for one of fewer than 2 returns. */
  readonly deviations: Float64Array;
  /** Where there are gaps: how many periods each pair shares. */
  readonly counts?: Matrix;
  readonly shrinkage?: number;
  readonly rankCorrelations?: Matrix;
}

function isConstant({ sumOfSquares, count }: Centred): boolean {
  return sumOfSquares <= count * CONSTANT_SERIES ** 2;
}

function sampleDeviation(series: Centred): number {
  if (series.count < 2) return NaN;
  return isConstant(series) ? 0 : standardDeviation(series);
}

export function deviationOf(returns: Float64Array): number {
  return sampleDeviation(centre(returns));
}

export function deviationsOf(returns: Matrix): Float64Array {
  return vector(returns.rows, (i) => deviationOf(returns.row(i)));
}

function divide(values: Float64Array, divisor: number): void {
  for (let t = 0; t < values.length; t++) values[t] = values[t] / divisor || 0;
}

/** Each series less its mean, at unit length. Gaps are 0, and so is a series that never varies. */
export function standardize(returns: Matrix): { standardized: Matrix; deviations: Float64Array } {
  const standardized = new Matrix(returns.rows, returns.columns);
  const deviations = vector(returns.rows, (i) => {
    const row = standardized.row(i);
    const series = centre(returns.row(i), row);
    if (isConstant(series)) row.fill(0);
    else divide(row, Math.sqrt(series.sumOfSquares));
    return sampleDeviation(series);
  });
  return { standardized, deviations };
}

/** The correlations of standardised series. */
export function cosines(standardized: Matrix): Matrix {
  const products = gram(standardized);
  return correlationsFrom(standardized.rows, (i, j) => products.get(i, j));
}

function sharedPeriodCorrelation(returns: Matrix, pair: Pair): number {
  const shared = indices(returns.columns).filter((t) => pair.every((i) => !Number.isNaN(returns.get(i, t))));
  const [x, y] = pair.map((i) => centre(vector(shared.length, (t) => returns.get(i, shared[t]))));
  if (isConstant(x) || isConstant(y)) return NaN;
  const products = x.deviations.reduce((total, value, t) => total + value * y.deviations[t], 0);
  return products / Math.sqrt(x.sumOfSquares * y.sumOfSquares);
}

/** Every pair's sums over its shared periods come from four matrix products. */
function pairwise(returns: Matrix, standardized: Matrix, deviations: Float64Array): Estimate {
  const present = returns.map((value) => (Number.isNaN(value) ? 0 : 1));
  const counts = gram(present);
  const products = gram(standardized);
  const sums = multiply(standardized, present, 'ABt');
  const squares = multiply(standardized.squared(), present, 'ABt');

  const correlations = correlationsFrom(returns.rows, (i, j) => {
    if (deviations[i] === 0 || deviations[j] === 0) return 0;
    const count = counts.get(i, j);
    if (count < 2) return NaN;
    const first = squares.get(i, j) - sums.get(i, j) ** 2 / count;
    const second = squares.get(j, i) - sums.get(j, i) ** 2 / count;
    const isAccurate = first > CANCELLATION * squares.get(i, j) && second > CANCELLATION * squares.get(j, i);
    return isAccurate
      ? (products.get(i, j) - (sums.get(i, j) * sums.get(j, i)) / count) / Math.sqrt(first * second)
      : sharedPeriodCorrelation(returns, [j, i]);
  });
  return { correlations, deviations, counts };
}

/** The deviations are those of `moves`: the same returns, but with those across gaps too. */
export function pearson(returns: Matrix, moves: Matrix = returns): Estimate {
  const { standardized, deviations } = standardize(returns);
  if (!returns.data.includes(NaN)) return { correlations: cosines(standardized), deviations };
  return pairwise(returns, standardized, moves === returns ? deviations : deviationsOf(moves));
}

/** For returns without gaps, where a series that never varies is refused. */
export function estimateCorrelations(returns: Matrix): Estimate {
  const estimate = pearson(returns);
  const constant = estimate.deviations.findIndex((deviation) => !(deviation > 0));
  if (constant < 0) return estimate;
  throw Refusal.of('invalid-request/constant-series', { assets: [constant] }, { places: [[constant]] });
}

/** Covariances of returns without gaps, divided by the number of periods. */
export function populationCovariance(returns: Matrix): Matrix {
  const rows = indices(returns.rows).map((i) => {
    const { deviations, scale } = centre(returns.row(i));
    return deviations.map((value) => value * scale);
  });
  return gram(Matrix.fromRows(rows)).map((products) => products / returns.columns);
}
