/**
 * The correlations of a past period. With p the assets that traded then and W their matrix, the others follow by
 * today's regression B on p: the result is C + B(W - Cₚₚ)Bᵀ at a unit diagonal. It is always valid, and equals W on p.
 */
import { median } from 'd3-array';
import { message } from '../../messages/message.ts';
import { correlationsFrom, withBlock } from '../correlation/entries.ts';
import { deviationsOf } from '../history/estimation.ts';
import { frobeniusDistance } from '../correlation/measures.ts';
import { PairSet } from '../correlation/pair-set.ts';
import { regressOn } from '../correlation/regression.ts';
import { smallestEigenvalue } from '../correlation/spectrum.ts';
import { estimateFrom } from '../history/estimators.ts';
import { historyOfReturns, sliceHistory, type History } from '../history/history.ts';
import { withoutRounding } from '../history/steady.ts';
import { compose, eigen, gram, multiply } from '../linalg/kernels.ts';
import { Matrix } from '../linalg/matrix.ts';
import { complement, indices, vector } from '../linalg/vector.ts';
import { nearestCorrelation } from '../nearest/nearest.ts';
import { ZERO_EIGENVALUE } from '../tolerances.ts';
import type { Stressed } from './stressed.ts';

/** An asset with returns in a smaller share of the periods than this is proxied. */
export const LEAST_COVERAGE = 0.9;

/** The estimate's own noise is far larger than this share of a repair's distance. */
const REPAIR_GAP = 1e-3;

export interface PastPeriod extends Stressed {
  /** Over one period; NaN for an asset that was proxied. */
  readonly deviations: Float64Array;
  /** The regression of the proxied assets on the others under this matrix, in standard deviations. */
  readonly slopes?: Matrix;
}

/** The assets that have a return in enough of `periods`. */
export function presentIn(returns: Matrix, periods: readonly number[]): number[] {
  return indices(returns.rows).filter((i) => {
    const count = periods.reduce((total, t) => total + (Number.isNaN(returns.get(i, t)) ? 0 : 1), 0);
    return count / periods.length >= LEAST_COVERAGE;
  });
}

/** Pairs that are estimated over different periods can disagree. Those of two series without gaps never do, and stay. */
function reconciled(estimate: Matrix, returns: Matrix): Stressed {
  if (smallestEigenvalue(estimate) >= -ZERO_EIGENVALUE / 10) return { matrix: estimate, notices: [] };
  const gapless = indices(returns.rows).filter((i) => !returns.row(i).includes(NaN));
  const fixed = new PairSet(estimate.rows, [{ group: gapless }]);
  const { matrix } = nearestCorrelation(estimate, { fixed, minEigenvalue: 0, relativeGap: REPAIR_GAP });
  return { matrix, notices: [message('period-repaired', { distance: frobeniusDistance(estimate, matrix) })] };
}

/** Built from square roots, so that no rounding in B can make it invalid. */
export function withProxies(
  baseline: Matrix,
  present: readonly number[],
  then: Matrix,
): Pick<PastPeriod, 'matrix' | 'slopes'> {
  const n = baseline.rows;
  if (present.length === n) return { matrix: then };
  const { others, slopes, residual } = regressOn(baseline, present);
  const [spanned, left] = [eigen(then), eigen(residual)];
  const root = spanned.vectors.scaleRows(spanned.values.map((value) => Math.sqrt(Math.max(0, value))));
  const loadings = multiply(slopes, root, 'ABt');
  const across = multiply(loadings, root);
  const unexplained = compose(
    left.values.map((value) => Math.max(0, value)),
    left.vectors,
  );
  const among = gram(loadings).plusScaled(1, unexplained);

  const covariances = Matrix.identity(n);
  others.forEach((i, a) => {
    present.forEach((j, b) => covariances.setPair(i, j, across.get(a, b)));
    others.forEach((j, b) => covariances.set(i, j, among.get(a, b)));
  });
  const deviations = vector(n, (i) => Math.sqrt(covariances.get(i, i)) || 1);
  const proxied = correlationsFrom(n, (i, j) => covariances.get(i, j) / (deviations[i] * deviations[j]));
  return {
    matrix: withBlock(proxied, present, (a, b) => then.get(a, b)),
    slopes: slopes.map((slope, a) => slope / deviations[others[a]]),
  };
}

/**
 * The correlations are those of `periods`, which ascend, and the deviations those of every move from the first of them
 * to the last. `present` is what `presentIn` gives, and is not empty.
 */
export function pastPeriod(
  baseline: Matrix,
  history: History,
  periods: readonly number[],
  present: readonly number[],
): PastPeriod {
  const start = periods[0];
  const span = withoutRounding(sliceHistory(history, start, periods[periods.length - 1] + 1, present));
  const returns = span.returns.select(
    indices(present.length),
    periods.map((t) => t - start),
  );
  // A pair is unknown where one of the two stands still whenever both have a return.
  const estimate = estimateFrom(historyOfReturns(returns)).correlations.map((value) => value || 0);
  const { matrix, notices } = reconciled(estimate, returns);
  const deviations = vector(baseline.rows, () => NaN);
  deviationsOf(span.carried).forEach((deviation, a) => (deviations[present[a]] = deviation));
  return { ...withProxies(baseline, present, matrix), deviations, notices };
}

/** Fills each NaN in `then`: that asset's volatility moves from today's by the median ratio of the others'. */
export function withProxiedVolatilities(then: Float64Array, today: Float64Array): Float64Array {
  const ratio = median(then.map((volatility, i) => volatility / today[i]).filter(Number.isFinite)) ?? 1;
  return then.map((volatility, i) => (Number.isNaN(volatility) ? ratio * today[i] : volatility));
}

/** Every asset's move in each period of `span`. A proxied one follows the others, at the period's `volatilities`. */
export function movesIn(
  span: History,
  { deviations, slopes }: PastPeriod,
  volatilities: Float64Array,
): Matrix {
  const moves = span.carried.map((move) => move || 0);
  if (!slopes) return moves;
  const present = indices(moves.rows).filter((i) => !Number.isNaN(deviations[i]));
  const proxied = complement(present, moves.rows);
  const betas = slopes.map(
    (slope, a, b) =>
      volatilities[present[b]] && (slope * volatilities[proxied[a]]) / volatilities[present[b]],
  );
  const followed = multiply(betas, moves.select(present, indices(moves.columns)));
  proxied.forEach((i, a) => moves.row(i).set(followed.row(a)));
  return moves;
}
