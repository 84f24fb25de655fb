/** What the solvers that stay inside the positive definite matrices share. */
import { cholesky } from '../linalg/kernels.ts';
import type { Matrix } from '../linalg/matrix.ts';
import { leastSufficient } from '../linalg/bisection.ts';

/** A step is cut to this share until it stays inside. After the most cuts, it is mere rounding. */
const CUT = 0.8;
const MOST_CUTS = 162;

/** The longest step, up to 1, that leaves a positive definite matrix a margin from singularity. */
export function stepInside(matrix: Matrix, change: Matrix): number {
  if (cholesky(matrix.plusScaled(1.001, change))) return 1;
  const isInside = (cuts: number): boolean => cholesky(matrix.plusScaled(CUT ** cuts, change)) !== null;
  return 0.95 * CUT ** leastSufficient(-1, MOST_CUTS, isInside);
}
