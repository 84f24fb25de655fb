import { pairsRequest, pairsResponse } from '../../schemas/risk.ts';
import { rankPairs } from '../../src/engine/risk/pairs.ts';
import { toPositions } from '../../src/study/market/assets.ts';
import { envelope } from '../../src/study/market/market.ts';
import { readPortfolio } from '../../src/study/book/portfolio.ts';
import { pairsTable } from '../../src/operation/csv.ts';
import { marketDemand } from '../../src/operation/demand.ts';
import { defineOperation } from '../../src/operation/operation.ts';
import * as samples from '../samples.ts';

export const pairs = defineOperation({
  id: 'pairs',
  path: '/stress/pairs',
  tag: 'Risk',
  takesBook: true,
  summary: 'Which correlations matter most',
  description:
    'For every pair: how far its correlation can move while all others stay, and the value at risk at the worse end. ' +
    'The pairs that can hurt most come first.',
  request: pairsRequest,
  response: pairsResponse,
  examples: { 'The top three': { ...samples.portfolio, limit: 3 } },
  demand: (request) =>
    marketDemand(request, (assets) => ({ answerNumbers: 7 * Math.min(request.limit, assets ** 2 / 2) })),
  run(request) {
    const { market, exposures, measure, baseline, assumptions } = readPortfolio(request);
    const ranked = rankPairs(market.baseline, exposures, measure, request.limit);
    return {
      baseline,
      pairs: ranked.map((pair) => ({ ...pair, assets: toPositions(pair.assets) })),
      assumptions,
      diagnostics: market.diagnostics,
      ...envelope(market),
    };
  },
  table: (answer) =>
    pairsTable(answer, ['correlation', 'lowerBound', 'upperBound', 'worstValueAtRisk', 'valueAtRiskSlope']),
});
