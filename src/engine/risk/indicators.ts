/** Single figures for how concentrated a market or a portfolio is, and how unusual a period. */
import { cosines, standardize } from '../history/estimation.ts';
import { smallestEigenvalue, spectrumOf } from '../correlation/spectrum.ts';
import { multiplyVector, solvePositiveDefinite } from '../linalg/kernels.ts';
import type { Matrix } from '../linalg/matrix.ts';
import { dot, sum, vector } from '../linalg/vector.ts';
import { Refusal } from '../notices.ts';
import { ZERO_EIGENVALUE } from '../tolerances.ts';
import { volatilityOf } from './portfolio.ts';

/** C⁻¹b. A Cholesky factor alone would let through a matrix that is singular but for rounding. */
function solve(correlations: Matrix, b: Float64Array, whySingular: string): Float64Array {
  const solution =
    smallestEigenvalue(correlations) > ZERO_EIGENVALUE && solvePositiveDefinite(correlations, b);
  if (solution) return solution;
  throw new Refusal('invalid-matrix', () => whySingular);
}

/** The share of the total variance in the largest principal components (Kritzman, Li, Page and Rigobon 2011). */
export function absorptionRatio(covariance: Matrix, components: number): number {
  return Math.min(1, sum(spectrumOf(covariance).subarray(-components)) / covariance.trace());
}

/** The squared Mahalanobis distance of `surprises` from zero, for each asset (Kritzman and Li 2010). */
export function turbulence(
  correlations: Matrix,
  volatilities: Float64Array,
  surprises: Float64Array,
): number {
  const scores = surprises.map((surprise, i) => surprise / volatilities[i]);
  const whySingular =
    'The covariance matrix is singular, so it has no inverse. Estimate it from more periods than it has assets, and ' +
    'leave out any asset that is a mix of the others.';
  const index = dot(scores, solve(correlations, scores, whySingular)) / scores.length;
  if (Number.isFinite(index)) return index;
  const calmest = volatilities.indexOf(Math.min(...volatilities));
  throw new Refusal(
    'invalid-matrix',
    (label) => `The variance of ${label(calmest)} is 0, or too small to divide by. Leave that asset out.`,
    { places: [[calmest, calmest]] },
  );
}

/** The sum of the exposures over their volatility (Choueifaty and Coignard 2008). Not finite if they bear no risk. */
export function diversificationRatio(correlations: Matrix, exposures: Float64Array): number {
  return sum(exposures) / volatilityOf(correlations, exposures).volatility;
}

/**
 * The same for portfolios of which only the returns are known, one row each (Froidure, Jalalzai and Choueifaty 2019).
 * Exposures x have the correlations ρ = Cx/σ with the assets, so the ratio is 1ᵀC⁻¹ρ. NaN if the returns never vary.
 */
export function diversificationRatiosOfReturns(assets: Matrix, portfolios: Matrix): Float64Array {
  const { standardized } = standardize(assets);
  const whySingular =
    "The assets' returns do not tell the assets apart, so a portfolio's weights cannot be inferred from its values. " +
    'Send at least two more prices of each than there are assets, and leave out any asset that is a mix of the others.';
  const loadings = solve(
    cosines(standardized),
    vector(assets.rows, () => 1),
    whySingular,
  );
  const mostDiversified = multiplyVector(standardized.transpose(), loadings);
  const own = standardize(portfolios);
  return own.deviations.map((deviation, at) =>
    deviation > 0 ? dot(own.standardized.row(at), mostDiversified) : NaN,
  );
}
