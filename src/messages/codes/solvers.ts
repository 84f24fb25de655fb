/** What the search for a valid matrix says: why there is none, the ways out, and what to know of the one it found. */
import {
  note,
  refusal,
  type Cure,
  type Definition,
  type Pair,
  type RefusalDefinition,
} from '../definition.ts';
import { figure, listOf, percent } from '../phrases.ts';
import { explainConflict, type Conflict } from './conflict.ts';

/** What the solver's caller knows to work. */
export interface WaysOut {
  /** Of the way from today's values to the targets. */
  readonly share?: number;
  /** Easing the targets is enough; is needed beside another cure; or needs the method of least change. */
  readonly easing?: 'enough' | 'too' | 'byLeastChange';
  /** Letting the correlations with other assets move. */
  readonly loosening?: boolean;
  /** Letting known pairs move. */
  readonly repairing?: boolean;
  /** Letting pairs of the lower bounds rise. */
  readonly raising?: boolean;
  /** There is a band, and it is not the cause. */
  readonly hasBand?: boolean;
}

function sayWaysOut({ share, hasBand }: WaysOut): string {
  if (hasBand) return ' No band cures this, and the band must reach any new limit.';
  if (share === 0) return " No share of the way from today's values to the targets is sure to hold.";
  return share ? ` ${percent(share, 4)} of the way from today's values to the targets can be met.` : '';
}

/** A refusal of the solver's, to which its caller may add the ways out. */
function unmet<Facts>(own: Definition<Facts & WaysOut>): RefusalDefinition<Facts & WaysOut> {
  return refusal({
    says: (facts, name) => own.says(facts, name) + sayWaysOut(facts),
    cures(facts, name) {
      const { easing, loosening, repairing, raising } = facts;
      const eased = (cure: Cure): Cure => ({ ...cure, set: { ...cure.set, ifImpossible: 'closest' } });
      const label = 'Ease the targets that cannot hold';
      return [
        ...(own.cures?.(facts, name) ?? []).map((cure) => (cure && easing === 'too' ? eased(cure) : cure)),
        easing === 'enough' && eased({ label, set: {} }),
        easing === 'byLeastChange' &&
          eased({ label: `${label}, by least change`, set: { method: 'nearest' } }),
        loosening && {
          label: 'Let the correlations with other assets give way',
          set: { keep: 'outsideGroup' },
        },
        repairing && { label: 'Move the known pairs as little as possible', set: { '/repair': true } },
        raising && { label: 'Let some pairs rise', set: { neverRaise: undefined } },
      ];
    },
  });
}

const NO_MATRIX = 'No valid matrix meets the request';
const DROP_LIMITS: Cure = { label: 'Drop the limits', set: { limits: undefined } };
const DROP_ROUNDING: Cure = { label: 'Do not round', set: { decimals: undefined } };

export interface Clash {
  readonly assets: readonly number[];
  /** Whether all their pairs are fixed, so that the conflict says it all. */
  readonly isWhole: boolean;
  readonly isLimited?: boolean;
  readonly conflict?: Conflict;
  /** Values with which the whole request is seen to work. */
  readonly instead?: readonly { readonly pair: Pair; readonly value: number }[];
}

function askForLess({ isLimited, easing = 'too', repairing, raising }: Partial<Clash> & WaysOut): string {
  if (easing !== 'too' || repairing || raising) return '';
  return isLimited ? ' Widen the limits, or let more pairs move.' : ' Fix fewer correlations.';
}

