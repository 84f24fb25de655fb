/** Work with matrices that are positive definite in theory, though rounding may have cost them that. */
import { cholesky, gram, solveTriangular } from '../linalg/kernels.ts';
import { Matrix } from '../linalg/matrix.ts';
import { SINGULAR_RIDGE } from '../tolerances.ts';

const RIDGE_GROWTH = 4;

/**
 * The Cholesky factor, with about the least ridge from `least` up that lets it through. A relative ridge is a share of
 * each entry of the diagonal. What no ridge under 1 mends is not a number, and gets the identity.
 */
export function choleskyWithRidge(
  definite: Matrix,
  least: number,
  isRelative = false,
): { factor: Matrix; ridge: number } {
  for (let ridge = least; ridge < 1; ridge = RIDGE_GROWTH * ridge || SINGULAR_RIDGE) {
    const factor =
      isRelative && ridge > 0
        ? cholesky(definite.map((value, i, j) => (i === j ? value * (1 + ridge) : value)))
        : cholesky(definite, ridge);
    if (factor) return { factor, ridge };
  }
  return { factor: Matrix.identity(definite.rows), ridge: 1 };
}

/** (LLᵀ)⁻¹. */
export function inverseFrom(factor: Matrix): Matrix {
  return gram(solveTriangular(factor, Matrix.identity(factor.rows)));
}

export function inverseOf(definite: Matrix): Matrix {
  return inverseFrom(choleskyWithRidge(definite, 0, true).factor);
}

export function solverFor(definite: Matrix): (rightSide: Float64Array) => Float64Array {
  const factor = choleskyWithRidge(definite, 0, true).factor;
  return (rightSide) =>
    solveTriangular(factor, solveTriangular(factor, new Matrix(1, rightSide.length, rightSide)), true).data;
}

/** ln det LLᵀ. */
export function logDeterminant(factor: Matrix): number {
  let total = 0;
  for (let i = 0; i < factor.rows; i++) total += Math.log(factor.get(i, i));
  return 2 * total;
}
