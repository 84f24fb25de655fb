/** The general solver: Newton's method on the dual of dual.ts. */
import { meetsFloor } from '../../correlation/spectrum.ts';
import { indices } from '../../linalg/vector.ts';
import { STALLED_RESIDUAL } from '../../tolerances.ts';
import { enforceEntries, type SolverOutcome, type SolverReport } from '../../solvers/problem.ts';
import type { Search } from '../../solvers/search.ts';
import { Dual } from './dual.ts';
import { minimiseDual, type DualPoint } from '../../solvers/semismooth-newton.ts';

/** A limit on the steps also limits the conjugate gradients, to this many for each. */
const PRODUCTS_PER_STEP = 50;

function reportOf({ residual }: DualPoint, iterations: number): SolverReport {
  return { name: 'dual-newton', iterations, residual };
}

export function solveByDualNewton(search: Search, maxIterations = Infinity): SolverOutcome {
  const { problem, goal } = search;
  const dual = new Dual(search);
  const offer = (point: DualPoint, iterations: number): void =>
    search.offer(
      point.projection.matrix,
      dual.pushed(point.multipliers),
      dual.commonWeight,
      reportOf(point, iterations),
    );
  const start = dual.at(
    new Float64Array(dual.entries.length),
    search.reduced.face ? undefined : search.decomposition,
  );
  let early: SolverOutcome | undefined;
  const shouldStop = (point: DualPoint, iterations: number): boolean => {
    const isSpent = iterations >= maxIterations || dual.products >= PRODUCTS_PER_STEP * maxIterations;
    if (!search.mayBeNear(point.projection.matrix, point.residual)) return isSpent;
    offer(point, iterations);
    early = search.within(goal);
    return early !== undefined || isSpent;
  };
  const { best, iterations, suspicion } = minimiseDual(dual, start, undefined, shouldStop);
  if (early) return early;

  const matrix = enforceEntries(problem, best.projection.matrix);
  if (suspicion) return { status: 'infeasible', assets: indices(matrix.rows), attempt: matrix, suspicion };
  const report = reportOf(best, iterations);
  if (best.residual <= STALLED_RESIDUAL && meetsFloor(matrix, problem.floor))
    return { status: 'solved', matrix, report };
  offer(best, iterations);
  return { status: 'stalled', report };
}
