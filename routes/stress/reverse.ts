import { reverseRequest, reverseResponse } from '../../schemas/risk.ts';
import { relativeEntropy } from '../../src/engine/entropy/solver.ts';
import { riskOf } from '../../src/engine/risk/portfolio.ts';
import { reverseStress } from '../../src/engine/risk/reverse.ts';
import { roomOf } from '../../src/engine/stress/room.ts';
import { readPortfolio } from '../../src/study/book/portfolio.ts';
import { assess, stressedAnswer } from '../../src/study/methods/assess.ts';
import { matrixTable } from '../../src/operation/csv.ts';
import { marketDemand } from '../../src/operation/demand.ts';
import { defineOperation } from '../../src/operation/operation.ts';
import * as samples from '../samples.ts';

export const reverse = defineOperation({
  id: 'reverse',
  path: '/stress/reverse',
  tag: 'Risk',
  takesBook: true,
  summary: 'What would it take to break my limit?',
  description:
    "Finds the valid matrix nearest to today's at which value at risk reaches the limit, moving all pairs or those of " +
    'a group. If even the worst case stays below the limit, the refusal carries `worstCaseValueAtRisk`.',
  request: reverseRequest,
  response: reverseResponse,
  examples: {
    'A limit of 45,000': { ...samples.portfolio, valueAtRiskLimit: 45_000 },
    'The same by relative entropy': { ...samples.portfolio, valueAtRiskLimit: 45_000, method: 'entropy' },
  },
  demand: (request) => marketDemand(request, () => ({ matrices: 10, isIterative: true })),
  run(request) {
    const { market, exposures, measure, baseline, assumptions } = readPortfolio(request);
    const { method } = request;
    const room = roomOf(market.baseline, market.assets.groupOrAll(request.assetsGroup, ['assetsGroup']));
    const stress = assess(market, ['valueAtRiskLimit'], () =>
      reverseStress(room, exposures, measure, request.valueAtRiskLimit, method),
    );
    const entropy = method === 'entropy' ? relativeEntropy(market.baseline, stress.matrix) : undefined;
    return {
      method,
      details: { relativeEntropy: entropy === Infinity ? null : entropy },
      ...riskOf(stress.matrix, exposures, measure),
      baseline,
      assumptions,
      ...stressedAnswer(request, market, stress),
    };
  },
  table: matrixTable,
});
