/** A result that is valid with few decimals. Rounding moves the eigenvalues, so room is made for it first. */
import { correlationsFrom } from '../correlation/entries.ts';
import type { PairSet } from '../correlation/pair-set.ts';
import { meetsFloor, smallestEigenvalue } from '../correlation/spectrum.ts';
import type { Matrix } from '../linalg/matrix.ts';
import { CORRELATION_NOISE } from '../tolerances.ts';
import { allowedValue, type Limits, type NearestProblem, type Solved } from '../solvers/problem.ts';
import { solve } from './solve.ts';
import { messageIf, Refusal, type Message } from '../../messages/message.ts';

const MAX_RAISES = 12;

function round(value: number, decimals: number): number {
  // Adding zero turns -0 into 0.
  return Math.round(value * 10 ** decimals) / 10 ** decimals + 0;
}

/** Moves the limits of free entries inward to values with that many decimals, so that rounding cannot cross them. */
export function limitsOnGrid({ lower, upper }: Limits, fixed: PairSet, decimals: number): Limits {
  const inward = (limits: Matrix, direction: number): Matrix =>
    limits.map((limit, i, j) => {
      if (fixed.has(i, j)) return limit;
      const nearest = round(limit, decimals);
      return direction * (nearest - limit) < 0
        ? round(nearest + direction / 10 ** decimals, decimals)
        : nearest;
    });
  return { lower: inward(lower, 1), upper: inward(upper, -1) };
}

function roundAll(matrix: Matrix, decimals: number): Matrix {
  return correlationsFrom(matrix.rows, (i, j) => round(matrix.get(i, j), decimals));
}

/** Answers with ever more room, each further from the request than the last. */
function* roomierAnswers(problem: NearestProblem, first: Solved, decimals: number): Generator<Solved> {
  let latest = first;
  yield latest;
  for (let raises = 0, extra = 0; raises < MAX_RAISES; raises++) {
    const shortfall = problem.floor - smallestEigenvalue(roundAll(latest.matrix, decimals));
    extra = Math.max(1.25 * extra + 1.1 * shortfall, 0.1 / 10 ** decimals);
    const outcome =
      problem.floor + extra < 1 ? solve({ ...problem, floor: problem.floor + extra }) : undefined;
    if (outcome?.status !== 'solved') break;
    yield (latest = outcome);
  }

  // A fixed block can cap the floor. Weaker free correlations still leave more room around it.
  const weakest = latest.matrix.map((_, i, j) => allowedValue(problem, i, j, 0));
  const centre = solve({ ...problem, wanted: weakest, weights: undefined });
  if (centre.status !== 'solved') return;
  for (let halvings = Math.ceil(decimals * Math.log2(10)); halvings >= 0; halvings--) {
    const matrix = latest.matrix.map(
      (value, i, j) => value + (centre.matrix.get(i, j) - value) / 2 ** halvings,
    );
    yield { ...latest, matrix };
  }
}

/** Fixed entries are never rounded; where they can be, the result is valid with them rounded as well. */
export function roundSolution(
  problem: NearestProblem,
  solved: Solved,
  decimals: number,
): { solved: Solved; notices: Message[] } {
  const { wanted, fixed, floor } = problem;
  const hasLongerFixed =
    fixed.filter((i, j) => Math.abs(round(wanted.get(i, j), decimals) - wanted.get(i, j)) > CORRELATION_NOISE)
      .length > 0;
  const unrounded = (mayRound: boolean): Message[] =>
    messageIf(hasLongerFixed, 'fixed-not-rounded', { decimals, mayRound });

  let validAsReturned: Solved | undefined;
  for (const answer of roomierAnswers(problem, solved, decimals)) {
    const rounded = roundAll(answer.matrix, decimals);
    const matrix = rounded.map((value, i, j) => (fixed.has(i, j) ? wanted.get(i, j) : value));
    if (!meetsFloor(matrix, floor)) continue;
    validAsReturned ??= { ...answer, matrix };
    if (hasLongerFixed && !meetsFloor(rounded, floor)) continue;
    return { solved: { ...answer, matrix }, notices: unrounded(true) };
  }
  if (validAsReturned) return { solved: validAsReturned, notices: unrounded(false) };
  throw Refusal.of('infeasible/decimals', { decimals }, { conflict: fixed.connectedGroups()[0] ?? [] });
}
