import type { Matrix } from './matrix.ts';

/** S = Σ values[j]·vⱼvⱼᵀ. The values ascend, and vⱼ is row j of `vectors`. */
export interface Eigensystem {
  readonly values: Float64Array;
  readonly vectors: Matrix;
}

/** Which product to form. */
export type Product = 'AB' | 'AtB' | 'ABt';

/** The O(n³) kernels. Arguments are finite, not empty, and never changed; results are new. */
export interface BackEnd {
  readonly name: 'lapack' | 'embedded';
  /** Of a symmetric matrix, ascending. */
  eigenvalues(symmetric: Matrix): Float64Array;
  eigen(symmetric: Matrix): Eigensystem;
  /** The lower triangular L with LLᵀ = S + ridge·I, or null if that is not positive definite. */
  cholesky(symmetric: Matrix, ridge: number): Matrix | null;
  /** Solves Lx = b, or Lᵀx = b, for each row b of `rows`. */
  solveTriangular(lower: Matrix, rows: Matrix, transposed: boolean): Matrix;
  multiply(a: Matrix, b: Matrix, product: Product): Matrix;
  /** AAᵀ or AᵀA, exactly symmetric. */
  gram(a: Matrix, product: 'AAt' | 'AtA'): Matrix;
}

export function productShape(a: Matrix, b: Matrix, product: Product): [rows: number, columns: number] {
  return [product === 'AtB' ? a.columns : a.rows, product === 'ABt' ? b.rows : b.columns];
}
