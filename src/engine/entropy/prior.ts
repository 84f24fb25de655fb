/** Relative entropy is measured from a positive definite matrix only. */
import { smallestEigenvalue } from '../correlation/spectrum.ts';
import type { Matrix } from '../linalg/matrix.ts';
import { figure, Refusal } from '../notices.ts';
import { ZERO_EIGENVALUE } from '../tolerances.ts';

export function singularBaseline(baseline: Matrix): Refusal {
  const lowest = smallestEigenvalue(baseline);
  const state =
    lowest <= ZERO_EIGENVALUE
      ? 'singular'
      : `too nearly singular, with a smallest eigenvalue of ${figure(lowest)}`;
  return new Refusal(
    'singular-baseline',
    () =>
      `The method "entropy" needs a positive definite baseline, and this one is ${state}, as with duplicated assets or ` +
      'fewer observations than assets. For a history, set estimator: "ledoitWolf". For a matrix, pass it through ' +
      '/correlation/matrix/nearest with minEigenvalue: 0.01 first. Or use the method "nearest", which takes any baseline.',
  );
}

export function requireDefinite(baseline: Matrix): void {
  if (smallestEigenvalue(baseline) <= ZERO_EIGENVALUE) throw singularBaseline(baseline);
}
