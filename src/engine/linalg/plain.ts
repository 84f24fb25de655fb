/** The kernels in plain JavaScript, by ml-matrix: the fallback where SIMD is missing, and a reference in tests. */
import { CholeskyDecomposition, EigenvalueDecomposition, Matrix as MlMatrix } from 'ml-matrix';
import type { BackEnd, Eigensystem } from './back-end.ts';
import { Matrix } from './matrix.ts';
import { dot } from './vector.ts';

function toMl(matrix: Matrix): MlMatrix {
  return MlMatrix.from1DArray(matrix.rows, matrix.columns, matrix.data);
}

function fromMl(matrix: MlMatrix): Matrix {
  return Matrix.build(matrix.rows, matrix.columns, (i, j) => matrix.get(i, j));
}

function decompose(symmetric: Matrix): EigenvalueDecomposition {
  return new EigenvalueDecomposition(toMl(symmetric), { assumeSymmetric: true });
}

/** ml-matrix has no triangular solve of its own. */
function substitute(lower: Matrix, x: Float64Array, transposed: boolean): void {
  if (transposed) {
    for (let i = x.length - 1; i >= 0; i--) {
      x[i] /= lower.get(i, i);
      for (let j = 0; j < i; j++) x[j] -= lower.get(i, j) * x[i];
    }
  } else {
    for (let i = 0; i < x.length; i++) x[i] = (x[i] - dot(x.subarray(0, i), lower.row(i))) / lower.get(i, i);
  }
}

export const plain: BackEnd = {
  name: 'embedded',

  eigenvalues: (symmetric) => Float64Array.from(decompose(symmetric).realEigenvalues),

  eigen(symmetric): Eigensystem {
    const { realEigenvalues, eigenvectorMatrix } = decompose(symmetric);
    return { values: Float64Array.from(realEigenvalues), vectors: fromMl(eigenvectorMatrix).transpose() };
  },

  cholesky(symmetric, ridge) {
    const decomposition = new CholeskyDecomposition(toMl(symmetric.shiftDiagonal(ridge)));
    return decomposition.isPositiveDefinite() ? fromMl(decomposition.lowerTriangularMatrix) : null;
  },

  solveTriangular(lower, rows, transposed) {
    const solution = rows.clone();
    for (let i = 0; i < rows.rows; i++) substitute(lower, solution.row(i), transposed);
    return solution;
  },

  multiply(a, b, product) {
    if (product === 'AtB') return fromMl(toMl(a).transposeMultiply(toMl(b)));
    return fromMl(toMl(a).mmul(toMl(product === 'ABt' ? b.transpose() : b)));
  },

  gram: (a, product) => fromMl(product === 'AAt' ? toMl(a).mmulByTranspose() : toMl(a).gram()),
};
