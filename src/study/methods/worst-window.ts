import { windowLength } from '../../../schemas/risk.ts';
import { requirePast } from '../market/past.ts';
import { searchCost, searchWindows } from '../market/windows.ts';
import { fromPeriods, usesOwnVolatilities, volatilities } from './historical.ts';
import { defineMethod, requireBook } from './method.ts';

export const worstWindow = defineMethod({
  name: 'worstWindow',
  description: 'The window of the history in which this portfolio has its highest value at risk.',
  options: { length: windowLength.default(250).describe('The number of returns in a window.'), volatilities },
  isIterative: () => true,
  looksBack: true,
  searchCost: ({ length }, assets, observations) => searchCost(length, assets, observations),
  apply(options, setting) {
    const { market, path } = setting;
    const { length } = options;
    const past = requirePast(setting.past, [...path, 'method']);
    const search = searchWindows(past, market.assets, requireBook(setting), length, [...path, 'length']);
    const isThen = usesOwnVolatilities(options);
    const risks = isThen ? search.withOwn : search.withToday;
    const worst = risks.reduce((best, risk, at) => (risk > risks[best] ? at : best), 0);
    const stress = fromPeriods(past, search.periods.slice(worst, worst + length), isThen, setting);
    return { ...stress, notices: [...search.notices, ...stress.notices] };
  },
});
