/** Turns a solver's failure into words: which assets, why, and what would work. */
import { explainConflict, narrowConflict } from '../correlation/conflict.ts';
import { PairSet } from '../correlation/pair-set.ts';
import { topPairs } from '../correlation/ranking.ts';
import { smallestEigenvalue } from '../correlation/spectrum.ts';
import type { Matrix } from '../linalg/matrix.ts';
import { figure, listOf, pairLabel, Refusal, type Wording } from '../notices.ts';
import { ZERO_EIGENVALUE } from '../tolerances.ts';
import { findFixedBlocks } from './fixed-blocks.ts';
import {
  constraintsAmong,
  type Infeasible,
  type NearestProblem,
  type Outcome,
  type Solved,
} from './problem.ts';
import { meetsFloor, solve } from './solve.ts';

/** Each test of a subset is a solve of its own; past this size a smaller conflict is not worth the wait. */
const LARGEST_SUBSET_TESTED = 40;

const CHANGES_SUGGESTED = 4;

function narrowed(problem: NearestProblem, outcome: Infeasible): Infeasible {
  if (!outcome.suspicion) return outcome;
  let smallest = outcome;
  narrowConflict(outcome.suspicion, (members) => {
    if (members.length > LARGEST_SUBSET_TESTED) return false;
    const assets = members.map((member) => outcome.assets[member]).sort((a, b) => a - b);
    const part = solve(constraintsAmong(problem, assets));
    if (part.status !== 'infeasible') return false;
    if (part.assets.length < smallest.assets.length)
      smallest = { ...part, assets: part.assets.map((i) => assets[i]) };
    return true;
  });
  return smallest;
}

function nearestValid(among: NearestProblem, wanted: Matrix): Matrix {
  const relaxed = solve({ wanted, fixed: new PairSet(wanted.rows), floor: among.floor });
  return relaxed.status === 'solved' ? relaxed.matrix : wanted;
}

/** The attempt with each limited entry at the limit that holds it back, which is a number that the sender knows. */
function atLimits(among: NearestProblem, attempt: Matrix): Matrix {
  const { limits, fixed } = among;
  if (!limits) return attempt;
  const valid = nearestValid(among, attempt);
  const moved = attempt.map((value, i, j) => {
    const limit = (valid.get(i, j) > value ? limits.upper : limits.lower).get(i, j);
    return i !== j && !fixed.has(i, j) && Math.abs(limit) < 1 ? limit : value;
  });
  return meetsFloor(moved, among.floor) ? attempt : moved;
}

/** The constrained values nearest to those asked for that do hold together. */
function suggestion(among: NearestProblem, attempt: Matrix): Wording {
  const matrix = nearestValid(among, attempt);
  const moves = topPairs(attempt.rows, CHANGES_SUGGESTED + 1, (i, j) => {
    const move = Math.abs(matrix.get(i, j) - attempt.get(i, j));
    return move > ZERO_EIGENVALUE && (among.limits || among.fixed.has(i, j)) ? move : NaN;
  });
  return (label) => {
    const words = moves.map((pair) => `${pairLabel(label, pair)} at ${figure(matrix.get(...pair))}`);
    const shown =
      words.length > CHANGES_SUGGESTED ? [...words.slice(0, -1), 'smaller changes to others'] : words;
    return shown.length > 0 ? ` They would hold with ${listOf(shown, String)}.` : '';
  };
}

function infeasibility(problem: NearestProblem, outcome: Infeasible, remedy: string): Refusal {
  const { assets, attempt: found } = narrowed(problem, outcome);
  const among = constraintsAmong(problem, assets);
  const attempt = atLimits(among, found);
  const lowest = smallestEigenvalue(attempt);
  const members = assets.map((_, member) => member);
  const isFullyFixed = 2 * among.fixed.size === assets.length * (assets.length - 1);

  let cause: Wording;
  if (lowest >= -ZERO_EIGENVALUE) {
    // The conflict is only part of a fixed block, and the whole block leaves less room still.
    const room = findFixedBlocks(problem).reduce((least, { values }) => Math.min(least, values[0]), lowest);
    cause = (label): string =>
      `What is fixed or limited among ${listOf(members, label)} leaves no room for a minEigenvalue of ${problem.floor}: ` +
      `lower it to ${room > ZERO_EIGENVALUE ? `${figure(room * (1 - 1e-6))} or less` : 0}.`;
  } else {
    const [why, instead] = [explainConflict(attempt, members), suggestion(among, attempt)];
    const opening: Wording = (label) =>
      isFullyFixed ? '' : `What is fixed or limited among ${listOf(members, label)} cannot hold together. `;
    cause = (label): string =>
      `${opening(label)}${isFullyFixed || assets.length <= 3 ? why(label) : ''}${instead(label)} ${remedy}`;
  }
  return new Refusal(
    'infeasible',
    (label) => `No valid matrix meets the request. ${cause((member) => label(assets[member]))}`,
    { conflict: assets },
  );
}

/** `remedy` tells the sender how to ask for less. */
export function solvedOrRefuse(problem: NearestProblem, outcome: Outcome, remedy: string): Solved {
  if (outcome.status === 'solved') return outcome;
  if (outcome.status === 'infeasible') throw infeasibility(problem, outcome, remedy);
  const { iterations, residual } = outcome.report;
  const cause = problem.weights
    ? 'The confidenceWeights may span too wide a range: bring them within about 1000 to 1, and fix what must not move.'
    : 'The request is at the very edge of what is possible, or very far from any correlation matrix.';
  throw new Refusal(
    'not-converged',
    () =>
      `The solver stopped after ${iterations} iterations with a residual of ${figure(residual)}. ${cause} ${remedy}`,
  );
}
