/**
 * Finger (1997), with the θ per asset of León, Peris, Silva and Subiza (2000): each member's return becomes 1 - θ
 * of its own plus θ of its group's mean. The result is the correlation matrix of actual returns, and so valid.
 * The papers need the returns; here the matrix alone is enough, because the mixing is linear.
 * θ is fitted to the correlations after they are scaled to a unit diagonal: León's formula is printed before that
 * scaling, and does not give the paper's own θ. The standardized basis is León's, and the raw one Rayer's (2016).
 */
import { correlationsFrom } from '../correlation/entries.ts';
import { deviationsOf } from '../history/estimation.ts';
import { centre, standardDeviation } from '../history/series.ts';
import type { Matrix } from '../linalg/matrix.ts';
import { addScaled, ascending, vector } from '../linalg/vector.ts';
import { fitTheta, type Fit } from './finger-fit.ts';
import { Mixing } from './finger-mixing.ts';
import type { Stressed } from './stressed.ts';
import { missedTargets, type Targets } from './targets.ts';
import { messageIf, Refusal, type Message } from '../../messages/message.ts';

export interface MixedGroup {
  readonly members: readonly number[];
  readonly mixing: Mixing;
  readonly theta: Float64Array;
}

export interface FingerResult extends Stressed {
  readonly groups: readonly MixedGroup[];
  /** One per asset, 0 outside the groups. */
  readonly theta: Float64Array;
}

/** `volatilities` gives the raw basis, where a volatile member weighs more in the mean; without, all weigh alike. */
function mixingOf(baseline: Matrix, members: readonly number[], volatilities?: Float64Array): Mixing {
  const deviations = vector(members.length, (a) => volatilities?.[members[a]] ?? 1);
  const riskless = members.filter((_, a) => deviations[a] === 0);
  if (riskless.length > 0) throw Refusal.of('invalid-request/raw-basis', { assets: riskless });
  return new Mixing(baseline.select(members), deviations);
}

/** Replaces each member's row with that of its mixed return, scaled to unit variance. */
function mixRows(matrix: Matrix, groups: readonly MixedGroup[]): Matrix {
  const result = matrix.clone();
  for (const { members, mixing, theta } of groups) {
    const { scales } = mixing;
    const { deviations } = mixing.at(theta);
    if (deviations.some(Number.isNaN))
      throw Refusal.of('infeasible/cancelling', { assets: members }, { conflict: ascending(members) });
    const mean = weightedMean(matrix, members, scales);
    members.forEach((i, a) => {
      if (theta[a] === 0) return;
      const [own, shared] = [((1 - theta[a]) * scales[a]) / deviations[a], theta[a] / deviations[a]];
      result.row(i).set(matrix.row(i).map((value, j) => own * value + shared * mean[j]));
    });
  }
  return result;
}

function weightedMean(matrix: Matrix, members: readonly number[], weights: Float64Array): Float64Array {
  return members.reduce<Float64Array>(
    (mean, i, a) => addScaled(mean, weights[a] / members.length, matrix.row(i)),
    new Float64Array(matrix.columns),
  );
}

function mix(baseline: Matrix, groups: readonly MixedGroup[]): FingerResult {
  const mixed = mixRows(mixRows(baseline, groups).transpose(), groups);
  const theta = new Float64Array(baseline.rows);
  for (const group of groups) group.members.forEach((i, a) => (theta[i] = group.theta[a]));
  return { matrix: correlationsFrom(baseline.rows, (i, j) => mixed.get(i, j)), groups, theta, notices: [] };
}

export function fingerWithTheta(
  baseline: Matrix,
  members: readonly number[],
  theta: Float64Array,
  volatilities?: Float64Array,
): FingerResult {
  return mix(baseline, [{ members, mixing: mixingOf(baseline, members, volatilities), theta }]);
}

/** Pairs that the targets do not connect form separate groups, each with its own mean and θ. */
export function fingerToTargets(
  baseline: Matrix,
  targets: Targets,
  fit: Fit,
  volatilities?: Float64Array,
): FingerResult {
  const groups = targets.pairs.connectedGroups().map((members) => {
    const mixing = mixingOf(baseline, members, volatilities);
    const theta = fitTheta(
      { mixing, pairs: targets.pairs.select(members), wanted: targets.edited.select(members) },
      fit,
    );
    return { members, mixing, theta };
  });
  const result = mix(baseline, groups);
  return { ...result, notices: missedTargets(result.matrix, targets) };
}

/**
 * The mixed returns, each in its asset's own units, and the same scaled back to their old standard deviations.
 * A period in which one member has no return has no mean, and so no mixed returns. A member that never
 * varies adds nothing to the mean, and stays as it is.
 */
export function mixReturns(
  returns: Matrix,
  groups: readonly MixedGroup[],
): { modified: Matrix; normalized: Matrix; notices: Message[] } {
  const deviationOf = (series: Float64Array): number => standardDeviation(centre(series));
  const [modified, normalized] = [returns.clone(), returns.clone()];
  const ofAll = deviationsOf(returns);
  for (const { members, mixing, theta } of groups) {
    const deviations = vector(members.length, (a) => ofAll[members[a]]);
    const toBasis = mixing.scales.map((scale, a) => (deviations[a] === 0 ? 0 : scale / deviations[a]));
    const mean = weightedMean(returns, members, toBasis);
    members.forEach((i, a) => {
      if (theta[a] === 0 || deviations[a] === 0) return;
      const series = returns
        .row(i)
        .map((value, t) => (1 - theta[a]) * value + (theta[a] * mean[t]) / toBasis[a]);
      const ratio = deviations[a] / deviationOf(series);
      modified.row(i).set(series);
      normalized.row(i).set(series.map((value) => value * ratio));
    });
  }
  const riskless = groups.flatMap(({ members }) => members.filter((i) => ofAll[i] === 0));
  return {
    modified,
    normalized,
    notices: messageIf(riskless.length > 0, 'riskless-member', { assets: riskless }),
  };
}
