import type { Matrix } from '../linalg/matrix.ts';
import { figure, Refusal } from '../notices.ts';
import { diagnose, type Diagnostics } from './diagnostics.ts';

/** The last check on every result, whatever the method: its diagnostics if it is valid, and a refusal if not. */
export function certify(result: Matrix): Diagnostics {
  const diagnostics = diagnose(result);
  if (diagnostics.valid) return diagnostics;
  throw new Refusal(
    'not-converged',
    () =>
      `Rounding would leave the result with an eigenvalue of ${figure(diagnostics.minEigenvalue)}, because the baseline ` +
      'is at the very edge of validity. Pass the baseline through /correlation/matrix/nearest and send that instead.',
  );
}
