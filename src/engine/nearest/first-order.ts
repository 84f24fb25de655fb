/** The solver for large problems with a weight or a limit on most pairs: see douglas-rachford.ts. */
import type { Matrix } from '../linalg/matrix.ts';
import { addScaled, clamp, indices, norm, vector } from '../linalg/vector.ts';
import { SOLVER_RESIDUAL } from '../tolerances.ts';
import { blameFrom } from '../solvers/certificate.ts';
import type { Face } from '../solvers/fixed-blocks.ts';
import { enforceEntries, type NearestProblem, type Outcome } from '../solvers/problem.ts';
import type { Search } from '../solvers/search.ts';
import { douglasRachford, type Iterate } from '../solvers/douglas-rachford.ts';

/** ρ and infeasibility are looked at once in this many iterations. */
const REVIEW_INTERVAL = 5;

/** A change of ρ costs the acceleration its memory, so ρ is left alone unless it is off by this factor. */
const PENALTY_SLACK = 2;
const LARGEST_PENALTY_CHANGE = 10;

/** As multiples of the first ρ. The multiplier can vanish, if free pairs take all the change, or grow without end. */
const PENALTY_RANGE = { least: 1e-4, most: 1e8 };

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
): Generator<Iterate & { penalty: number }, never> {
  const { fixed, weights, limits } = problem;
  const diagonal = vector(shifted.rows, (i) => shifted.get(i, i));
  const first = firstPenalty(problem);
  let penalty = first;
  const entrywise = (value: number, i: number, j: number): number => {
    const wanted = shifted.get(i, j);
    if (fixed.has(i, j)) return wanted;
    const weight = weights ? weights.get(i, j) ** 2 : 1;
    const best = (weight * wanted + penalty * value) / (weight + penalty);
    return limits ? clamp(best, limits.lower.get(i, j), limits.upper.get(i, j)) : best;
  };
  for (let start = shifted; ;) {
    let steps = 0;
    for (const iterate of douglasRachford({ entrywise, diagonal, face }, start)) {
      yield { ...iterate, penalty };
      if (++steps % REVIEW_INTERVAL > 0) continue;
      const { point, semidefinite } = iterate;
      const push = point.plusScaled(-1, semidefinite);
      const ratio = norm(push.data) / norm(addScaled(semidefinite.data, -1, shifted.data));
      const factor = clamp(
        clamp(ratio, 1 / LARGEST_PENALTY_CHANGE, LARGEST_PENALTY_CHANGE),
        (PENALTY_RANGE.least * first) / penalty,
        (PENALTY_RANGE.most * first) / penalty,
      );
      if (!(factor > PENALTY_SLACK || factor < 1 / PENALTY_SLACK)) continue;
      penalty *= factor;
      start = semidefinite.plusScaled(1 / factor, push);
      break;
    }
  }
}

export function solveByFirstOrder(search: Search, maxIterations: number): Outcome {
  const { problem, reduced, goal } = search;
  const steps = iterates(problem, reduced.shifted, reduced.face);
  for (let iterations = 1, reviewed = Infinity; ; iterations++) {
    const { point, semidefinite, residual, penalty } = steps.next().value;
    const report = { name: 'douglas-rachford', iterations, residual } as const;
    if (residual <= SOLVER_RESIDUAL)
      return { status: 'solved', matrix: enforceEntries(problem, semidefinite), report };

    if (iterations % REVIEW_INTERVAL === 0) {
      const suspicion =
        residual < reviewed / 2 ? undefined : blameFrom(problem, reduced, semidefinite, point);
      if (suspicion) {
        const attempt = enforceEntries(problem, semidefinite);
        return { status: 'infeasible', assets: indices(attempt.rows), attempt, suspicion };
      }
      reviewed = residual;
    }
    const isLast = iterations >= maxIterations;
    if (!isLast && !search.mayBeNear(semidefinite, residual)) continue;
    search.offer(semidefinite, point, penalty, report);
    const solved = goal > 0 ? search.within(goal) : undefined;
    if (solved || isLast) return solved ?? { status: 'stalled', report };
  }
}
