/** Eigenvalues, computed once per matrix however many ask for them. */
import type { Eigensystem } from '../linalg/back-end.ts';
import { eigenvalues } from '../linalg/kernels.ts';
import type { Matrix } from '../linalg/matrix.ts';
import { SINGULAR_RIDGE, ZERO_EIGENVALUE } from '../tolerances.ts';

const spectra = new WeakMap<Matrix, Float64Array>();

/** Ascending. */
export function spectrumOf(symmetric: Matrix): Float64Array {
  let values = spectra.get(symmetric);
  if (!values) spectra.set(symmetric, (values = eigenvalues(symmetric)));
  return values;
}

/** For a caller who has decomposed this very matrix anyway. */
export function recordSpectrum(symmetric: Matrix, values: Float64Array): void {
  if (!spectra.has(symmetric)) spectra.set(symmetric, values);
}

export function smallestEigenvalue(symmetric: Matrix): number {
  return spectrumOf(symmetric)[0];
}

export function meetsFloor(matrix: Matrix, floor: number): boolean {
  return smallestEigenvalue(matrix) >= floor - ZERO_EIGENVALUE;
}

function isSingular(valid: Matrix): boolean {
  return smallestEigenvalue(valid) <= ZERO_EIGENVALUE;
}

/** What to add to the diagonal of a valid matrix, or of a block of it, so that it has a Cholesky factor. */
export function ridgeFor(valid: Matrix): number {
  const values = spectrumOf(valid);
  return isSingular(valid) ? Math.max(0, -values[0]) + SINGULAR_RIDGE * values[values.length - 1] : 0;
}

export interface SplitSystem {
  /** The eigenvalues at or below the threshold. */
  readonly below: Eigensystem;
  readonly above: Eigensystem;
}

export function splitAt({ values, vectors }: Eigensystem, threshold: number): SplitSystem {
  const firstAbove = values.findIndex((value) => value > threshold);
  const cut = firstAbove < 0 ? values.length : firstAbove;
  return {
    below: { values: values.subarray(0, cut), vectors: vectors.rowRange(0, cut) },
    above: { values: values.subarray(cut), vectors: vectors.rowRange(cut, values.length) },
  };
}
