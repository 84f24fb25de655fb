/** Exponentially weighted moments of returns without gaps: weights decay^(T - t) that sum to 1, around the plain mean. */
import { covarianceFrom } from '../correlation/covariance.ts';
import { cosines, standardize, type Estimate } from './estimation.ts';
import type { Matrix } from '../linalg/matrix.ts';
import { norm, sum, vector } from '../linalg/vector.ts';

/** Smaller weights count for nothing, and their products would be subnormal, which processors multiply slowly. */
const SMALLEST_WEIGHT = 1e-200;

export function ewma(returns: Matrix, decay: number): Estimate {
  const periods = returns.columns;
  const weights = vector(periods, (t) => decay ** (periods - 1 - t));
  const total = sum(weights);
  const roots = weights.map((weight) => (weight < SMALLEST_WEIGHT ? 0 : Math.sqrt(weight / total)));
  const { standardized, deviations } = standardize(returns);
  const weighted = deviations.map((deviation, i) => {
    const row = standardized.row(i);
    for (let t = 0; t < periods; t++) row[t] *= roots[t];
    const length = norm(row);
    if (length > 0) for (let t = 0; t < periods; t++) row[t] /= length;
    return deviation * Math.sqrt(periods - 1) * length;
  });
  return { correlations: cosines(standardized), deviations: weighted };
}

export function ewmaCovariance(returns: Matrix, decay: number): Matrix {
  const { correlations, deviations } = ewma(returns, decay);
  return covarianceFrom(correlations, deviations);
}
