/** Pearson correlations from returns. With gaps, each pair uses the periods that it shares, as R and pandas do. */
import { gram, multiply } from '../linalg/kernels.ts';
import { Matrix } from '../linalg/matrix.ts';
import { indices, vector } from '../linalg/vector.ts';
import { pairLabel, Refusal, type Notice, type Pair } from '../notices.ts';
import { CONSTANT_SERIES } from '../tolerances.ts';
import { correlationsFrom } from './entries.ts';
import { centre, standardDeviation, type Centred } from './series.ts';

/** Where taking out a pair's own means leaves less than this share of the squares, the pair is computed afresh. */
const CANCELLATION = 1e-3;

/** A correlation from fewer shared periods than this is mostly noise. */
const FEW_PERIODS = 10;

export interface Estimate {
  /** With gaps in the data this need not be positive semi-definite. */
  readonly correlations: Matrix;
  /** Sample standard deviations, per period. */
  readonly deviations: Float64Array;
  readonly notices: readonly Notice[];
}

function isConstant({ sumOfSquares, count }: Centred): boolean {
  return sumOfSquares <= count * CONSTANT_SERIES ** 2;
}

function requireMovement(series: Centred, asset: number): void {
  if (series.count >= 2 && !isConstant(series)) return;
  const cause = series.count < 2 ? 'has fewer than 2 returns' : 'is constant: its returns never vary';
  throw new Refusal(
    'invalid-request',
    (label) =>
      `The series of ${label(asset)} ${cause}, so it has no correlations. Leave it out, or send a longer history.`,
    { places: [[asset]] },
  );
}

function sharedPeriodCorrelation(returns: Matrix, pair: Pair): number {
  const shared = indices(returns.columns).filter((t) => pair.every((i) => !Number.isNaN(returns.get(i, t))));
  const refuse = (cause: string): Refusal =>
    new Refusal(
      'invalid-request',
      (label) =>
        `${label(pair[0])} and ${label(pair[1])} ${cause}, so they have no correlation. ` +
        'Leave one of them out, or send a history in which they overlap for longer.',
      { places: pair.map((asset) => [asset]) },
    );
  if (shared.length < 2) throw refuse(shared.length === 0 ? 'never overlap' : 'overlap in one period only');
  const [x, y] = pair.map((i) => centre(vector(shared.length, (t) => returns.get(i, shared[t]))));
  if (isConstant(x) || isConstant(y)) throw refuse('overlap only while one of them is constant');
  const products = x.deviations.reduce((total, value, t) => total + value * y.deviations[t], 0);
  return products / Math.sqrt(x.sumOfSquares * y.sumOfSquares);
}

/** Every pair's sums over its shared periods come from four matrix products. */
function pairwise(returns: Matrix, standardized: Matrix): Omit<Estimate, 'deviations'> {
  const present = returns.map((value) => (Number.isNaN(value) ? 0 : 1));
  const counts = gram(present);
  const products = gram(standardized);
  const sums = multiply(standardized, present, 'ABt');
  const squares = multiply(standardized.squared(), present, 'ABt');
  let thinnest: Pair = [0, 0];

  const correlations = correlationsFrom(returns.rows, (i, j) => {
    const count = counts.get(i, j);
    if (count <= counts.get(...thinnest)) thinnest = [j, i];
    const first = squares.get(i, j) - sums.get(i, j) ** 2 / count;
    const second = squares.get(j, i) - sums.get(j, i) ** 2 / count;
    const isAccurate = first > CANCELLATION * squares.get(i, j) && second > CANCELLATION * squares.get(j, i);
    if (!isAccurate) return sharedPeriodCorrelation(returns, [j, i]);
    return (products.get(i, j) - (sums.get(i, j) * sums.get(j, i)) / count) / Math.sqrt(first * second);
  });

  const fewest = counts.get(...thinnest);
  const notice: Notice = {
    code: 'missing-values',
    wording: (label) =>
      `The history has gaps, so each pair uses the periods that it shares: as few as ${fewest} of ${returns.columns}, ` +
      `for ${pairLabel(label, thinnest)}${fewest < FEW_PERIODS ? ', which is too few to rely on' : ''}. ` +
      'Set missing to "complete" to use the same periods for all.',
  };
  return { correlations, notices: [notice] };
}

export function estimateCorrelations(returns: Matrix): Estimate {
  const standardized = new Matrix(returns.rows, returns.columns);
  let hasGaps = false;
  const deviations = vector(returns.rows, (i) => {
    const series = centre(returns.row(i));
    requireMovement(series, i);
    hasGaps ||= series.count < returns.columns;
    const length = Math.sqrt(series.sumOfSquares);
    standardized.row(i).set(series.deviations.map((value) => (Number.isNaN(value) ? 0 : value / length)));
    return standardDeviation(series);
  });
  if (hasGaps) return { ...pairwise(returns, standardized), deviations };
  const products = gram(standardized);
  return {
    correlations: correlationsFrom(returns.rows, (i, j) => products.get(i, j)),
    deviations,
    notices: [],
  };
}

/** Covariances of returns without gaps, divided by the number of periods. */
export function populationCovariance(returns: Matrix): Matrix {
  const rows = indices(returns.rows).map((i) => {
    const { deviations, scale } = centre(returns.row(i));
    return deviations.map((value) => value * scale);
  });
  return gram(Matrix.fromRows(rows)).map((products) => products / returns.columns);
}
