import type { Matrix } from '../linalg/matrix.ts';
import type { Notice } from '../notices.ts';

/** What every method returns, beside its own details. */
export interface Stressed {
  readonly matrix: Matrix;
  readonly notices: readonly Notice[];
}
