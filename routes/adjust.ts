import { adjustRequest, adjustResponse } from '../schemas/correlation.ts';
import { marketDemand } from './edge/demand.ts';
import { readMarket } from './edge/market.ts';
import { byAngles, byLeastChange, byLeon } from './edge/methods.ts';
import { defineOperation } from './edge/operation.ts';
import * as samples from './edge/samples.ts';
import { assess, stressedAnswer } from './edge/stress.ts';
import { matrixTable } from './edge/tabular.ts';

export const adjust = defineOperation({
  id: 'adjust',
  path: '/correlation/matrix/adjust',
  shortPath: '/adjust',
  tag: 'Stress',
  summary: 'Set correlations, and get the valid matrix that says what you meant',
  description:
    'Start here. The default method, `nearest`, meets the targets exactly, keeps the correlations among the other ' +
    'assets exactly, and moves the rest as little as a valid matrix allows. `leon` and `angles` are the published ' +
    'alternatives. If the targets contradict each other, the refusal names the assets and says what would work.',
  request: adjustRequest,
  response: adjustResponse,
  examples: {
    'Credit and equities to 0.9': { ...samples.market, targets: samples.crash },
    'Bonds stop hedging, rounded to 3 decimals': {
      ...samples.market,
      targets: [{ assetsGroup: ['Bonds'], otherGroup: ['Europe equity', 'US equity'], shift: 0.6 }],
      decimals: 3,
    },
    León: { ...samples.market, targets: samples.crash, method: 'leon', step: 'longest' },
    'Angle substitution': { ...samples.market, targets: samples.crash, method: 'angles' },
  },
  demand: (request) => marketDemand(request, () => ({ isIterative: true })),
  run(request) {
    const market = readMarket(request);
    const stress = assess(market, ['targets'], () => {
      if (request.method === 'leon') return byLeon(market, request, []);
      return request.method === 'angles' ? byAngles(market, request, []) : byLeastChange(market, request, []);
    });
    const { details, solver } = stress;
    return { method: request.method ?? 'nearest', ...stressedAnswer(market, stress), details, solver };
  },
  table: matrixTable,
});
