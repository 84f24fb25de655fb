/** The general solver: Newton's method on the dual of dual.ts. */
import { recordSpectrum } from '../../correlation/spectrum.ts';
import { indices } from '../../linalg/vector.ts';
import { STALLED_RESIDUAL } from '../../tolerances.ts';
import type { FixedBlock } from '../fixed-blocks.ts';
import { enforceEntries, type NearestProblem, type Outcome } from '../problem.ts';
import { Dual } from './dual.ts';
import { minimiseDual, type DualPoint } from './semismooth-newton.ts';

/** Its decomposition is that of the wanted matrix, which the diagnostics need too. */
function startingPoint(dual: Dual, { wanted, floor }: NearestProblem): DualPoint {
  const point = dual.at(new Float64Array(dual.entries.length));
  const { values, shift } = point.projection;
  if (!dual.face)
    recordSpectrum(
      wanted,
      values.map((value) => value - shift + floor),
    );
  return point;
}

export function solveByDualNewton(problem: NearestProblem, blocks: FixedBlock[]): Outcome {
  const dual = new Dual(problem, blocks);
  const { best, iterations, suspicion } = minimiseDual(dual, startingPoint(dual, problem));
  const matrix = enforceEntries(problem, best.projection.matrix);
  if (suspicion) return { status: 'infeasible', assets: indices(matrix.rows), attempt: matrix, suspicion };
  const report = { name: 'dual-newton', iterations, residual: best.residual } as const;
  return best.residual <= STALLED_RESIDUAL
    ? { status: 'solved', matrix, report }
    : { status: 'stalled', report };
}
