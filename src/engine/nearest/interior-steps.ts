/** What the two interior-point solvers share. */
import { cholesky } from '../linalg/kernels.ts';
import { Matrix } from '../linalg/matrix.ts';
import { addScaled } from '../linalg/vector.ts';

export function plusScaled(matrix: Matrix, length: number, change: Matrix): Matrix {
  return new Matrix(matrix.rows, matrix.rows, addScaled(matrix.data, length, change.data));
}

/** The longest step, up to 1, that leaves a positive definite matrix a margin from singularity. */
export function stepInside(matrix: Matrix, change: Matrix): number {
  if (cholesky(plusScaled(matrix, 1.001, change))) return 1;
  let length = 1;
  while (length > Number.EPSILON && !cholesky(plusScaled(matrix, length, change))) length *= 0.8;
  return 0.95 * length;
}
