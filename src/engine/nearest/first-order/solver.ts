/** The solver for weights, zeros among them, and for large problems that may stop at a gap: see douglas-rachford.ts. */
import { cholesky } from '../../linalg/kernels.ts';
import type { Matrix } from '../../linalg/matrix.ts';
import { addScaled, clamp, indices, norm, vector } from '../../linalg/vector.ts';
import { DEFAULT_GAP, SMALL_PROBLEM, SOLVER_RESIDUAL, ZERO_EIGENVALUE } from '../../tolerances.ts';
import { blameFrom, dualBound, squaredDistance } from '../certificate.ts';
import { meetFixedBlocks, separateBlocks } from '../congruence.ts';
import { reduceToFace, type Face, type FixedBlock } from '../fixed-blocks.ts';
import { allowedValue, enforceEntries, type NearestProblem, type Outcome } from '../problem.ts';
import { douglasRachford, type Iterate } from './douglas-rachford.ts';

const MAX_ITERATIONS = 2000;

/** ρ, the gap and infeasibility are looked at once in this many iterations. */
const REVIEW_INTERVAL = 5;

/** A change of ρ costs the acceleration its memory, so ρ is left alone unless it is off by this factor. */
const PENALTY_SLACK = 2;
const LARGEST_PENALTY_CHANGE = 10;

/** The mean squared weight of the pairs that may move. */
function firstPenalty({ fixed, weights }: NearestProblem): number {
  if (!weights) return 1;
  let [total, count] = [0, 0];
  for (let i = 0; i < weights.rows; i++) {
    for (let j = 0; j < i; j++) {
      if (fixed.has(i, j)) continue;
      total += weights.get(i, j) ** 2;
      count++;
    }
  }
  return total / count || 1;
}

/** ρ works best near the multiplier's length over that of the change to the matrix, and follows it as both settle. */
function* iterates(
  problem: NearestProblem,
  shifted: Matrix,
  face?: Face,
): Generator<Iterate & { penalty: number }> {
  const { fixed, weights } = problem;
  const diagonal = vector(shifted.rows, (i) => shifted.get(i, i));
  let penalty = firstPenalty(problem);
  const entrywise = (value: number, i: number, j: number): number => {
    const wanted = shifted.get(i, j);
    if (fixed.has(i, j)) return wanted;
    const weight = weights ? weights.get(i, j) ** 2 : 1;
    return allowedValue(problem, i, j, (weight * wanted + penalty * value) / (weight + penalty));
  };
  for (let start = shifted; ;) {
    let steps = 0;
    for (const iterate of douglasRachford({ entrywise, diagonal, face }, start)) {
      yield { ...iterate, penalty };
      if (++steps % REVIEW_INTERVAL > 0) continue;
      const { point, semidefinite } = iterate;
      const push = point.plusScaled(-1, semidefinite);
      const ratio = norm(push.data) / norm(addScaled(semidefinite.data, -1, shifted.data));
      if (!(ratio > PENALTY_SLACK || ratio < 1 / PENALTY_SLACK)) continue;
      const factor = clamp(ratio, 1 / LARGEST_PENALTY_CHANGE, LARGEST_PENALTY_CHANGE);
      penalty *= factor;
      start = semidefinite.plusScaled(1 / factor, push);
      break;
    }
  }
}

export function solveByFirstOrder(problem: NearestProblem, blocks: FixedBlock[]): Outcome {
  const { wanted, floor, relativeGap = DEFAULT_GAP } = problem;
  const { shifted, face } = reduceToFace(problem, blocks);
  const separate = separateBlocks(problem, blocks);
  const name = 'douglas-rachford';
  let [iterations, bound] = [0, 0];

  for (const { point, semidefinite, residual, penalty } of iterates(problem, shifted, face)) {
    const report = { name, iterations: ++iterations, residual } as const;
    if (residual <= SOLVER_RESIDUAL)
      return { status: 'solved', matrix: enforceEntries(problem, semidefinite), report };
    if (iterations % REVIEW_INTERVAL > 0) continue;

    const suspicion = blameFrom(problem, shifted, semidefinite, point);
    if (suspicion) {
      const attempt = enforceEntries(problem, semidefinite);
      return { status: 'infeasible', assets: indices(wanted.rows), attempt, suspicion };
    }
    const isLast = iterations >= MAX_ITERATIONS;
    if (wanted.rows <= SMALL_PROBLEM && !isLast) continue;
    bound = Math.max(bound, dualBound(problem, shifted, semidefinite, point, penalty));
    const matrix = meetFixedBlocks(problem, separate, semidefinite);
    const gap = Math.max(0, 1 - Math.sqrt(bound / squaredDistance(problem, matrix)));
    if ((gap <= relativeGap || isLast) && cholesky(matrix, ZERO_EIGENVALUE - floor))
      return { status: 'solved', matrix, report: { ...report, gap } };
    if (isLast) return { status: 'stalled', report };
  }
  throw new Error('The iteration never ends by itself.');
}
