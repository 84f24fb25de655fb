/**
 * The solver for the usual stress: a fixed block of untouched assets, with nothing fixed between it and the rest.
 * After one eigendecomposition of that block, all the work is of the size of the rest. See dual.ts.
 */
import { PairSet } from '../../correlation/pair-set.ts';
import { splitAt } from '../../correlation/spectrum.ts';
import { multiply } from '../../linalg/kernels.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { complement } from '../../linalg/vector.ts';
import { squaredDistance } from '../../solvers/certificate.ts';
import type { FixedBlock } from '../../solvers/fixed-blocks.ts';
import {
  enforceEntries,
  allowedValue,
  type NearestProblem,
  type SolverOutcome,
} from '../../solvers/problem.ts';
import { SMALL_PROBLEM, STALLED_RESIDUAL, ZERO_EIGENVALUE } from '../../tolerances.ts';
import { followCentralPath, startOfPath } from './central-path.ts';
import { BorderedPoint } from './dual.ts';
import { followWithLimits } from './limited.ts';

const NARROW_SHARE = 1 / 6;
const NEARLY_SINGULAR = 1e-3;

export interface Bordering {
  readonly block: FixedBlock;
  readonly rest: number[];
  /** The directions in which the rest can have variance: all, unless it is itself a singular fixed block. */
  readonly basis: Matrix;
}

/** The split into a fixed block and the rest, if the problem has that form. Only the narrow border of a large problem may have limits. */
export function findBordering(problem: NearestProblem, blocks: FixedBlock[]): Bordering | undefined {
  const { wanted, fixed, floor, weights, limits } = problem;
  if (weights || blocks.length === 0) return undefined;
  const block = blocks.reduce((largest, next) =>
    next.assets.length > largest.assets.length ? next : largest,
  );
  const rest = complement(block.assets, wanted.rows);
  if (rest.length === 0 || rest.some((i) => block.assets.some((j) => fixed.has(i, j)))) return undefined;
  if (limits && (wanted.rows <= SMALL_PROBLEM || !isNarrowBorder({ block, rest }))) return undefined;
  const isLimited = (i: number, j: number): boolean =>
    limits !== undefined &&
    i !== j &&
    !fixed.has(i, j) &&
    (limits.lower.get(i, j) > -1 || limits.upper.get(i, j) < 1);
  if (rest.some((i) => rest.some((j) => isLimited(i, j)))) return undefined;

  const singular = blocks.find((other) => other !== block && other.values[0] <= floor + ZERO_EIGENVALUE);
  if (!singular) return { block, rest, basis: Matrix.identity(rest.length) };
  if (singular.assets.length < rest.length) return undefined;
  return { block, rest, basis: splitAt(singular, floor + ZERO_EIGENVALUE).above.vectors };
}

/** Its many steps are of the rest's size. They beat Newton's few if the rest is small, or the block is nearly singular. */
export function isNarrowBorder({ block, rest }: Omit<Bordering, 'basis'>): boolean {
  const kept = block.assets.length;
  const isCheap = rest.length <= Math.max(SMALL_PROBLEM / 2, NARROW_SHARE * kept);
  const isHardForNewton = block.values.some((value) => value > ZERO_EIGENVALUE && value < NEARLY_SINGULAR);
  return rest.length <= kept && (isCheap || isHardForNewton);
}

function farthestEntries(problem: NearestProblem): Matrix {
  return problem.wanted.map((wanted, i, j) => {
    const [low, high] = [allowedValue(problem, i, j, -1), allowedValue(problem, i, j, 1)];
    return wanted - low > high - wanted ? low : high;
  });
}

/** The constraints within the rest must be known to be feasible. */
export function solveBordered(problem: NearestProblem, { block, rest, basis }: Bordering): SolverOutcome {
  const { wanted, fixed, floor, limits } = problem;
  const free = PairSet.where(rest.length, (a, b) => !fixed.has(rest[a], rest[b]));
  const reduced = {
    fixedValues: block.values.map((value) => (value - floor > ZERO_EIGENVALUE ? value - floor : 0)),
    corner: wanted.select(rest).shiftDiagonal(-floor),
    free: free.size > 0 ? free : undefined,
    share: limits ? 1 / 2 : 1,
  };
  const onBorder = (matrix: Matrix): Matrix => matrix.select(rest, block.assets);
  const wantedBorder = multiply(multiply(basis, onBorder(wanted)), block.vectors, 'ABt');
  const start = new BorderedPoint(reduced, new Float64Array(basis.rows).fill(1), basis, wantedBorder);
  const { point, iterations, residual } = limits
    ? followWithLimits(start, {
        wanted: onBorder(wanted),
        lower: onBorder(limits.lower),
        upper: onBorder(limits.upper),
        axes: block.vectors,
        farthest: squaredDistance(problem, farthestEntries(problem)),
      })
    : followCentralPath(startOfPath(start));
  const report = { name: 'bordered-interior-point', iterations, residual } as const;
  if (!(residual <= STALLED_RESIDUAL)) return { status: 'stalled', report };

  const border = multiply(point.border(), block.vectors);
  const solution = wanted.clone();
  rest.forEach((i, a) => {
    block.assets.forEach((j, b) => solution.setPair(i, j, border.get(a, b)));
    rest.forEach((j, b) => solution.set(i, j, point.corner.get(a, b)));
  });
  return { status: 'solved', matrix: enforceEntries(problem, solution), report };
}
