/** Relative entropy is measured from a positive definite matrix only. */
import { smallestEigenvalue } from '../correlation/spectrum.ts';
import type { Matrix } from '../linalg/matrix.ts';
import { ZERO_EIGENVALUE } from '../tolerances.ts';
import { Refusal } from '../../messages/message.ts';

export function singularBaseline(baseline: Matrix): Refusal {
  const lowest = smallestEigenvalue(baseline);
  return Refusal.of('singular-baseline/entropy', { lowest: lowest > ZERO_EIGENVALUE ? lowest : undefined });
}

export function requireDefinite(baseline: Matrix): void {
  if (smallestEigenvalue(baseline) <= ZERO_EIGENVALUE) throw singularBaseline(baseline);
}
