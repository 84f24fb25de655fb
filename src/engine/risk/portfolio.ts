/** A portfolio's risk. Its exposures x are weight × volatility, so its variance is xᵀCx. */
import { multiply, multiplyVector } from '../linalg/kernels.ts';
import { Matrix } from '../linalg/matrix.ts';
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

interface Split {
  readonly volatility: number;
  readonly contributions: Float64Array;
}

/** Euler's split of the volatility, xᵢ(Cx)ᵢ/σ, from x and Cx. A fully hedged book has zeros throughout. */
function split({ unit, x }: ReturnType<typeof inUnits>, covariances: Float64Array): Split {
  const variance = dot(x, covariances);
  if (variance <= HEDGED_VARIANCE * sum(x.map(Math.abs)) ** 2)
    return { volatility: 0, contributions: x.map(() => 0) };
  const deviation = Math.sqrt(variance);
  return {
    volatility: unit * deviation,
    contributions: x.map((size, i) => (unit * size * covariances[i]) / deviation),
  };
}

function measured({ volatility, contributions }: Split, measure: Measure): Risk {
  return {
    volatility,
    valueAtRisk: measure.valueAtRisk * volatility,
    expectedShortfall: measure.expectedShortfall * volatility,
    valueAtRiskContributions: contributions.map((contribution) => measure.valueAtRisk * contribution),
  };
}

export function volatilityOf(correlations: Matrix, exposures: Float64Array): Split {
  const scaled = inUnits(exposures);
  return split(scaled, multiplyVector(correlations, scaled.x));
}

export function riskOf(correlations: Matrix, exposures: Float64Array, measure: Measure): Risk {
  return measured(volatilityOf(correlations, exposures), measure);
}

/** Many portfolios under one matrix, in one product. */
export function volatilityOfEach(correlations: Matrix, exposures: readonly Float64Array[]): Split[] {
  const scaled = exposures.map(inUnits);
  const covariances = multiply(Matrix.fromRows(scaled.map(({ x }) => x)), correlations);
  return scaled.map((each, at) => split(each, covariances.row(at)));
}

/** The parts of a portfolio, each alone and with its contribution. Those sum to the whole's value at risk. */
export function riskOfParts(
  correlations: Matrix,
  whole: Float64Array,
  parts: readonly Float64Array[],
  measure: Measure,
): (Risk & { contribution: number })[] {
  if (parts.length === 0) return [];
  const scaled = inUnits(whole);
  const covariances = multiplyVector(correlations, scaled.x);
  const deviation = split(scaled, covariances).volatility / scaled.unit;
  return volatilityOfEach(correlations, parts).map((each, at) => ({
    contribution: deviation && (measure.valueAtRisk * dot(parts[at], covariances)) / deviation,
    ...measured(each, measure),
  }));
}
