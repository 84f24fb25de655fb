/** What the solvers that stay inside the positive definite matrices share. */
import { cholesky } from '../linalg/kernels.ts';
import type { Matrix } from '../linalg/matrix.ts';

/** The longest step, up to 1, that leaves a positive definite matrix a margin from singularity. */
export function stepInside(matrix: Matrix, change: Matrix): number {
  if (cholesky(matrix.plusScaled(1.001, change))) return 1;
  let length = 1;
  while (length > Number.EPSILON && !cholesky(matrix.plusScaled(length, change))) length *= 0.8;
  return 0.95 * length;
}
