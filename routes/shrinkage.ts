import { shrinkageRequest, shrinkageResponse } from '../schemas/correlation.ts';
import { marketDemand } from './edge/demand.ts';
import { readMarket } from './edge/market.ts';
import { byShrinkage } from './edge/methods.ts';
import { defineOperation } from './edge/operation.ts';
import * as samples from './edge/samples.ts';
import { assess, stressedAnswer } from './edge/stress.ts';
import { matrixTable } from './edge/tabular.ts';

export const shrinkage = defineOperation({
  id: 'shrinkage',
  path: '/correlation/matrix/shrinkage',
  shortPath: '/shrinkage',
  tag: 'Stress',
  summary: 'Move part of the way toward a bound or another matrix',
  description:
    "Blends today's matrix with a valid target: the bounds of a group, equal correlations everywhere, or a matrix of " +
    'your own, such as one from a past crisis. Say how far by a factor, or by the average correlation to reach.',
  request: shrinkageRequest,
  response: shrinkageResponse,
  examples: {
    'A group up to an average of 0.65': {
      ...samples.market,
      assetsGroup: samples.riskyAssets,
      targetBounds: 'upper',
      averageCorrelation: 0.65,
    },
    'Everything halfway to 1': {
      ...samples.market,
      targetEquicorrelationMatrix: 'maximumEquicorrelationMatrix',
      shrinkageFactor: 0.5,
    },
  },
  demand: (request) => marketDemand(request, () => ({ isIterative: request.neverRaise })),
  run(request) {
    const market = readMarket(request);
    const stress = assess(market, [], () => byShrinkage(market, request, []));
    return { ...stress.details, ...stressedAnswer(market, stress) };
  },
  table: matrixTable,
});
