/**
 * The targets exactly, and all else as near to today as possible in relative entropy. The inverse of the result differs
 * from today's only on the targeted pairs and the diagonal, so every other asset keeps its regression on the rest, and
 * follows the assets that it moves with. The tests check that condition, which is necessary and sufficient.
 */
import { smallestEigenvalue } from '../correlation/spectrum.ts';
import { fixEntries } from '../entropy/fixed-entries.ts';
import { requireDefinite, singularBaseline } from '../entropy/prior.ts';
import { relativeEntropy } from '../entropy/solver.ts';
import { nearestCorrelation } from '../nearest/nearest.ts';
import { ZERO_EIGENVALUE } from '../tolerances.ts';
import { easedTargets, easeSets, impossibleSets, type IfImpossible } from './easing.ts';
import { feasibleShare } from './feasible-share.ts';
import type { Stressed } from './stressed.ts';
import type { Targets } from './targets.ts';
import { offering } from '../nearest/refusal.ts';
import { attempted, Refusal, withinGroup } from '../../messages/message.ts';

/** The least floor that only a positive definite matrix meets. A singular one has infinite relative entropy. */
const DEFINITE = 2 * ZERO_EIGENVALUE;

/** The smallest eigenvalue of an eased block. */
const EASED_FLOOR = 1e-4;

/** A share that is offered leaves each block this much room. */
const OFFERED_FLOOR = 1e-6;

export interface EntropyResult extends Stressed {
  readonly relativeEntropy: number;
  readonly solver: { name: string; iterations: number; residual: number; minEigenvalue: number };
}

function whyImpossible({ edited, pairs }: Targets, set: number[]): Refusal {
  const options = { fixed: pairs.select(set), minEigenvalue: 0 };
  const outcome = attempted(() => withinGroup(set, () => nearestCorrelation(edited.select(set), options)));
  if (!(outcome instanceof Refusal) || outcome.code !== 'infeasible')
    return Refusal.of('infeasible/singular', { assets: set }, { conflict: set });
  // The values that would hold lie on the edge of validity, which relative entropy cannot reach.
  const { reason, evidence } = outcome;
  return new Refusal({ ...reason, facts: { ...reason.facts, instead: [] } }, evidence);
}

export function leastEntropy(targets: Targets, ifImpossible: IfImpossible): EntropyResult {
  const { baseline, pairs } = targets;
  requireDefinite(baseline);
  // Targets that hold, but only just, may be beyond the solver. They are then treated as impossible.
  for (const floor of [DEFINITE, EASED_FLOOR]) {
    const sets = impossibleSets(targets, floor);
    if (sets.length > 0 && ifImpossible === 'refuse') {
      const share = feasibleShare(
        targets,
        sets,
        Math.max(DEFINITE, Math.min(OFFERED_FLOOR, smallestEigenvalue(baseline) / 2)),
      );
      throw offering({ share, easing: 'enough' }, whyImpossible(targets, sets[0]));
    }
    if (floor === EASED_FLOOR && sets.length === 0) break;
    const wanted = easeSets(targets, sets, { minEigenvalue: EASED_FLOOR });
    const solution = fixEntries(baseline, wanted, pairs);
    if (!solution) continue;
    const { matrix, iterations, residual } = solution;
    return {
      matrix,
      relativeEntropy: relativeEntropy(baseline, matrix),
      solver: { name: 'entropy-newton', iterations, residual, minEigenvalue: 0 },
      notices: easedTargets(matrix, targets),
    };
  }
  throw singularBaseline(baseline);
}
