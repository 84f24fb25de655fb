/** Single figures for how concentrated a market or a portfolio is, and how unusual a period. */
import { cosines, standardize } from '../history/estimation.ts';
import { smallestEigenvalue, spectrumOf } from '../correlation/spectrum.ts';
import { multiplyVector, solvePositiveDefinite } from '../linalg/kernels.ts';
import type { Matrix } from '../linalg/matrix.ts';
import { dot, sum, vector } from '../linalg/vector.ts';
import { ZERO_EIGENVALUE } from '../tolerances.ts';
import { volatilityOf } from './portfolio.ts';

/** C⁻¹b. A Cholesky factor alone would let through a matrix that is singular but for rounding. */
function solve(correlations: Matrix, b: Float64Array): Float64Array | null {
  return smallestEigenvalue(correlations) > ZERO_EIGENVALUE ? solvePositiveDefinite(correlations, b) : null;
}

/** The share of the total variance in the largest principal components (Kritzman, Li, Page and Rigobon 2011). */
export function absorptionRatio(covariance: Matrix, components: number): number {
  return Math.min(1, sum(spectrumOf(covariance).subarray(-components)) / covariance.trace());
}

/** The squared Mahalanobis distance of `surprises` from zero, for each asset (Kritzman and Li 2010). Null if C is singular. */
export function turbulence(
  correlations: Matrix,
  volatilities: Float64Array,
  surprises: Float64Array,
): number | null {
  const scores = surprises.map((surprise, i) => surprise / volatilities[i]);
  const solution = solve(correlations, scores);
  return solution && dot(scores, solution) / scores.length;
}

/** The sum of the exposures over their volatility (Choueifaty and Coignard 2008). Not finite if they bear no risk. */
export function diversificationRatio(correlations: Matrix, exposures: Float64Array): number {
  return sum(exposures) / volatilityOf(correlations, exposures).volatility;
}

/**
 * The same for portfolios of which only the returns are known, one row each (Froidure, Jalalzai and Choueifaty 2019).
 * Exposures x have the correlations ρ = Cx/σ with the assets, so the ratio is 1ᵀC⁻¹ρ. NaN if the returns never vary,
 * and null if C is singular.
 */
export function diversificationRatiosOfReturns(assets: Matrix, portfolios: Matrix): Float64Array | null {
  const { standardized } = standardize(assets);
  const loadings = solve(
    cosines(standardized),
    vector(assets.rows, () => 1),
  );
  if (!loadings) return null;
  const mostDiversified = multiplyVector(standardized.transpose(), loadings);
  const own = standardize(portfolios);
  return own.deviations.map((deviation, at) =>
    deviation > 0 ? dot(own.standardized.row(at), mostDiversified) : NaN,
  );
}
