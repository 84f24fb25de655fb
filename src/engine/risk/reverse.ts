/**
 * Reverse stress: the valid matrix nearest to today's at which value at risk reaches a limit.
 *
 * The variance is linear in the matrix, so the answer is the valid matrix nearest to C + t·xxᵀ for some t ≥ 0, and
 * the variance grows with t. The search works on the group's unexplained part S (see stress/room.ts).
 */
import { PairSet } from '../correlation/pair-set.ts';
import { multiplyVector } from '../linalg/kernels.ts';
import type { Matrix } from '../linalg/matrix.ts';
import { addScaled, dot, largestMagnitude, sum, vector } from '../linalg/vector.ts';
import { solveByDualNewton } from '../nearest/dual-newton.ts';
import { solvedOrRefuse } from '../nearest/failure.ts';
import { figure, Refusal, type Notice } from '../notices.ts';
import { currentResidual, fillRoom, type Room } from '../stress/room.ts';
import { shrink } from '../stress/shrinkage.ts';
import type { Stressed } from '../stress/stressed.ts';
import { extremeCase } from './extremes.ts';
import type { Measure } from './measure.ts';
import { inUnits, riskOf } from './portfolio.ts';

const MAX_TRIALS = 80;

/** The search ends when a blend of its two bounds is within this share of the way from one of them. */
const SETTLED_BLEND = 1e-9;

/** A limit that was copied from a worst case may exceed it by rounding. */
const LIMIT_ROUNDING = 1e-12;

interface Trial {
  readonly push: number;
  /** The variance less the one sought. */
  readonly excess: number;
  readonly matrix: Matrix;
  readonly multipliers?: Float64Array;
}

function varianceOf(matrix: Matrix, x: Float64Array): number {
  return dot(x, multiplyVector(matrix, x));
}

/** Solves at one t, from multipliers extended along the line through the last two trials. */
function trialMaker(
  room: Room,
  x: Float64Array,
  goal: number,
): (push: number, last: Trial, before?: Trial) => Trial {
  const unit = largestMagnitude(room.spreads) ** 2;
  const residual = currentResidual(room);
  const own = vector(room.members.length, (a) => x[room.members[a]]);
  const fixed = new PairSet(own.length);
  return (push, last, before) => {
    const wanted = residual.map((entry, a, b) => (a === b ? entry : entry + push * (own[a] * own[b])) / unit);
    const problem = { wanted, fixed, floor: 0 };
    let start = last.multipliers;
    if (start && before?.multipliers) {
      start = addScaled(
        start,
        (push - last.push) / (last.push - before.push),
        addScaled(start, -1, before.multipliers),
      );
    }
    const outcome = solveByDualNewton(problem, [], start);
    const solved = solvedOrRefuse(problem, outcome, 'Choose a limit further below the worst case.');
    const matrix = fillRoom(room, (a, b) => unit * solved.matrix.get(a, b));
    return { push, excess: varianceOf(matrix, x) - goal, matrix, multipliers: solved.multipliers };
  };
}

/** Secant steps within a bracket. The last blend of the two ends is valid, and meets the goal exactly. */
function reachVariance(room: Room, x: Float64Array, goal: number, worst: Matrix): Matrix {
  const trialAt = trialMaker(room, x, goal);
  let short: Trial = { push: 0, excess: varianceOf(room.baseline, x) - goal, matrix: room.baseline };
  let past: Trial = { push: Infinity, excess: varianceOf(worst, x) - goal, matrix: worst };
  if (past.excess <= 0) return worst;
  const blend = (): number => short.excess / (short.excess - past.excess);
  const range = past.excess - short.excess;

  // While the matrix stays valid unaided, the variance grows by Σᵢ≠ⱼ xᵢ²xⱼ² per unit of t; never faster.
  const squares = vector(room.members.length, (a) => x[room.members[a]] ** 2);
  let seen = 0;
  let push = -short.excess / sum(squares.map((square) => 2 * square * ((seen += square) - square)));
  let last = short;
  let before: Trial | undefined;
  for (let trials = 0; Math.min(-short.excess, past.excess) > SETTLED_BLEND * range; trials++) {
    if (trials === MAX_TRIALS || !Number.isFinite(push)) {
      throw new Refusal(
        'not-converged',
        () => 'The search did not settle. Choose a limit further below the worst case.',
      );
    }
    [before, last] = [last, trialAt(push, last, before)];
    if (last.excess < 0) short = last;
    else past = last;
    push = last.push - (last.excess * (last.push - before.push)) / (last.excess - before.excess);
    if (!(push > short.push && push < past.push))
      push = Math.min((short.push + past.push) / 2, 4 * last.push);
  }
  return shrink(short.matrix, past.matrix, Math.max(0, blend()));
}

export function reverseStress(
  room: Room,
  exposures: Float64Array,
  measure: Measure,
  limit: number,
): Stressed {
  const today = riskOf(room.baseline, exposures, measure).valueAtRisk;
  if (today >= limit) {
    const notice: Notice = {
      code: 'limit-already-broken',
      wording: () =>
        `Value at risk is ${figure(today)} today, already at or past the limit of ${limit}: nothing was changed.`,
    };
    return { matrix: room.baseline, notices: [notice] };
  }

  const worst = extremeCase(room, exposures, 'worst').matrix;
  const worstCaseValueAtRisk = riskOf(worst, exposures, measure).valueAtRisk;
  if (limit > worstCaseValueAtRisk * (1 + LIMIT_ROUNDING)) {
    throw new Refusal(
      'infeasible',
      (label) =>
        [
          `These correlations alone cannot take value at risk to ${limit}: it is ${figure(today)} today and ` +
            `${figure(worstCaseValueAtRisk)} in the worst case. Lower the limit, widen assetsGroup, or stress the volatilities too.`,
          ...room.notices.map(({ wording }) => wording(label)),
        ].join(' '),
      { worstCaseValueAtRisk, conflict: room.members.toSorted((a, b) => a - b) },
    );
  }
  const { unit, x } = inUnits(exposures);
  const goal = (limit / (measure.valueAtRisk * unit)) ** 2;
  return { matrix: reachVariance(room, x, goal, worst), notices: room.notices };
}
