/** Work with matrices that are positive definite in theory, though rounding may have cost them that. */
import { cholesky, gram, solveTriangular } from '../linalg/kernels.ts';
import { Matrix } from '../linalg/matrix.ts';

/** The Cholesky factor, with as little added to each entry of the diagonal, as a share of it, as lets it through. */
function factorOf(definite: Matrix): Matrix {
  let factor = cholesky(definite);
  for (let share = 4 * Number.EPSILON; !factor && share < 1; share *= 10)
    factor = cholesky(definite.map((value, i, j) => (i === j ? value * (1 + share) : value)));
  return factor ?? Matrix.identity(definite.rows);
}

/** (LLᵀ)⁻¹. */
export function inverseFrom(factor: Matrix): Matrix {
  return gram(solveTriangular(factor, Matrix.identity(factor.rows)));
}

export function inverseOf(definite: Matrix): Matrix {
  return inverseFrom(factorOf(definite));
}

export function solverFor(definite: Matrix): (rightSide: Float64Array) => Float64Array {
  const factor = factorOf(definite);
  return (rightSide) =>
    solveTriangular(factor, solveTriangular(factor, new Matrix(1, rightSide.length, rightSide)), true).data;
}

/** ln det LLᵀ. */
export function logDeterminant(factor: Matrix): number {
  let total = 0;
  for (let i = 0; i < factor.rows; i++) total += Math.log(factor.get(i, i));
  return 2 * total;
}
