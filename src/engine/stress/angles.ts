/**
 * Angle substitution (Numpacharoen and Bunwong 2012, as worked by Rayer 2016): with the targeted assets first, give
 * them the correlative angles of the target block and leave everyone else's. The result depends on their order.
 *
 * Rayer moves the one linked correlation of three assets to the nearer end of its range when the block is invalid.
 * Here any number of linked pairs move as little as possible, which for three assets is the same.
 */
import { choleskyFactor } from '../correlation/decomposition.ts';
import { clampCorrelation, withBlock } from '../correlation/entries.ts';
import { multiply } from '../linalg/kernels.ts';
import type { Matrix } from '../linalg/matrix.ts';
import { complement, indices } from '../linalg/vector.ts';
import { nearestCorrelation } from '../nearest/nearest.ts';
import { SOLVER_RESIDUAL } from '../tolerances.ts';
import { impossibleSets } from './easing.ts';
import { feasibleShare } from './feasible-share.ts';
import type { Stressed } from './stressed.ts';
import type { Targets } from './targets.ts';
import { offering } from '../nearest/refusal.ts';
import { attempted, Refusal, withinGroup, type Pair } from '../../messages/message.ts';

export interface AnglesResult extends Stressed {
  /** All the assets, in the order in which they were factored. */
  readonly order: readonly number[];
  readonly linked: readonly { readonly assets: Pair; readonly from: number; readonly to: number }[];
}

/** The block of the targeted assets, with its linked pairs moved as far as they must be. */
function targetBlock(targets: Targets): Matrix {
  const { edited, pairs, assets: group } = targets;
  const options = { fixed: pairs.select(group), minEigenvalue: 0 };
  const outcome = attempted(() =>
    withinGroup(group, () => nearestCorrelation(edited.select(group), options)),
  );
  if (!(outcome instanceof Refusal)) return outcome.matrix;
  const share = feasibleShare(targets, impossibleSets(targets, 0), 0);
  throw offering({ share, easing: 'byLeastChange' }, outcome);
}

export function substituteAngles(baseline: Matrix, targets: Targets): AnglesResult {
  const { edited, assets: group } = targets;
  const others = complement(group, baseline.rows);
  const order = [...group, ...others];
  const block = targetBlock(targets);

  const positions = indices(order.length);
  const factor = choleskyFactor(baseline.select(order));
  const loadings = factor.select(positions.slice(group.length), positions.slice(0, group.length));
  const cross = multiply(choleskyFactor(block), loadings, 'ABt');
  const matrix = withBlock(baseline, group, (a, b) => block.get(a, b));
  group.forEach((i, a) => others.forEach((j, b) => matrix.setPair(i, j, clampCorrelation(cross.get(a, b)))));

  const members = group.toSorted((a, b) => a - b);
  const linked = members.flatMap((i, a) =>
    members
      .slice(a + 1)
      .filter((j) => Math.abs(matrix.get(i, j) - edited.get(i, j)) > SOLVER_RESIDUAL)
      .map((j) => ({ assets: [i, j] as const, from: baseline.get(i, j), to: matrix.get(i, j) })),
  );
  return { matrix, order, linked, notices: [] };
}
