/** Checks a square matrix that claims to hold correlations, cell by cell and then as a whole. */
import { Matrix } from '../linalg/matrix.ts';
import { indices } from '../linalg/vector.ts';
import { figure, listOf, pairLabel, Refusal, type Notice, type Pair, type Wording } from '../notices.ts';
import { INPUT_ROUNDING } from '../tolerances.ts';
import { explainConflict, findConflict } from './conflict.ts';
import { diagnose } from './diagnostics.ts';
import { smallestEigenvalue } from './spectrum.ts';

/** A repair averages an asymmetry, and resets a diagonal, that is off by up to this: what printing two decimals can do. */
export const REPAIRABLE_SLIP = 0.01;

const MAX_CELLS_NAMED = 20;
const CELLS_IN_A_SENTENCE = 3;

export interface Fault extends Notice {
  readonly code: 'asymmetric' | 'diagonal-not-one' | 'out-of-range' | 'not-positive-semi-definite';
  readonly cells: readonly Pair[];
  readonly conflict: readonly number[];
}

export interface Inspection {
  /** The symmetric part of the input, with rounding errors removed. */
  readonly tidied: Matrix;
  readonly faults: readonly Fault[];
  /** The largest asymmetry, or distance of the diagonal from 1. */
  readonly largestSlip: number;
  readonly notices: readonly Notice[];
}

/** Counts cells, and keeps the first few. */
class Findings {
  count = 0;
  readonly cells: Pair[] = [];

  add(i: number, j: number): void {
    if (this.count++ < MAX_CELLS_NAMED) this.cells.push([i, j]);
  }

  toFaults(code: Fault['code'], opening: string, describe: (cell: Pair) => Wording, advice: string): Fault[] {
    if (this.count === 0) return [];
    const shown = this.cells.slice(0, CELLS_IN_A_SENTENCE);
    const rest = this.count > shown.length ? ` (${this.count} in all)` : '';
    const wording: Wording = (label) =>
      `${opening}: ${listOf(shown, (cell) => describe(cell)(label))}${rest}. ${advice}`;
    return [{ code, wording, cells: this.cells, conflict: [...new Set(this.cells[0])] }];
  }
}

const PERCENT_ADVICE = 'These look like percentages: divide them by 100.';
const RETURNS_ADVICE = 'If these are returns, send them as assetsReturns, one array per asset.';

function diagonalAdvice(matrix: Matrix, isSymmetric: boolean): string {
  const diagonal = indices(matrix.rows).map((i) => matrix.get(i, i));
  if (diagonal.every((value) => Math.abs(value - 100) < 0.01)) return PERCENT_ADVICE;
  if (!isSymmetric) return RETURNS_ADVICE;
  return diagonal.every((value) => value > 0)
    ? 'If this is a covariance matrix, send it as assetsCovarianceMatrix.'
    : 'Write 1 there, or null.';
}

function asymmetryAdvice(matrix: Matrix, cells: readonly Pair[]): string {
  return cells.every(([i, j]) => matrix.get(i, j) === 0 || matrix.get(j, i) === 0)
    ? 'To send one triangle, write null in the other, not 0.'
    : 'Make the mirrored cells equal.';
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

  const valueAt =
    (cell: Pair): Wording =>
    (label) =>
      `${pairLabel(label, cell)} is ${figure(matrix.get(...cell))}`;
  const bothValuesAt =
    ([i, j]: Pair): Wording =>
    (label) =>
      `${pairLabel(label, [i, j])} is ${quoted.get(i, j)} in row ${i + 1} but ${quoted.get(j, i)} in row ${j + 1}`;
  const faults = [
    ...asymmetric.toFaults(
      'asymmetric',
      'The matrix is not symmetric',
      bothValuesAt,
      asymmetryAdvice(matrix, asymmetric.cells),
    ),
    ...offDiagonal.toFaults(
      'diagonal-not-one',
      'The diagonal must be 1',
      valueAt,
      offDiagonal.count > 0 ? diagonalAdvice(matrix, asymmetric.count === 0) : '',
    ),
    ...outOfRange.toFaults(
      'out-of-range',
      'A correlation must lie within [-1, 1]',
      valueAt,
      quoted === matrix && offDiagonal.count === 0 && largestEntry > 2 && largestEntry <= 100
        ? PERCENT_ADVICE
        : 'Check those cells.',
    ),
  ];
  const tidyNotice: Notice = {
    code: 'rounding-tidied',
    wording: () =>
      `The matrix was off symmetry or off 1 by up to ${figure(largestTidy)}; that was taken as rounding and tidied.`,
  };
  return { tidied, faults, largestSlip, notices: largestTidy > 4 * Number.EPSILON ? [tidyNotice] : [] };
}

/** The fault of a symmetric matrix with a negative eigenvalue. */
function indefiniteness(symmetric: Matrix): Fault {
  const conflict = findConflict(symmetric);
  const explanation = explainConflict(symmetric, conflict);
  return {
    code: 'not-positive-semi-definite',
    wording: (label) =>
      `The matrix is not positive semi-definite: its smallest eigenvalue is ${figure(smallestEigenvalue(symmetric))}. ` +
      explanation(label),
    cells: [],
    conflict,
  };
}

/** Every fault of the matrix; none if it is valid. */
export function allFaults({ tidied, faults }: Inspection): readonly Fault[] {
  const cellsExplainIt = faults.some(({ code }) => code !== 'asymmetric');
  return cellsExplainIt || diagnose(tidied).positiveSemiDefinite
    ? faults
    : [...faults, indefiniteness(tidied)];
}

export function invalidMatrix(tidied: Matrix, faults: readonly Fault[], remedy: string): Refusal {
  return new Refusal(
    'invalid-matrix',
    (label) => [...faults.map(({ wording }) => wording(label)), remedy].join(' '),
    {
      places: faults.flatMap(({ cells }) => cells),
      conflict: faults[0].conflict,
      diagnostics: { ...diagnose(tidied), valid: false },
    },
  );
}
