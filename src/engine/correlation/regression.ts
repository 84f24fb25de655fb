/** The regression of the other assets on some, in standard deviations: B = C_qp·C_pp⁺. The matrix may be singular. */
import { eigen, gram, multiply } from '../linalg/kernels.ts';
import type { Matrix } from '../linalg/matrix.ts';
import { complement } from '../linalg/vector.ts';
import { ZERO_EIGENVALUE } from '../tolerances.ts';
import { splitAt } from './spectrum.ts';

export interface Regression {
  readonly others: number[];
  /** B, with a row for each of the others. */
  readonly slopes: Matrix;
  /** The covariances of what is left unexplained of the others. */
  readonly residual: Matrix;
  /** Its rows are uncorrelated mixes of the given assets, of unit variance. */
  readonly whitening: Matrix;
  /** Its rows are the mixes of the given assets that have no variance. */
  readonly riskless: Matrix;
}

export function regressOn(valid: Matrix, given: readonly number[]): Regression {
  const others = complement(given, valid.rows);
  const { above, below } = splitAt(eigen(valid.select(given)), ZERO_EIGENVALUE);
  const whitening = above.vectors.scaleRows(above.values.map((value) => 1 / Math.sqrt(value)));
  const loadings = multiply(valid.select(others, given), whitening, 'ABt');
  return {
    others,
    slopes: multiply(loadings, whitening),
    residual: valid.select(others).plusScaled(-1, gram(loadings)),
    whitening,
    riskless: below.vectors,
  };
}
