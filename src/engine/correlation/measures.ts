/** Single numbers that describe a valid correlation matrix, or the gap between two. */
import { eigen, gram, multiply } from '../linalg/kernels.ts';
import type { Matrix } from '../linalg/matrix.ts';
import { addScaled, dot, norm, sum } from '../linalg/vector.ts';
import { ZERO_EIGENVALUE } from '../tolerances.ts';
import { spectrumOf, splitAt } from './spectrum.ts';

export function frobeniusDistance(a: Matrix, b: Matrix): number {
  return norm(addScaled(a.data, -1, b.data));
}

/** 1 less the cosine of the angle between the two (Herdin, Czink, Özcelik and Bonek 2005). */
export function cosineDistance(a: Matrix, b: Matrix): number {
  return Math.max(0, 1 - dot(a.data, b.data) / Math.sqrt(dot(a.data, a.data) * dot(b.data, b.data)));
}

/** R with RᵀR = `valid`, and no more rows than its rank. */
function squareRoot(valid: Matrix): Matrix {
  const { values, vectors } = splitAt(eigen(valid), ZERO_EIGENVALUE).above;
  return vectors.map((entry, j) => entry * Math.sqrt(values[j]));
}

/** √(tr A + tr B - 2 tr (A^½ B A^½)^½), the 2-Wasserstein distance between the two centred normal laws. */
export function buresDistance(a: Matrix, b: Matrix): number {
  // The difference of traces would leave √(rounding) here.
  if (frobeniusDistance(a, b) === 0) return 0;
  const [narrow, wide] = [squareRoot(a), squareRoot(b)].sort((x, y) => x.rows - y.rows);
  const overlap = multiply(narrow, wide, 'ABt');
  // Singular values as lengths, not as roots of eigenvalues: the small ones keep their accuracy.
  const aligned = multiply(eigen(gram(overlap)).vectors, overlap);
  let fidelity = 0;
  for (let j = 0; j < aligned.rows; j++) fidelity += norm(aligned.row(j));
  return Math.sqrt(Math.max(0, 2 * (a.rows - fidelity)));
}

/** The exponential of the entropy of the eigenvalues' shares (Roy and Vetterli 2007). */
export function effectiveRank(valid: Matrix): number {
  const values = spectrumOf(valid).filter((value) => value > ZERO_EIGENVALUE);
  const total = sum(values);
  return Math.exp(-sum(values.map((value) => (value / total) * Math.log(value / total))));
}
