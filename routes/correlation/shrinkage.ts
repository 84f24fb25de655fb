import { shrinkageResponse } from '../../schemas/correlation.ts';
import { marketShape } from '../../schemas/market.ts';
import { includeCovariance } from '../../schemas/options.ts';
import { fields } from '../../schemas/primitives.ts';
import { readMarket } from '../../src/study/market/market.ts';
import { assess, stressedAnswer } from '../../src/study/methods/assess.ts';
import { shrinkage as method } from '../../src/study/methods/shrinkage.ts';
import { matrixTable } from '../../src/operation/csv.ts';
import { marketDemand } from '../../src/operation/demand.ts';
import { defineOperation } from '../../src/operation/operation.ts';
import * as samples from '../samples.ts';

export const shrinkage = defineOperation({
  id: 'shrinkage',
  path: '/correlation/matrix/shrinkage',
  shortPath: '/shrinkage',
  tag: 'Stress',
  summary: 'Move part of the way toward a bound or another matrix',
  description:
    "Blends today's matrix with a valid target: the bounds of a group, equal correlations everywhere, or a matrix of " +
    'your own, such as one from a past crisis. Say how far by a factor, or by the average correlation to reach.',
  request: fields({ ...marketShape, ...method.options, includeCovariance }),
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
  demand: (request) => marketDemand(request, () => ({ isIterative: method.isIterative(request) })),
  run(request) {
    const market = readMarket(request);
    const stress = assess(market, [], () => method.apply(request, { market, path: [] }));
    return { ...stress.details, ...stressedAnswer(request, market, stress) };
  },
  table: matrixTable,
});
