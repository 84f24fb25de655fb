import type { JSX } from 'preact';
import { correlation, eigenvalue } from '../../charts/format.ts';
import type { Schemas } from '../api.ts';

export function Verdict({
  valid,
  positiveDefinite,
  minEigenvalue,
  averageCorrelation,
}: Schemas['Diagnostics']): JSX.Element {
  return (
    <p class="hint">
      <b class="verdict">{valid ? `✓ Valid${positiveDefinite ? '' : ', singular'}` : '✕ Not valid'}</b>{' '}
      Smallest eigenvalue {eigenvalue(minEigenvalue)}, mean pair {correlation(averageCorrelation)}
    </p>
  );
}
