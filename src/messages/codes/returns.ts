/** What is said of stressed returns, and of a sweep. */
import { caution, note, refusal, type Cure, type Pair } from '../definition.ts';
import { counted, figure } from '../phrases.ts';

function random(): Cure[] {
  return [{ label: 'Draw random returns', set: { '/draws': 1000 } }];
}

export const RETURNS = {
  'invalid-request/no-returns': refusal({
    says: () => 'A matrix has no returns of its own to stress. A history has.',
    cures: random,
  }),
  'invalid-request/few-complete-periods': refusal<{ complete: number; periods: number }>({
    says: ({ complete, periods }) =>
      `Every asset has a return in only ${figure(complete)} of the sample's ${counted(periods, 'period')}. Leave out the shortest series.`,
    cures: random,
  }),
  'singular-baseline/narrow-sample': refusal<{ periods: number; series: number }>({
    says: ({ periods, series }) =>
      "The sample's returns do not vary in all the ways that the scenario needs. " +
      (periods <= series
        ? `${counted(periods, 'complete period')} are too few for ${counted(series, 'asset')}. Use a sample with over ${figure(series)}.`
        : 'A series is constant, or a copy or a mix of others. Leave it out.'),
    cures: random,
  }),
  'incomplete-periods-dropped/returns': note<{ complete: number; periods: number; hasInnerGaps: boolean }>({
    says: ({ complete, periods, hasInnerGaps }) =>
      `Only the ${figure(complete)} of ${counted(periods, 'period')} in which every asset has a return are given.` +
      (hasInnerGaps ? ' They are scaled to volatilities that count the moves across gaps.' : ''),
    cures: ({ hasInnerGaps }) => [
      hasInnerGaps && { label: 'Keep those moves in the returns', set: { '/missing': 'complete' } },
    ],
  }),
  'invalid-request/no-values': refusal({
    says: () => "Random returns cannot keep the history's own values.",
    cures: () => [
      { label: "Reorder the history's returns", set: { '/draws': undefined } },
      { label: 'Draw random returns', set: { '/keepValues': undefined } },
    ],
  }),
  'correlations-missed': caution<{ pairs: Pair[]; wanted: number; reached: number }>({
    meaning: "Reordered returns fall short of the scenario's correlations.",
    says: ({ pairs, wanted, reached }, name) =>
      `Reordering brings ${name.pair(pairs[0])} to ${figure(reached, 2)}, where the scenario has ${figure(wanted, 2)}. Few returns, or series of unlike shapes, limit what an order can do.`,
    cures: () => [{ label: 'Let the values change', set: { '/keepValues': undefined } }],
  }),
  'returns-below-minus-one': caution<{ count: number }>({
    meaning: 'Some stressed returns would take a price below zero.',
    says: ({ count }) =>
      `${figure(count)} of the returns ${count === 1 ? 'is' : 'are'} below -1. As simple returns, they would take a price below zero; as log returns they would not.`,
  }),
  'unused-field/risk-parity': caution({
    says: () => 'These figures are not for your book: a risk parity portfolio has weights of its own.',
    cures: () => [{ label: 'Use your own weights', set: { '/portfolio': 'fixed' } }],
  }),
};
