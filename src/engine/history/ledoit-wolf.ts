/**
 * Shrinkage toward constant correlation (Ledoit and Wolf 2004, "Honey, I shrunk the sample covariance matrix"), for
 * returns without gaps, with every moment divided by T. Series that never vary take no part.
 *
 * The intensity is (π - ρ)/(γT). The paper's π and ρ are sums over pairs and periods; summed over the assets first,
 * they cost O(nT).
 */
import { averageCorrelation, correlationsFrom } from '../correlation/entries.ts';
import { cosines, standardize, type Estimate } from './estimation.ts';
import type { Matrix } from '../linalg/matrix.ts';
import { clamp, dot, indices, largestMagnitude, zeros } from '../linalg/vector.ts';

/** `rows` have unit length, and `variances` are in any one unit. */
function intensity(rows: Matrix, variances: Float64Array, sample: Matrix, average: number): number {
  const periods = rows.columns;
  // By period, the sums over the assets of variance times the standardised return, its square and its cube.
  const [firsts, squares, cubes] = indices(3).map(() => zeros(periods));
  let ownFourths = 0;
  let [covarianceSquares, correlationSum, misfit] = [0, 0, 0];
  variances.forEach((variance, i) => {
    const row = rows.row(i);
    let fourths = 0;
    for (let t = 0; t < periods; t++) {
      const square = row[t] * row[t];
      firsts[t] += variance * row[t];
      squares[t] += variance * square;
      cubes[t] += variance * square * row[t];
      fourths += square * square;
    }
    ownFourths += variance ** 2 * fourths;
    for (let j = 0; j < i; j++) {
      const [weight, correlation] = [2 * variance * variances[j], sample.get(i, j)];
      covarianceSquares += weight * correlation ** 2;
      correlationSum += weight * correlation;
      misfit += weight * (correlation - average) ** 2;
    }
  });
  // The diagonal adds the same to π and to ρ, and is left out of both.
  const pi = periods * (dot(squares, squares) - ownFourths) - covarianceSquares;
  const rho = average * (periods * (dot(cubes, firsts) - ownFourths) - correlationSum);
  return misfit > 0 ? clamp((pi - rho) / (misfit * periods), 0, 1) : 0;
}

export function ledoitWolf(returns: Matrix): Estimate {
  const { standardized, deviations } = standardize(returns);
  const sample = cosines(standardized);
  const moving = indices(returns.rows).filter((i) => deviations[i] > 0);
  const average = averageCorrelation(sample, moving);
  const unit = largestMagnitude(deviations) || 1;
  const variances = deviations.map((deviation) => (deviation / unit) ** 2);
  const shrinkage = intensity(standardized, variances, sample, average);
  const correlations = correlationsFrom(returns.rows, (i, j) =>
    deviations[i] > 0 && deviations[j] > 0 ? shrinkage * average + (1 - shrinkage) * sample.get(i, j) : 0,
  );
  return { correlations, deviations, shrinkage };
}
