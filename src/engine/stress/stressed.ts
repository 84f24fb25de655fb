import type { Message } from '../../messages/message.ts';
import type { Matrix } from '../linalg/matrix.ts';

/** What every method returns, beside its own details. */
export interface Stressed {
  readonly matrix: Matrix;
  readonly notices: readonly Message[];
}
