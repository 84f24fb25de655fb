/**
 * The hypersphere decomposition (Rebonato and Jäckel 1999): each row of the Cholesky factor is a unit vector,
 * and so a list of angles. The paper assumes a positive definite matrix; here a singular one works too.
 */
import { cholesky, eigen, multiply } from '../linalg/kernels.ts';
import { Matrix } from '../linalg/matrix.ts';
import { addScaled, norm } from '../linalg/vector.ts';
import { ZERO_EIGENVALUE, ZERO_PIVOT } from '../tolerances.ts';
import { splitAt } from './spectrum.ts';

/** Eigenvalues this small, relative to the largest, are the decomposition's own rounding. */
const ROOT_NOISE = 1e-14;

/**
 * Cholesky's recurrence divides by pivots that are pure noise when the matrix is singular.
 * Rotating a square root into triangular form, by Gram-Schmidt, has no such step.
 */
function singularFactor(valid: Matrix): Matrix {
  const n = valid.rows;
  const system = eigen(valid);
  const { values, vectors } = splitAt(
    system,
    Math.min(ZERO_EIGENVALUE, ROOT_NOISE * system.values[n - 1]),
  ).above;
  const rank = values.length;
  const root = Matrix.build(n, rank, (i, j) => vectors.get(j, i) * Math.sqrt(values[j]));
  const directions = new Matrix(rank, rank);
  const pivots: number[] = [];

  for (let i = 0; i < n && pivots.length < rank; i++) {
    const known = directions.rowRange(0, pivots.length);
    let rest = root.row(i);
    // Twice is enough for orthogonality to working precision.
    for (let pass = 0; pass < 2; pass++) {
      const along = multiply(new Matrix(1, rank, rest), known, 'ABt');
      rest = addScaled(rest, -1, multiply(along, known).data);
    }
    const length = norm(rest);
    if (length <= ZERO_PIVOT) continue;
    directions.row(pivots.length).set(rest.map((value) => value / length));
    pivots.push(i);
  }

  const loadings = multiply(root, directions, 'ABt');
  const factor = new Matrix(n, n);
  pivots.forEach((pivot, column) => {
    for (let i = pivot; i < n; i++) factor.set(i, pivot, loadings.get(i, column));
  });
  return factor;
}

/** The lower triangular L with LLᵀ = `valid`. Where a pivot is zero, so is its column. */
export function choleskyFactor(valid: Matrix): Matrix {
  const isClearlyDefinite = cholesky(valid, -ZERO_EIGENVALUE) !== null;
  return (isClearlyDefinite && cholesky(valid)) || singularFactor(valid);
}

/** θᵢⱼ = atan2(length of row i after column j, Lᵢⱼ), in [0, π]. An angle that is not determined is 0. */
export function correlativeAngles(factor: Matrix): Matrix {
  const angles = new Matrix(factor.rows, factor.rows);
  for (let i = 0; i < factor.rows; i++) {
    let squaresAfter = factor.get(i, i) ** 2;
    for (let j = i - 1; j >= 0; j--) {
      const entry = factor.get(i, j);
      const isDetermined = Math.hypot(Math.sqrt(squaresAfter), entry) > ZERO_PIVOT;
      if (isDetermined) angles.set(i, j, Math.atan2(Math.sqrt(squaresAfter), entry));
      squaresAfter += entry ** 2;
    }
  }
  return angles;
}
