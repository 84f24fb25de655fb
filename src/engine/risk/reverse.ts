/**
 * Reverse stress: the valid matrix nearest to today's at which value at risk reaches a limit.
 * The variance is linear in the matrix, so this is a nearest-matrix problem with one more constraint
 * (variance-dual.ts), on the group's unexplained part S (stress/room.ts).
 */
import { compose, multiplyVector } from '../linalg/kernels.ts';
import type { Matrix } from '../linalg/matrix.ts';
import { dot, largestMagnitude, vector } from '../linalg/vector.ts';
import { minimiseDual } from '../nearest/newton/semismooth-newton.ts';
import { figure, Refusal, type Notice } from '../notices.ts';
import { currentResidual, fillRoom, type Room } from '../stress/room.ts';
import { shrink } from '../stress/shrinkage.ts';
import type { Stressed } from '../stress/stressed.ts';
import { STALLED_RESIDUAL } from '../tolerances.ts';
import { extremeCase } from './extremes.ts';
import type { Measure } from './measure.ts';
import { inUnits, riskOf } from './portfolio.ts';
import { VarianceDual } from './variance-dual.ts';

/** A goal within this share of the way from the worst case is met by a blend: its multiplier would be all but infinite. */
const NEARLY_WORST = 1e-9;

/** A limit that was copied from a worst case may exceed it by rounding. */
const LIMIT_ROUNDING = 1e-12;

/** Each stage leaves this share of what was left of the way to the worst case. */
const STAGE_SHARE = 0.3;

/** A stage before the last is solved until its residual has shrunk by this. */
const STAGE_ACCURACY = 0.03;

/** Near the worst case Newton's method strays into a narrow valley and crawls, unless it is led there in stages. */
function nearestWithMoreVariance(room: Room, x: Float64Array, added: number, most: number): Matrix {
  const { members, spreads } = room;
  const unit = largestMagnitude(spreads) ** 2;
  const { unit: size, x: own } = inUnits(vector(members.length, (a) => x[members[a]]));
  const today = currentResidual(room).map((entry) => entry / unit);
  const dualFor = (variance: number): VarianceDual =>
    new VarianceDual(today, own, variance / unit / size ** 2);

  let multipliers: Float64Array = new Float64Array(members.length + 1);
  for (let left = STAGE_SHARE * most; left > 2 * (most - added); left *= STAGE_SHARE) {
    const stage = dualFor(most - left);
    const start = stage.at(multipliers);
    ({ multipliers } = minimiseDual(stage, start, STAGE_ACCURACY * start.residual).best);
  }
  const dual = dualFor(added);
  const { best } = minimiseDual(dual, dual.at(multipliers));
  if (!(best.residual <= STALLED_RESIDUAL)) {
    throw new Refusal(
      'not-converged',
      () => 'The search did not settle. Choose a limit further below the worst case.',
    );
  }
  // Built from its positive part and scaled to the exact diagonal, it is valid however large the multipliers are.
  const { values, vectors } = best.projection.above;
  const matrix = compose(values, vectors);
  const scales = spreads.map((spread, a) =>
    matrix.get(a, a) > 0 ? spread / Math.sqrt(matrix.get(a, a)) : 0,
  );
  return fillRoom(room, (a, b) => matrix.get(a, b) * scales[a] * scales[b]);
}

/** What the solver leaves open is closed by a blend with today or the worst case, which is valid too. */
function reachVariance(room: Room, x: Float64Array, goal: number, worst: Matrix): Matrix {
  const excessOf = (matrix: Matrix): number => dot(x, multiplyVector(matrix, x)) - goal;
  const [short, past] = [excessOf(room.baseline), excessOf(worst)];
  if (short >= 0 || past <= 0) return short >= 0 ? room.baseline : worst;
  const near =
    past <= NEARLY_WORST * (past - short) ? worst : nearestWithMoreVariance(room, x, -short, past - short);
  const excess = excessOf(near);
  return excess > 0
    ? shrink(near, room.baseline, excess / (excess - short))
    : shrink(near, worst, excess / (excess - past));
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
    const widening = room.members.length < exposures.length ? ', widen assetsGroup' : '';
    throw new Refusal(
      'infeasible',
      (label) =>
        [
          `These correlations alone cannot take value at risk to ${limit}: it is ${figure(today)} today and ` +
            `${worstCaseValueAtRisk} in the worst case. Lower the limit${widening}, or stress the volatilities too.`,
          ...room.notices.map(({ wording }) => wording(label)),
        ].join(' '),
      { worstCaseValueAtRisk, conflict: room.members.toSorted((a, b) => a - b) },
    );
  }
  const { unit, x } = inUnits(exposures);
  const goal = (limit / (measure.valueAtRisk * unit)) ** 2;
  return { matrix: reachVariance(room, x, goal, worst), notices: room.notices };
}
