/** From a square table in a request to a matrix that the engine may trust. */
import { diagnose } from '../../engine/correlation/diagnostics.ts';
import {
  allFaults,
  exceeds,
  inspectCells,
  invalidMatrix,
  REPAIRABLE_SLIP,
  type Inspection,
} from '../../engine/correlation/inspection.ts';
import { frobeniusDistance } from '../../engine/correlation/measures.ts';
import { smallestEigenvalue } from '../../engine/correlation/spectrum.ts';
import type { Matrix } from '../../engine/linalg/matrix.ts';
import { nearestCorrelation } from '../../engine/nearest/nearest.ts';
import { figure, pairLabel } from '../../engine/notices.ts';
import { Refusal, type Message, type Path } from '../../messages/message.ts';
import type { Assets } from './assets.ts';

/**
 * Fills each null from its mirrored cell, and a null on the diagonal with `diagonal`, if there is one.
 * A pair that is null in both cells stays NaN.
 */
export function mirrorNulls(table: Matrix, assets: Assets, path: Path, diagonal?: number): Matrix {
  assets.requireCount(table.rows, path, 'rows');
  if (!table.data.includes(NaN)) return table;
  return table.map((value, i, j) => {
    if (!Number.isNaN(value)) return value;
    if (i !== j) return table.get(j, i);
    if (diagonal !== undefined) return diagonal;
    throw Refusal.at(
      [...path, i, j],
      `The variance of ${assets.label(i)} is null. The diagonal is needed here.`,
    );
  });
}

/** The same, for a table that must have every pair. */
export function fillTriangle(table: Matrix, assets: Assets, path: Path, diagonal?: number): Matrix {
  const filled = mirrorNulls(table, assets, path, diagonal);
  const at = filled.data.findIndex(Number.isNaN);
  if (at < 0) return filled;
  const pair = [Math.floor(at / table.rows), at % table.rows] as const;
  throw Refusal.at(
    [...path, ...pair],
    `${pairLabel(assets.label, pair)} is null in both of its cells. Give it in at least one.`,
  );
}

/** Whether the nearest valid matrix would be a fair reading: a wrong diagonal or asymmetry means something else was sent. */
export function isRepairable({ faults }: Inspection): boolean {
  return faults.every(({ code }) => code === 'out-of-range');
}

export function isValid({ faults, tidied }: Inspection): boolean {
  return faults.length === 0 && diagnose(tidied).valid;
}

export interface Remedy {
  /** Starts the refusal. */
  readonly opening?: string;
  /** Ends it, if the matrix is repairable. */
  readonly advice: string;
  /** Ends it if a repair would tidy its asymmetry or its diagonal, where the request can ask for one. */
  readonly slipAdvice?: string;
  /** Whether unknown pairs stand as 0 in the matrix, so that its eigenvalues tell nothing. */
  readonly isPartial?: boolean;
}

export function refuseMatrix(
  inspection: Inspection,
  assets: Assets,
  path: Path,
  { opening, advice, slipAdvice, isPartial }: Remedy,
): never {
  let ending = 'No repair guesses at this: correct it at its source.';
  if (slipAdvice && !exceeds(inspection.largestSlip, REPAIRABLE_SLIP)) ending = slipAdvice;
  if (isRepairable(inspection)) ending = advice;
  return assets.blaming(
    path,
    () => {
      throw invalidMatrix(inspection.tidied, isPartial ? inspection.faults : allFaults(inspection), ending);
    },
    opening,
  );
}

/** A matrix other than the baseline, which must be valid as it is. */
export function validMatrix(
  table: Matrix,
  assets: Assets,
  path: Path,
): { matrix: Matrix; notices: readonly Message[] } {
  const inspection = inspectCells(fillTriangle(table, assets, path, 1));
  if (isValid(inspection)) return { matrix: inspection.tidied, notices: inspection.notices };
  return refuseMatrix(inspection, assets, path, {
    opening: `${String(path.at(-1))}: `,
    advice:
      'This matrix needs a repair of its own: send it to the route for the nearest correlation matrix first.',
  });
}

export function repairMatrix(invalid: Matrix): { matrix: Matrix; notice: Message } {
  const { matrix } = nearestCorrelation(invalid, { remedy: 'Check that these are correlations.' });
  const wording = (): string =>
    `The baseline was not valid (smallest eigenvalue ${figure(smallestEigenvalue(invalid))}), so its nearest valid matrix ` +
    `was used instead, at a Frobenius distance of ${figure(frobeniusDistance(invalid, matrix))}.`;
  return { matrix, notice: { code: 'baseline-repaired', wording } };
}
