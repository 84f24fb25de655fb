import { pairsRequest, pairsResponse } from '../../schemas/risk.ts';
import { pairsTable } from '../../src/operation/csv.ts';
import { marketDemand } from '../../src/operation/demand.ts';
import { defineOperation } from '../../src/operation/operation.ts';
import { worstPairs } from '../../src/study/matrix/reverse.ts';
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
  run: worstPairs,
  table: (answer) =>
    pairsTable(answer, ['correlation', 'lowerBound', 'upperBound', 'worstValueAtRisk', 'valueAtRiskSlope']),
});
