/** The targets exactly, and everything else as near to today as a valid matrix allows. */
import { PairSet } from '../correlation/pair-set.ts';
import type { Matrix } from '../linalg/matrix.ts';
import { complement, indices } from '../linalg/vector.ts';
import { nearestCorrelation, type NearestOptions, type NearestResult } from '../nearest/nearest.ts';
import { easedTargets, easeTargets, impossibleSets, weightsForEasing, type IfImpossible } from './easing.ts';
import { feasibleShare, partWay } from './feasible-share.ts';
import type { Targets } from './targets.ts';
import { offering } from '../nearest/refusal.ts';
import { attempted, Refusal } from '../../messages/message.ts';

export type Keep = 'outsideGroup' | 'allOthers' | 'none';

function fixedPairs({ pairs, assets }: Targets, keep: Keep): PairSet {
  if (keep === 'none') return pairs;
  const isOutside = new Uint8Array(pairs.assets);
  for (const asset of complement(assets, pairs.assets)) isOutside[asset] = 1;
  return PairSet.where(
    pairs.assets,
    (i, j) => keep === 'allOthers' || isOutside[i] + isOutside[j] === 2 || pairs.has(i, j),
  );
}

/**
 * Where the targets are bound up with kept pairs or with limits, they give way along with the free pairs, but weigh
 * this many times as much, and so move about a thousandth as far.
 */
const TARGET_WEIGHT = 30;

/** Eased targets are estimates themselves, so a large problem may stop this near to the least distance. */
const EASED_GAP = 1e-3;

function meet(
  targets: Targets,
  wanted: Matrix,
  keep: Keep,
  options: NearestOptions,
): NearestResult | Refusal {
  return attempted(() => nearestCorrelation(wanted, { ...options, fixed: fixedPairs(targets, keep) }));
}

function giveWay(targets: Targets, keep: Keep, options: NearestOptions): NearestResult {
  const { edited, pairs } = targets;
  const all = fixedPairs(targets, keep);
  const given = weightsForEasing(options.weights, pairs);
  const weights =
    keep === 'allOthers'
      ? given
      : edited.map((_, i, j) => (given?.get(i, j) ?? 1) * (pairs.has(i, j) ? TARGET_WEIGHT : 1));
  return nearestCorrelation(edited, {
    ...options,
    fixed: PairSet.where(pairs.assets, (i, j) => all.has(i, j) && !pairs.has(i, j)),
    weights,
    relativeGap: EASED_GAP,
  });
}

/** Kept pairs that are singular can leave a solver no room at all. Today's matrix is still there to step from. */
function partOfTheWay(targets: Targets, keep: Keep, options: NearestOptions): NearestResult | Refusal {
  const { baseline, edited } = targets;
  const share = feasibleShare(targets, [indices(edited.rows)], options.minEigenvalue ?? 0) ?? 0;
  return meet(targets, partWay(baseline, edited, share), keep, options);
}

function closest(targets: Targets, keep: Keep, options: NearestOptions): NearestResult {
  const eased = keep === 'allOthers' ? targets.edited : easeTargets(targets, options);
  const met = meet(targets, eased, keep, {
    ...options,
    relativeGap: eased === targets.edited ? undefined : EASED_GAP,
  });
  const yielded = met instanceof Refusal ? attempted(() => giveWay(targets, keep, options)) : met;
  const result = yielded instanceof Refusal ? partOfTheWay(targets, keep, options) : yielded;
  if (result instanceof Refusal) throw yielded as Refusal;
  return { ...result, notices: [...easedTargets(result.matrix, targets), ...result.notices] };
}

/** Offers only what has been seen to work. */
function withAdvice(refusal: Refusal, targets: Targets, keep: Keep, options: NearestOptions): Refusal {
  const { limits, minEigenvalue, decimals } = options;
  const holds = (wanted: Matrix, kept = keep): boolean =>
    !(meet(targets, wanted, kept, options) instanceof Refusal);
  const hasOtherDemands = Boolean(limits?.length) || minEigenvalue !== undefined || decimals !== undefined;
  const eased = hasOtherDemands && attempted(() => closest(targets, keep, options));
  if (eased instanceof Refusal) {
    const areTargetsSound = !limits?.length && !(meet(targets, targets.edited, keep, {}) instanceof Refusal);
    return areTargetsSound ? refusal : offering({ easing: 'too' }, eased);
  }

  const sets =
    keep === 'allOthers' ? [indices(targets.edited.rows)] : impossibleSets(targets, minEigenvalue ?? 0);
  const share = feasibleShare(targets, sets, minEigenvalue ?? 0, hasOtherDemands ? holds : undefined);
  const loosening = keep === 'allOthers' && holds(targets.edited, 'outsideGroup');
  return offering({ share, easing: 'enough', loosening }, refusal);
}

export function leastChange(
  targets: Targets,
  keep: Keep,
  ifImpossible: IfImpossible,
  options: NearestOptions,
): NearestResult {
  if (ifImpossible === 'closest') return closest(targets, keep, options);
  const result = meet(targets, targets.edited, keep, options);
  if (result instanceof Refusal) throw withAdvice(result, targets, keep, options);
  return result;
}
