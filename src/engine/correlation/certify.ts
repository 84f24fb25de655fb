import type { Matrix } from '../linalg/matrix.ts';
import { diagnose, type Diagnostics } from './diagnostics.ts';
import { Refusal } from '../../messages/message.ts';

/** The last check on every result, whatever the method: its diagnostics if it is valid, and a refusal if not. */
export function certify(result: Matrix): Diagnostics {
  const diagnostics = diagnose(result);
  if (diagnostics.valid) return diagnostics;
  throw Refusal.of('not-converged/rounding', { lowest: diagnostics.minEigenvalue });
}
