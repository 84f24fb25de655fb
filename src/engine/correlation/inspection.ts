/** Checks a square matrix that claims to hold correlations, cell by cell and then as a whole. */
import { Matrix } from '../linalg/matrix.ts';
import { indices } from '../linalg/vector.ts';
import { INPUT_ROUNDING } from '../tolerances.ts';
import { conflictIn, findConflict } from './conflict.ts';
import { diagnose } from './diagnostics.ts';
import { smallestEigenvalue } from './spectrum.ts';
import type { Likeness } from '../../messages/codes/matrices.ts';
import { message, messageIf, type Message, type Pair } from '../../messages/message.ts';

/** A repair averages an asymmetry, and resets a diagonal, that is off by up to this: what printing two decimals can do. */
export const REPAIRABLE_SLIP = 0.01;

const MAX_CELLS_NAMED = 20;
const CELLS_IN_A_SENTENCE = 3;

export interface Fault extends Message {
  readonly code: 'asymmetric' | 'diagonal-not-one' | 'out-of-range' | 'not-positive-semi-definite';
  readonly cells: readonly Pair[];
  readonly likeness?: Likeness;
  readonly conflict: readonly number[];
}

export interface Inspection {
  /** The symmetric part of the input, with rounding errors removed. */
  readonly tidied: Matrix;
  readonly faults: readonly Fault[];
  /** The largest asymmetry, or distance of the diagonal from 1. */
  readonly largestSlip: number;
  readonly notices: readonly Message[];
}

/** Counts cells, and keeps the first few. */
class Findings {
  count = 0;
  readonly cells: Pair[] = [];

  add(i: number, j: number): void {
    if (this.count++ < MAX_CELLS_NAMED) this.cells.push([i, j]);
  }

  toFaults(
    code: Exclude<Fault['code'], 'not-positive-semi-definite'>,
    valuesAt: (i: number, j: number) => number[],
    guess: () => Likeness | undefined,
  ): Fault[] {
    const { count, cells } = this;
    if (count === 0) return [];
    const [pairs, likeness] = [cells.slice(0, CELLS_IN_A_SENTENCE), guess()];
    const facts = { pairs, values: pairs.map((cell) => valuesAt(...cell)), count, likeness };
    return [{ ...message(code, facts), code, cells, likeness, conflict: [...new Set(cells[0])] }];
  }
}

function likenessByDiagonal(matrix: Matrix, isSymmetric: boolean): Likeness | undefined {
  const diagonal = indices(matrix.rows).map((i) => matrix.get(i, i));
  if (diagonal.every((value) => Math.abs(value - 100) < 0.01)) return 'percentages';
  if (!isSymmetric) return 'returns';
  return diagonal.every((value) => value > 0) ? 'covariances' : undefined;
}

/** With a margin, since 0.51 - 0.5 is a little over 0.01. */
export function exceeds(slip: number, allowed: number): boolean {
  return slip > allowed * (1 + 1e-9);
}

/**
 * The checks that need no eigenvalues. `quoted` is the matrix to quote from, if the sender's was scaled.
 * An asymmetry, or a diagonal off 1, of up to `allowedSlip` is tidied.
 */
export function inspectCells(
  matrix: Matrix,
  quoted: Matrix = matrix,
  allowedSlip = INPUT_ROUNDING,
): Inspection {
  const [asymmetric, offDiagonal, outOfRange] = [new Findings(), new Findings(), new Findings()];
  let largestTidy = 0;
  let largestEntry = 0;
  let largestSlip = 0;
  const tidied = Matrix.symmetric(matrix.rows, (i, j) => {
    const [below, above] = [matrix.get(i, j), matrix.get(j, i)];
    if (below === above && (i === j ? below === 1 : Math.abs(below) <= 1)) return below;
    let value = (below + above) / 2;
    largestSlip = Math.max(largestSlip, Math.abs(below - (i === j ? 1 : above)));
    if (exceeds(Math.abs(below - above), allowedSlip)) asymmetric.add(j, i);
    else largestTidy = Math.max(largestTidy, Math.abs(below - above));
    if (i !== j && Math.abs(value) <= 1) return value;
    const proper = i === j ? 1 : Math.sign(value);
    if (exceeds(Math.abs(value - proper), i === j ? allowedSlip : INPUT_ROUNDING))
      (i === j ? offDiagonal : outOfRange).add(j, i);
    else [largestTidy, value] = [Math.max(largestTidy, Math.abs(value - proper)), proper];
    largestEntry = Math.max(largestEntry, Math.abs(value));
    return value;
  });

  const valueAt = (i: number, j: number): number[] => [matrix.get(i, j)];
  const isTriangle = asymmetric.cells.every(([i, j]) => matrix.get(i, j) === 0 || matrix.get(j, i) === 0);
  const isInPercent = quoted === matrix && offDiagonal.count === 0 && largestEntry > 2 && largestEntry <= 100;
  const faults = [
    ...asymmetric.toFaults(
      'asymmetric',
      (i, j) => [quoted.get(i, j), quoted.get(j, i)],
      () => (isTriangle ? 'triangle' : undefined),
    ),
    ...offDiagonal.toFaults('diagonal-not-one', valueAt, () =>
      likenessByDiagonal(matrix, asymmetric.count === 0),
    ),
    ...outOfRange.toFaults('out-of-range', valueAt, () => (isInPercent ? 'percentages' : undefined)),
  ];
  const notices = messageIf(largestTidy > 4 * Number.EPSILON, 'rounding-tidied', { largest: largestTidy });
  return { tidied, faults, largestSlip, notices };
}

/** The fault of a symmetric matrix with a negative eigenvalue. */
function indefiniteness(symmetric: Matrix): Fault {
  const [code, assets] = ['not-positive-semi-definite', findConflict(symmetric)] as const;
  const facts = {
    lowest: smallestEigenvalue(symmetric),
    conflict: conflictIn(symmetric.select(assets), assets),
  };
  return { ...message(code, facts), code, cells: [], conflict: assets };
}

/** Every fault of the matrix; none if it is valid. */
export function allFaults({ tidied, faults }: Inspection): readonly Fault[] {
  const cellsExplainIt = faults.some(({ code }) => code !== 'asymmetric');
  return cellsExplainIt || diagnose(tidied).positiveSemiDefinite
    ? faults
    : [...faults, indefiniteness(tidied)];
}
