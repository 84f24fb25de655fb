/** Returns that carry a stressed matrix, for a portfolio that has to be priced in full. One row per asset. */
import { attempted, Refusal } from '../../messages/message.ts';
import { choleskyFactor } from '../correlation/decomposition.ts';
import { cosines, standardize } from '../history/estimation.ts';
import { sortedOrder } from '../history/ordering.ts';
import { measureDeparture, type Departure } from '../correlation/departure.ts';
import { splitAt } from '../correlation/spectrum.ts';
import { cholesky, eigen, gram, multiply, solveTriangular } from '../linalg/kernels.ts';
import { Matrix } from '../linalg/matrix.ts';
import { indices, sum } from '../linalg/vector.ts';
import { ZERO_EIGENVALUE } from '../tolerances.ts';
import { noiseSource, type Draws } from './noise.ts';

/** Gram-Schmidt on the rows, twice, which is enough for working precision. */
function orthonormalised(rows: Matrix): Matrix | null {
  let columns = rows.transpose();
  for (let pass = 0; pass < 2; pass++) {
    const factor = cholesky(gram(columns, 'AtA'));
    if (!factor) return null;
    columns = solveTriangular(factor, columns);
  }
  return columns.transpose();
}

/**
 * Of all the series with the products X, the nearest to the rows Z of unit length. With X = FFᵀ it is FQ, where Q is the
 * orthonormal factor of FᵀZ. That is AZ for A = R^-½(R^½XR^½)^½R^-½ and R = ZZᵀ, but it meets X however near R is to
 * singular, and needs Z to vary only where X does.
 */
function nearestWithProducts(standardized: Matrix, products: Matrix): Matrix | null {
  const { values, vectors } = splitAt(eigen(products), ZERO_EIGENVALUE).above;
  const along = multiply(vectors, standardized);
  if (!cholesky(gram(along), -ZERO_EIGENVALUE)) return null;
  const roots = values.map(Math.sqrt);
  const overlap = along.scaleRows(roots);
  // The longest rows come first, so that the shortest take the rounding.
  const order = indices(values.length);
  const turn = eigen(gram(overlap)).vectors.select(order.toReversed(), order);
  const directions = orthonormalised(multiply(turn, overlap));
  return directions && multiply(multiply(turn, vectors.scaleRows(roots)), directions, 'AtB');
}

/** `returns` has no gaps. The result has their means, and exactly these sample correlations and deviations. */
export function transformReturns(returns: Matrix, correlations: Matrix, deviations: Float64Array): Matrix {
  const periods = returns.columns;
  const moving = indices(returns.rows).filter((i) => deviations[i] > 0);
  const { standardized } = standardize(returns.select(moving, indices(periods)));
  const mapped = nearestWithProducts(standardized, correlations.select(moving));
  if (!mapped) throw Refusal.of('singular-baseline/narrow-sample', { periods, series: moving.length });

  const result = new Matrix(returns.rows, periods);
  for (let i = 0; i < returns.rows; i++) result.row(i).fill(sum(returns.row(i)) / periods);
  moving.forEach((i, a) => {
    const [row, length] = [result.row(i), deviations[i] * Math.sqrt(periods - 1)];
    for (let t = 0; t < periods; t++) row[t] += length * mapped.get(a, t);
  });
  return result;
}

/** Each round costs about as much as `transformReturns`. Real returns stop improving within ten or twenty. */
const MOST_ROUNDS = 30;

/** A round that takes less than this share off the miss is the last. */
const LEAST_GAIN = 0.01;

/** Each row's values, which are sorted, in the order of the ranks of that row of `pattern`. */
function inOrderOf(pattern: Matrix, sorted: readonly Float64Array[]): Matrix {
  const result = new Matrix(pattern.rows, pattern.columns);
  sorted.forEach((values, i) =>
    sortedOrder(pattern.row(i)).forEach((t, rank) => result.set(i, t, values[rank])),
  );
  return result;
}

/**
 * Iman and Conover's (1982) step, repeated: each series keeps its values, and takes their order in time from the nearest
 * returns that have the correlations. `departure` is what the result's own correlations still miss them by.
 */
export function reorderReturns(
  returns: Matrix,
  correlations: Matrix,
): { returns: Matrix; departure: Departure } {
  const { deviations } = standardize(returns);
  // A series that never moves has no correlations to miss.
  const wanted = correlations.map((value, i, j) => (i === j || (deviations[i] && deviations[j]) ? value : 0));
  const sorted = indices(returns.rows).map((i) => returns.row(i).toSorted());
  const measured = (series: Matrix): ReturnType<typeof reorderReturns> => ({
    returns: series,
    departure: measureDeparture(cosines(standardize(series).standardized), wanted),
  });
  let best = measured(returns);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const pattern = attempted(() => transformReturns(best.returns, wanted, deviations));
    if (pattern instanceof Refusal) {
      if (round === 0) throw pattern;
      break;
    }
    const next = measured(inOrderOf(pattern, sorted));
    const gain = 1 - next.departure.frobenius / best.departure.frobenius;
    if (gain > 0) best = next;
    if (!(gain > LEAST_GAIN)) break;
  }
  return best;
}

const BLOCK_NUMBERS = 2 ** 17;

/** With a mean of zero. The same seed gives the same noise under every scenario, and more draws only add to the end. */
export function drawReturns(correlations: Matrix, deviations: Float64Array, options: Draws): Matrix {
  const [size, { draws }] = [deviations.length, options];
  const factor = choleskyFactor(correlations).scaleRows(deviations);
  const nextNoise = noiseSource(size, options);
  const result = new Matrix(size, draws);
  // In blocks, so that only the result is ever held whole.
  const block = Math.max(size, Math.ceil(BLOCK_NUMBERS / size));
  for (let first = 0; first < draws; first += block) {
    const count = Math.min(block, draws - first);
    const part = multiply(factor, new Matrix(count, size, nextNoise(count)), 'ABt');
    for (let i = 0; i < size; i++) result.row(i).set(part.row(i), first);
  }
  return result;
}
