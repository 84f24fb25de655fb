/** The kernels of the back end in use, documented in back-end.ts. Empty matrices are allowed here. */
import { productShape, type BackEnd, type Eigensystem, type Product } from './back-end.ts';
import { embedded } from './embedded.ts';
import { Matrix } from './matrix.ts';
import { dot, vector } from './vector.ts';

let backEnd: BackEnd = embedded;

/** Each thread chooses once, at its start. */
export function useBackEnd(chosen: BackEnd): void {
  backEnd = chosen;
}

export function eigenvalues(symmetric: Matrix): Float64Array {
  return symmetric.rows === 0 ? new Float64Array(0) : backEnd.eigenvalues(symmetric);
}

export function eigen(symmetric: Matrix): Eigensystem {
  return symmetric.rows === 0
    ? { values: new Float64Array(0), vectors: symmetric }
    : backEnd.eigen(symmetric);
}

export function cholesky(symmetric: Matrix, ridge = 0): Matrix | null {
  return symmetric.rows === 0 ? symmetric : backEnd.cholesky(symmetric, ridge);
}

export function solveTriangular(lower: Matrix, rows: Matrix, transposed = false): Matrix {
  return rows.data.length === 0 ? rows : backEnd.solveTriangular(lower, rows, transposed);
}

export function multiply(a: Matrix, b: Matrix, product: Product = 'AB'): Matrix {
  if (a.data.length === 0 || b.data.length === 0) return new Matrix(...productShape(a, b, product));
  return backEnd.multiply(a, b, product);
}

export function gram(a: Matrix, product: 'AAt' | 'AtA' = 'AAt'): Matrix {
  const size = product === 'AAt' ? a.rows : a.columns;
  return a.data.length === 0 ? new Matrix(size, size) : backEnd.gram(a, product);
}

/** VSVᵀ: a symmetric matrix in the coordinates of the rows of `basis`. */
export function intoBasis(symmetric: Matrix, basis: Matrix): Matrix {
  return multiply(multiply(basis, symmetric), basis, 'ABt').mirrorLowerTriangle();
}

/** Σ values[j]·vⱼvⱼᵀ over the rows vⱼ of `vectors`, for values that are not negative. */
export function compose(values: Float64Array, vectors: Matrix): Matrix {
  return gram(vectors.scaleRows(values.map(Math.sqrt)), 'AtA');
}

export function multiplyVector(matrix: Matrix, x: Float64Array): Float64Array {
  return vector(matrix.rows, (i) => dot(matrix.row(i), x));
}

/** Solves Sx = b, or gives null if S is not positive definite. */
export function solvePositiveDefinite(symmetric: Matrix, b: Float64Array): Float64Array | null {
  const factor = cholesky(symmetric);
  return factor && solveTriangular(factor, solveTriangular(factor, new Matrix(1, b.length, b)), true).data;
}
