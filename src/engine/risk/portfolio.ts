/** A portfolio's risk. Its exposures x are weight × volatility, so its variance is xᵀCx. */
import { multiplyVector } from '../linalg/kernels.ts';
import type { Matrix } from '../linalg/matrix.ts';
import { dot, largestMagnitude, sum } from '../linalg/vector.ts';
import { HEDGED_VARIANCE } from '../tolerances.ts';
import type { Measure } from './measure.ts';

export interface Risk {
  readonly volatility: number;
  readonly valueAtRisk: number;
  readonly expectedShortfall: number;
  readonly valueAtRiskContributions: Float64Array;
}

export function exposuresOf(weights: Float64Array, volatilities: Float64Array): Float64Array {
  return weights.map((weight, i) => weight * volatilities[i]);
}

/** Exposures as `unit` times a vector whose largest entry is 1, so that their squares neither overflow nor vanish. */
export function inUnits(exposures: Float64Array): { unit: number; x: Float64Array } {
  const unit = largestMagnitude(exposures) || 1;
  return { unit, x: exposures.map((exposure) => exposure / unit) };
}

/** The volatility, and Euler's split of it, xᵢ(Cx)ᵢ/σ. A fully hedged book has zeros throughout. */
export function volatilityOf(
  correlations: Matrix,
  exposures: Float64Array,
): { volatility: number; contributions: Float64Array } {
  const { unit, x } = inUnits(exposures);
  const covariances = multiplyVector(correlations, x);
  const variance = dot(x, covariances);
  if (variance <= HEDGED_VARIANCE * sum(x.map(Math.abs)) ** 2)
    return { volatility: 0, contributions: x.map(() => 0) };
  const deviation = Math.sqrt(variance);
  return {
    volatility: unit * deviation,
    contributions: x.map((size, i) => (unit * size * covariances[i]) / deviation),
  };
}

export function riskOf(correlations: Matrix, exposures: Float64Array, measure: Measure): Risk {
  const { volatility, contributions } = volatilityOf(correlations, exposures);
  return {
    volatility,
    valueAtRisk: measure.valueAtRisk * volatility,
    expectedShortfall: measure.expectedShortfall * volatility,
    valueAtRiskContributions: contributions.map((contribution) => measure.valueAtRisk * contribution),
  };
}
