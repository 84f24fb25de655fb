/** The targets exactly, and everything else as near to today as a valid matrix allows. */
import { PairSet } from '../correlation/pair-set.ts';
import { complement } from '../linalg/vector.ts';
import { nearestCorrelation, type NearestOptions, type NearestResult } from '../nearest/nearest.ts';
import type { Targets } from './targets.ts';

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

export function leastChange(targets: Targets, keep: Keep, options: NearestOptions): NearestResult {
  const remedy =
    keep === 'allOthers'
      ? 'Ease the targets, or set keep to "outsideGroup" so that the correlations with other assets can give way.'
      : `Ease the targets${options.limits?.length ? ', or widen the limits' : ''}.`;
  return nearestCorrelation(targets.edited, { ...options, fixed: fixedPairs(targets, keep), remedy });
}
