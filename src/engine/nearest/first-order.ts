/** The solver for large problems with a weight or a limit on most pairs: see douglas-rachford.ts. */
import { clamp, indices, vector } from '../linalg/vector.ts';
import { blameFrom } from '../solvers/certificate.ts';
import { DouglasRachford, penaltyChange, type Splitting } from '../solvers/douglas-rachford.ts';
import { enforceEntries, type NearestProblem, type SolverOutcome } from '../solvers/problem.ts';
import type { Search } from '../solvers/search.ts';
import { SOLVER_RESIDUAL } from '../tolerances.ts';

/** ρ and infeasibility are looked at once in this many iterations. */
const REVIEW_INTERVAL = 5;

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

function splittingOf({ problem, reduced: { shifted, face } }: Search, penalty: number): Splitting {
  const { fixed, weights, limits } = problem;
  const entrywise = (value: number, i: number, j: number): number => {
    const wanted = shifted.get(i, j);
    if (fixed.has(i, j)) return wanted;
    const weight = weights ? weights.get(i, j) ** 2 : 1;
    const best = (weight * wanted + penalty * value) / (weight + penalty);
    return limits ? clamp(best, limits.lower.get(i, j), limits.upper.get(i, j)) : best;
  };
  return { entrywise, diagonal: vector(shifted.rows, (i) => shifted.get(i, i)), face };
}

export function solveByFirstOrder(search: Search, maxIterations: number): SolverOutcome {
  const { problem, reduced, goal } = search;
  const first = firstPenalty(problem);
  const driver = new DouglasRachford(splittingOf(search, first), reduced.shifted);
  for (let iterations = 1, reviewed = Infinity, penalty = first; ; iterations++) {
    const iterate = driver.step();
    const { point, semidefinite, residual } = iterate;
    const report = { name: 'douglas-rachford', iterations, residual } as const;
    if (residual <= SOLVER_RESIDUAL)
      return { status: 'solved', matrix: enforceEntries(problem, semidefinite), report };

    const isLast = iterations >= maxIterations;
    const isReview = iterations % REVIEW_INTERVAL === 0;
    const suspicion =
      isReview && !(residual < reviewed / 2) && blameFrom(problem, reduced, semidefinite, point);
    if (suspicion) {
      const attempt = enforceEntries(problem, semidefinite);
      return { status: 'infeasible', assets: indices(attempt.rows), attempt, suspicion };
    }
    if (isLast || search.mayBeNear(semidefinite, residual)) {
      search.offer(semidefinite, point, penalty, report);
      const solved = goal > 0 ? search.within(goal) : undefined;
      if (solved || isLast) return solved ?? { status: 'stalled', report };
    }
    if (!isReview) continue;

    reviewed = residual;
    const wanted = penalty * penaltyChange(iterate, reduced.shifted);
    const next = clamp(wanted, PENALTY_RANGE.least * first, PENALTY_RANGE.most * first);
    if (next !== penalty) driver.restart(splittingOf(search, next), iterate, next / penalty);
    penalty = next;
  }
}
