/**
 * The targets exactly, and all else as near to today as possible in relative entropy. The inverse of the result differs
 * from today's only on the targeted pairs and the diagonal, so every other asset keeps its regression on the rest, and
 * follows the assets that it moves with. The tests check that condition, which is necessary and sufficient.
 */
import { explainConflict } from '../correlation/conflict.ts';
import { smallestEigenvalue } from '../correlation/spectrum.ts';
import { fixEntries } from '../entropy/fixed-entries.ts';
import { requireDefinite, singularBaseline } from '../entropy/prior.ts';
import { relativeEntropy } from '../entropy/solver.ts';
import { nearestCorrelation } from '../nearest/nearest.ts';
import { attempted, listOf, Refusal, withinGroup, type Wording } from '../notices.ts';
import { ZERO_EIGENVALUE } from '../tolerances.ts';
import { easedTargets, easeSets, impossibleSets, type IfImpossible } from './easing.ts';
import { CLOSEST_ADVICE, feasibleShare, refusalOfTargets } from './feasible-share.ts';
import type { Stressed } from './stressed.ts';
import type { Targets } from './targets.ts';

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
  const options = { fixed: pairs.select(set), minEigenvalue: 0, remedy: '' };
  const outcome = attempted(() => withinGroup(set, () => nearestCorrelation(edited.select(set), options)));
  if (outcome instanceof Refusal && outcome.facts.conflict) {
    const { conflict } = outcome.facts;
    const why: Wording = pairs.select(conflict).isWhole
      ? explainConflict(edited, conflict)
      : (label): string => `The targets among ${listOf(conflict, label)} cannot hold together.`;
    return new Refusal('infeasible', (label) => `No valid matrix meets the request. ${why(label)}`, {
      conflict,
    });
  }
  return new Refusal(
    'infeasible',
    (label) =>
      `The targets among ${listOf(set, label)} hold only in a matrix that is singular or all but, and the method "entropy" cannot reach one.`,
    { conflict: set },
  );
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
      throw refusalOfTargets(whyImpossible(targets, sets[0]), share, CLOSEST_ADVICE);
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
