import { z } from 'zod';
import { SHORTEST_WINDOW, windowLength } from '../../../schemas/risk.ts';
import { FEWEST_WINDOWS, marginOf, raiseRisk } from '../../engine/risk/plausible.ts';
import { attempted, messageIf, Refusal } from '../../messages/message.ts';
import { requirePast } from '../market/past.ts';
import { requirePeriodsPerYear } from '../market/sample.ts';
import { searchCost, searchWindows } from '../market/windows.ts';
import { FEW_PERIODS } from '../checks/check.ts';
import { checkPeriod } from '../checks/index.ts';
import { defineMethod, requireBook } from './method.ts';

export function halfYear(periodsPerYear: number): number {
  return Math.max(SHORTEST_WINDOW, Math.round(periodsPerYear / 2));
}

export const plausible = defineMethod({
  name: 'plausible',
  description:
    "The correlations nearest to today's at which this portfolio's risk is as high as it will be, over the next " +
    "`length` periods, with a chance of 1 - `level`. The volatilities stay today's.",
  options: {
    level: z.number().gt(0.5).lt(1).default(0.95).describe('A fraction: 0.95 is one time in twenty.'),
    length: windowLength
      .optional()
      .describe('In periods: by default half a year. The history must have three times as many returns.'),
  },
  isIterative: () => true,
  looksBack: true,
  searchCost: ({ length = halfYear(252) }, assets, observations) => searchCost(length, assets, observations),
  apply(options, setting) {
    const { market, path } = setting;
    const past = requirePast(setting.past, [...path, 'method']);
    const book = requireBook(setting);
    const { level, length = halfYear(requirePeriodsPerYear(past.sampled)) } = options;
    const windows = searchWindows(past, market.assets, book, length, [...path, 'length'], FEWEST_WINDOWS);
    const { typicalChange, factor } = marginOf(windows.withToday, length, level);
    // Relative entropy is measured from a definite baseline only.
    const byEntropy = attempted(() => raiseRisk(market.baseline, book.exposures, factor, 'entropy'));
    const { matrix, notices, capped } =
      byEntropy instanceof Refusal
        ? raiseRisk(market.baseline, book.exposures, factor, 'nearest')
        : byEntropy;
    return {
      matrix,
      details: { typicalChange, capped, level, length },
      notices: [
        ...windows.notices,
        ...notices,
        ...messageIf(length < FEW_PERIODS, 'few-observations/windows', { length }),
        ...messageIf(capped, 'plausible-capped', {}),
        ...checkPeriod(past.sampled, past.history, windows.periods, { isAnnual: false, isSearch: true }),
      ],
    };
  },
});
