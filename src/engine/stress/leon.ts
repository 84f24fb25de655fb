/**
 * León, Peris, Silva and Subiza (2000): from Finger's matrix F, step the correlations between the groups and the
 * other assets back toward the baseline. With R the way back, the result is F + tR.
 * The paper's step is safe but short; `longest` is ours, and goes as far as validity allows.
 */
import { withBlock } from '../correlation/entries.ts';
import { frobeniusDistance } from '../correlation/measures.ts';
import { ridgeFor, smallestEigenvalue } from '../correlation/spectrum.ts';
import { cholesky } from '../linalg/kernels.ts';
import type { Matrix } from '../linalg/matrix.ts';
import { CORRELATION_NOISE, ZERO_EIGENVALUE } from '../tolerances.ts';
import type { FingerResult } from './finger.ts';
import { shrink } from './shrinkage.ts';
import type { Stressed } from './stressed.ts';
import { messageIf } from '../../messages/message.ts';
import { bisect } from '../linalg/bisection.ts';

export type LeonStep = 'published' | 'longest';

const STEP_PRECISION = 1e-12;
const NEGLIGIBLE_STEP = 1e-4;

/** A symmetric change of Frobenius norm below λmin cannot make an eigenvalue negative. */
function publishedStep(start: Matrix, end: Matrix): number {
  const distance = frobeniusDistance(start, end);
  if (distance <= CORRELATION_NOISE) return 1;
  const room = smallestEigenvalue(start);
  return room <= ZERO_EIGENVALUE ? 0 : Math.min(1, room / distance);
}

/** Bisection on Cholesky, which needs no special case for a singular start. */
function longestStep(start: Matrix, end: Matrix): number {
  if (smallestEigenvalue(end) >= -ZERO_EIGENVALUE) return 1;
  const ridge = Math.min(2 * ridgeFor(start), 0.99 * ZERO_EIGENVALUE);
  return bisect([0, 1], STEP_PRECISION, (step) => cholesky(shrink(start, end, step), ridge) !== null);
}

export function leon(
  baseline: Matrix,
  finger: FingerResult,
  rule: LeonStep,
): Stressed & { readonly step: number } {
  const start = finger.matrix;
  const end = finger.groups.reduce(
    (matrix, { members }) => withBlock(matrix, members, (a, b) => start.get(members[a], members[b])),
    baseline,
  );
  const step = rule === 'published' ? publishedStep(start, end) : longestStep(start, end);
  const notices = [...finger.notices, ...messageIf(step < NEGLIGIBLE_STEP, 'no-step', {})];
  return { matrix: shrink(start, end, step), step, notices };
}
