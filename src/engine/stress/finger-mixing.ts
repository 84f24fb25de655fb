/** One group's correlations when each member keeps 1 - θ of its own return and takes θ of the group's mean. */
import type { Matrix } from '../linalg/matrix.ts';
import { sum, vector } from '../linalg/vector.ts';

/** Below this share of its unhedged variance, a mixed return is mostly rounding and has no correlations. */
const VANISHED_VARIANCE = 1e-6;

/** The members at given θ. Everything is indexed by position in the group. */
export interface Mixture {
  /** NaN for a member whose mixed return vanishes. */
  readonly deviations: Float64Array;
  readonly correlation: (a: number, b: number) => number;
  /** ∂ρ(a, b)/∂θ(a). */
  readonly slope: (a: number, b: number) => number;
}

export class Mixing {
  readonly size: number;
  /** The members' standard deviations, scaled to a mean of 1. */
  readonly scales: Float64Array;
  private readonly covariance: Matrix;
  /** Each member's covariance with the group's mean. */
  private readonly withMean: Float64Array;
  private readonly meanVariance: number;

  constructor(block: Matrix, deviations: Float64Array) {
    this.size = block.rows;
    const meanDeviation = sum(deviations) / this.size;
    const scales = (this.scales = deviations.map((deviation) => deviation / meanDeviation));
    this.covariance = block.map((correlation, a, b) => correlation * scales[a] * scales[b]);
    this.withMean = vector(this.size, (a) => sum(this.covariance.row(a)) / this.size);
    this.meanVariance = sum(this.withMean) / this.size;
  }

  at(theta: Float64Array): Mixture {
    const { covariance, withMean, meanVariance, scales } = this;
    // The covariances of b's mixed return with a's own return, and with the mean.
    const withOwn = (a: number, b: number): number =>
      (1 - theta[b]) * covariance.get(a, b) + theta[b] * withMean[a];
    const mixedWithMean = theta.map((share, b) => (1 - share) * withMean[b] + share * meanVariance);
    const mixed = (a: number, b: number): number =>
      (1 - theta[a]) * withOwn(a, b) + theta[a] * mixedWithMean[b];

    const deviations = theta.map((share, a) => {
      const variance = mixed(a, a);
      return variance > VANISHED_VARIANCE * ((1 - share) * scales[a] + share) ** 2
        ? Math.sqrt(variance)
        : NaN;
    });
    const growth = deviations.map((deviation, a) => (mixedWithMean[a] - withOwn(a, a)) / deviation ** 2);
    return {
      deviations,
      correlation: (a, b) => mixed(a, b) / (deviations[a] * deviations[b]),
      slope: (a, b) =>
        (mixedWithMean[b] - withOwn(a, b) - mixed(a, b) * growth[a]) / (deviations[a] * deviations[b]),
    };
  }
}
