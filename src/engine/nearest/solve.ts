/** Chooses a solver for a nearest-matrix problem, and believes none of them without checking. */
import { findConflict } from '../correlation/conflict.ts';
import { smallestEigenvalue } from '../correlation/spectrum.ts';
import { cholesky } from '../linalg/kernels.ts';
import type { Matrix } from '../linalg/matrix.ts';
import { SMALL_PROBLEM, ZERO_EIGENVALUE } from '../tolerances.ts';
import { findBordering, solveBordered, type Bordering } from './bordered/solver.ts';
import { solveByFirstOrder } from './first-order/solver.ts';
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

/** The solvers that fit, in the order in which they are tried. */
function solversFor(problem: NearestProblem, blocks: FixedBlock[]): (() => Outcome)[] {
  const { wanted, fixed, weights, relativeGap } = problem;
  const n = wanted.rows;
  const bordering = findBordering(problem, blocks);
  const isNarrow = bordering !== undefined && 2 * bordering.rest.length <= n;
  const hasFreePairs = weights?.data.includes(0) ?? false;
  const suitsFirstOrder = hasFreePairs || (n > SMALL_PROBLEM && Boolean(weights ?? relativeGap));
  const bordered = bordering && ((): Outcome => solveWithBorder(problem, bordering));
  const firstOrder = (): Outcome => solveByFirstOrder(problem, blocks);
  const table: [fits: boolean, solver?: () => Outcome][] = [
    [isNarrow, bordered],
    [suitsFirstOrder, firstOrder],
    [!hasFreePairs, (): Outcome => solveByDualNewton(problem, blocks)],
    [!isNarrow, bordered],
    [(n * (n - 1)) / 2 - fixed.size <= MOST_FREE_ENTRIES, (): Outcome => solveByInteriorPoint(problem)],
    [!suitsFirstOrder, firstOrder],
  ];
  return table.flatMap(([fits, solver]) => (fits && solver ? [solver] : []));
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