export const SOLVERS = {
  'infeasible/entries': unmet<Clash>({
    says(clash, name) {
      const { assets, isWhole, conflict, instead = [] } = clash;
      const values = listOf(instead, ({ pair, value }) => `${name.pair(pair)} at ${value}`, Infinity);
      const sentences = [
        `${NO_MATRIX}.`,
        !isWhole && `What is fixed or limited among ${name.assets(assets)} cannot hold together.`,
        conflict && explainConflict(conflict, name),
        values && `They would hold with ${values}.`,
      ];
      return sentences.filter(Boolean).join(' ') + askForLess(clash);
    },
    cures: ({ isLimited, easing }) => [isLimited && easing === 'too' && DROP_LIMITS],
  }),
  'infeasible/limits': unmet<{ pairs: Pair[]; range: number[]; kept?: number; isByRounding?: boolean }>({
    says({ pairs: [pair], range, kept, isByRounding }, name) {
      const limits = `is limited to [${range.map((end) => figure(end, 7)).join(', ')}]`;
      return kept === undefined
        ? `${NO_MATRIX}: ${name.pair(pair)} ${limits}${isByRounding ? ' once rounded' : ''}, which is empty. Widen the limits.`
        : `${NO_MATRIX}: ${name.pair(pair)} must stay at ${figure(kept, 7)} but ${limits}. Widen the limit, or let the pair move.`;
    },
    cures: ({ isByRounding, easing }) => [isByRounding && DROP_ROUNDING, easing !== 'enough' && DROP_LIMITS],
  }),
  'infeasible/floor': unmet<{ assets: readonly number[]; floor: number; highest: number }>({
    says: ({ assets, floor, highest }, name) =>
      `${NO_MATRIX}. What is fixed or limited among ${name.assets(assets)} leaves no room for a smallest eigenvalue of ` +
      `${floor}: lower it to ${highest > 0 ? `${highest} or less` : 0}.`,
    cures: ({ highest }) => [{ label: 'Lower the smallest eigenvalue', set: { minEigenvalue: highest } }],
  }),
  'infeasible/decimals': unmet<{ decimals: number }>({
    says: ({ decimals }) =>
      `No valid matrix with ${decimals} decimals was found, because the fixed correlations leave too little room for rounding.`,
    cures: () => [DROP_ROUNDING],
  }),
  'infeasible/singular': unmet<{ assets: number[] }>({
    says: ({ assets }, name) =>
      `The targets among ${name.assets(assets)} hold only in a matrix that is singular or all but, and relative entropy cannot reach one.`,
  }),
  'not-converged/solver': refusal<{ iterations: number; cause: 'weights' | 'edge' | 'hedges' } & WaysOut>({
    says: (facts) =>
      `The search did not settle in ${figure(facts.iterations)} iterations. ` +
      {
        weights:
          'The confidence weights may span too wide a range: bring them within about 1,000 to 1, and fix what must not move.',
        edge: 'The request is at the very edge of what is possible, or very far from any correlation matrix: check the numbers, or ask for less.',
        hedges: 'For risk parity, leave out assets that hedge each other almost fully.',
      }[facts.cause] +
      sayWaysOut(facts),
  }),
  'not-converged/rounding': refusal<{ lowest: number }>({
    says: ({ lowest }) =>
      `Rounding would leave the result with an eigenvalue of ${figure(lowest)}, because today's matrix is at the very ` +
      'edge of validity. Start from a matrix with a little more room.',
    toSend: () => '/correlation/matrix/nearest gives one.',
  }),
  'invalid-request/factors': refusal<{ others: string[] }>({
    says: () =>
      'Factors set every correlation, so none can be fixed, limited, weighted or rounded beside them.',
    cures: ({ others }) => [
      { label: 'Fit the factors alone', set: Object.fromEntries(others.map((field) => [field, undefined])) },
      { label: 'Repair without factors', set: { factors: undefined } },
    ],
  }),
  'singular-result': note({
    meaning: 'The result is valid, but singular.',
    says: () =>
      'The correlations that are given leave no room for a positive definite matrix. The result is valid but singular, ' +
      'so a plain Cholesky factorisation may fail on it.',
    toSend: () => '/correlation/matrix/decomposition gives a factor.',
  }),
  'stopped-early': note<{ gap?: number }>({
    meaning: 'The result is valid, but may not be the very nearest.',
    says: ({ gap }) =>
      'The result is valid and meets all that was asked, but may not be the very nearest' +
      `${gap ? `: the least distance may be up to ${percent(gap)} less` : ''}. That happens with a target at the edge of the ` +
      'possible, with assets that are all but duplicates, or with weights of a very wide range.',
  }),
  'fixed-not-rounded': note<{ decimals: number; mayRound: boolean }>({
    meaning: 'Kept correlations have more decimals than the rest.',
    says: ({ decimals, mayRound }) =>
      `Some targeted or kept correlations have more than ${decimals} decimals, and come back as they were. ` +
      (mayRound
        ? 'The matrix stays valid if you round them too.'
        : 'Do not round them: that can make it invalid.'),
  }),
};
