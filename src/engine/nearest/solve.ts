/** Chooses a solver for a nearest-matrix problem, and believes none of them without checking. */
import { findConflict } from '../correlation/conflict.ts';
import { smallestEigenvalue } from '../correlation/spectrum.ts';
import { cholesky } from '../linalg/kernels.ts';
import type { Matrix } from '../linalg/matrix.ts';
import { ZERO_EIGENVALUE } from '../tolerances.ts';
import { findBordering, solveBordered, type Bordering } from './bordered/solver.ts';
import { findFixedBlocks, type FixedBlock } from './fixed-blocks.ts';
import { MOST_FREE_ENTRIES, solveByInteriorPoint } from './interior-point/solver.ts';
import { solveByDualNewton } from './newton/solver.ts';
import {
  constraintsAmong,
  enforceEntries,
  type NearestProblem,
  type Outcome,
  type Solved,
} from './problem.ts';

export function meetsFloor(matrix: Matrix, floor: number): boolean {
  return smallestEigenvalue(matrix) >= floor - ZERO_EIGENVALUE;
}

/** If each entry can simply take its best allowed value, that is the answer. */
export function solveEntrywise(problem: NearestProblem): Solved | undefined {
  const { wanted, floor } = problem;
  const clipped = enforceEntries(problem, wanted);
  // A failing Cholesky is much cheaper than the eigenvalues.
  if (!cholesky(clipped, 2 * ZERO_EIGENVALUE - floor)) return undefined;
  const matrix = clipped.data.every((value, at) => value === wanted.data[at]) ? wanted : clipped;
  if (!meetsFloor(matrix, floor)) return undefined;
  return { status: 'solved', matrix, report: { name: 'none', iterations: 0, residual: 0 } };
}

function verified(problem: NearestProblem, outcome: Outcome): Outcome {
  if (outcome.status !== 'solved' || meetsFloor(outcome.matrix, problem.floor)) return outcome;
  return { status: 'stalled', report: outcome.report };
}

/** A border of zeros is always valid, so the whole is feasible exactly when the rest is. */
function solveWithBorder(problem: NearestProblem, bordering: Bordering): Outcome {
  const { rest } = bordering;
  const outcome = solve(constraintsAmong(problem, rest));
  if (outcome.status === 'solved') return solveBordered(problem, bordering);
  return outcome.status === 'stalled'
    ? outcome
    : { ...outcome, assets: outcome.assets.map((member) => rest[member]) };
}

/** The solvers that fit, the fastest first. */
function solversFor(problem: NearestProblem, blocks: FixedBlock[]): (() => Outcome)[] {
  const n = problem.wanted.rows;
  const solvers = [(): Outcome => solveByDualNewton(problem, blocks)];
  const bordering = findBordering(problem, blocks);
  if (bordering)
    solvers.splice(2 * bordering.rest.length <= n ? 0 : 1, 0, () => solveWithBorder(problem, bordering));
  if ((n * (n - 1)) / 2 - problem.fixed.size <= MOST_FREE_ENTRIES)
    solvers.push(() => solveByInteriorPoint(problem));
  return solvers;
}

/** For a problem that `solveEntrywise` did not settle. */
export function solveIteratively(problem: NearestProblem, blocks: FixedBlock[]): Outcome {
  const { wanted, floor } = problem;
  const broken = blocks
    .filter(({ values }) => values[0] < floor - ZERO_EIGENVALUE)
    .sort((a, b) => a.values[0] - b.values[0])
    .at(0);
  if (broken) {
    const members = findConflict(
      wanted.select(broken.assets),
      broken.values[0] < -ZERO_EIGENVALUE ? 0 : floor,
      broken.vectors.row(0),
    );
    const assets = members.map((member) => broken.assets[member]);
    return { status: 'infeasible', assets, attempt: wanted.select(assets) };
  }

  const [first, ...fallbacks] = solversFor(problem, blocks);
  const outcome = verified(problem, first());
  if (outcome.status !== 'stalled') return outcome;
  for (const solver of fallbacks) {
    const rescued = verified(problem, solver());
    if (rescued.status !== 'stalled') return rescued;
  }
  return outcome;
}

export function solve(problem: NearestProblem): Outcome {
  return solveEntrywise(problem) ?? solveIteratively(problem, findFixedBlocks(problem));
}
