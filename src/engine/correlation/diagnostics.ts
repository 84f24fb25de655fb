import type { Matrix } from '../linalg/matrix.ts';
import { ZERO_EIGENVALUE } from '../tolerances.ts';
import { averageCorrelation } from './entries.ts';
import { spectrumOf } from './spectrum.ts';

export interface Diagnostics {
  readonly valid: boolean;
  readonly positiveSemiDefinite: boolean;
  readonly positiveDefinite: boolean;
  readonly minEigenvalue: number;
  readonly maxEigenvalue: number;
  readonly negativeEigenvalues: number;
  readonly rank: number;
  readonly conditionNumber: number | null;
  readonly averageCorrelation: number;
}

function hasCorrelationEntries(matrix: Matrix): boolean {
  for (let i = 0; i < matrix.rows; i++) {
    if (matrix.get(i, i) !== 1) return false;
    for (let j = 0; j < i; j++) {
      const value = matrix.get(i, j);
      if (!(Math.abs(value) <= 1) || value !== matrix.get(j, i)) return false;
    }
  }
  return true;
}

export function diagnose(symmetric: Matrix): Diagnostics {
  const values = spectrumOf(symmetric);
  const minEigenvalue = values[0];
  const maxEigenvalue = values[values.length - 1];
  let negativeEigenvalues = 0;
  let rank = 0;
  let smallestMagnitude = Infinity;
  for (const value of values) {
    if (value < -ZERO_EIGENVALUE) negativeEigenvalues++;
    if (Math.abs(value) > ZERO_EIGENVALUE) rank++;
    smallestMagnitude = Math.min(smallestMagnitude, Math.abs(value));
  }
  return {
    valid: negativeEigenvalues === 0 && hasCorrelationEntries(symmetric),
    positiveSemiDefinite: negativeEigenvalues === 0,
    positiveDefinite: minEigenvalue > ZERO_EIGENVALUE,
    minEigenvalue,
    maxEigenvalue,
    negativeEigenvalues,
    rank,
    conditionNumber:
      rank < values.length ? null : Math.max(maxEigenvalue, -minEigenvalue) / smallestMagnitude,
    averageCorrelation: averageCorrelation(symmetric),
  };
}
