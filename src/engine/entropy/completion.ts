/**
 * The completion of maximum determinant (Georgescu, Higham and Peters 2018), which has the least relative entropy from
 * the identity: each unknown pair gets no correlation beyond what the known ones imply, so its inverse is zero there.
 *
 * The usual patterns have a closed form (chordal.ts). In others where most pairs are known, Newton's method works on the unknown ones, which is the smaller problem. It needs a positive definite start, so the diagonal is raised, and
 * lowered again as the unknown pairs make room.
 */
import { clampCorrelation } from '../correlation/entries.ts';
import { PairSet } from '../correlation/pair-set.ts';
import { smallestEigenvalue } from '../correlation/spectrum.ts';
import { Matrix } from '../linalg/matrix.ts';
import { sum, vector } from '../linalg/vector.ts';
import { nearestCorrelation } from '../nearest/nearest.ts';
import { ZERO_EIGENVALUE } from '../tolerances.ts';
import { chordalCompletion } from './chordal.ts';
import { climb, climbFrom, climbUntil, type Climb } from './determinant.ts';
import { fixEntries } from './fixed-entries.ts';
import { Pattern } from './pattern.ts';
import { orOffering } from '../nearest/refusal.ts';
import { messageIf, type Message } from '../../messages/message.ts';

const MAX_STEPS = 200;

/** After this decrement, the step that was just taken leaves only rounding. */
const SETTLED_DECREMENT = 1e-11;

/** The raised matrix has the margin as its smallest eigenvalue. Once a step adds little to that, the margin shrinks by this. */
const MARGIN_SHARE = 0.25;

export function unknownPairs(partial: Matrix): PairSet {
  return PairSet.where(partial.rows, (i, j) => Number.isNaN(partial.get(i, j)));
}

/** What one common factor would give, which is most of any market. */
function firstGuess(partial: Matrix): Matrix {
  const means = vector(partial.rows, (i) => {
    const known = partial.row(i).filter((value) => !Number.isNaN(value));
    return (sum(known) - 1) / Math.max(1, known.length - 1);
  });
  const level = sum(means.map(Math.abs)) / means.length || 1;
  return partial.map((value, i, j) => (Number.isNaN(value) ? (means[i] * means[j]) / level : value));
}

/** Ends with the diagonal at 1, unless no completion is positive definite. */
function lowerDiagonal(guess: Matrix, free: Pattern): { point?: Climb; matrix: Matrix } {
  const n = guess.rows;
  let matrix = guess;
  let lowest = smallestEigenvalue(guess);
  let margin = Math.max(Math.abs(lowest), MARGIN_SHARE / n);
  for (let steps = 0; steps < MAX_STEPS && margin > ZERO_EIGENVALUE / 10; steps++) {
    if (lowest >= MARGIN_SHARE * margin) return { point: climbFrom(matrix), matrix };
    const raise = margin - lowest;
    const start = climbFrom(matrix.shiftDiagonal(raise));
    const point = start && climb(start, free);
    if (!point) break;
    matrix = point.matrix.map((value, i, j) => (i === j ? 1 : value));
    const gain = smallestEigenvalue(matrix) - lowest;
    lowest += gain;
    // Near the highest determinant, no completion has a smallest eigenvalue of over n times this one's.
    if (point.decrement < 1 / 4 && raise > 2 * n * (lowest + raise)) break;
    if (gain < margin / 2 && point.decrement < n / 10 + 1) margin *= MARGIN_SHARE;
  }
  return { matrix };
}

/** The completion, if one is positive definite, and otherwise where the search for one ended. */
function searched(partial: Matrix, known: PairSet, unknown: PairSet): Matrix {
  if (unknown.size > known.size) {
    const solved = fixEntries(Matrix.identity(partial.rows), partial, known);
    if (solved) return solved.matrix;
  }
  const free = new Pattern(unknown, false);
  const { point, matrix } = lowerDiagonal(firstGuess(partial), free);
  if (point) return climbUntil(point, free, SETTLED_DECREMENT).matrix;
  return matrix.map((value, i, j) => (unknown.has(i, j) ? clampCorrelation(value) : value));
}

/** `partial` is symmetric with a unit diagonal, and has NaN for an unknown pair. */
export function completeCorrelations(partial: Matrix): { matrix: Matrix; notices: Message[] } {
  const unknown = unknownPairs(partial);
  const known = PairSet.where(partial.rows, (i, j) => !unknown.has(i, j));
  const start = chordalCompletion(partial, known) ?? searched(partial, known, unknown);
  // A valid completion comes back untouched. Otherwise this finds one, or proves that there is none.
  const { matrix } = orOffering({ repairing: true }, () =>
    nearestCorrelation(start, { fixed: known, minEigenvalue: 0 }),
  );
  return { matrix, notices: messageIf(smallestEigenvalue(matrix) <= ZERO_EIGENVALUE, 'singular-result', {}) };
}
