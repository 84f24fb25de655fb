import { nearestRequest, nearestResponse } from '../../schemas/correlation.ts';
import { matrixTable } from '../../src/operation/csv.ts';
import { marketDemand } from '../../src/operation/demand.ts';
import { defineOperation } from '../../src/operation/operation.ts';
import { repair } from '../../src/study/matrix/repair.ts';
import { invalidMarket, market } from '../samples.ts';

export const nearest = defineOperation({
  id: 'nearest',
  path: '/correlation/matrix/nearest',
  tag: 'Correlation',
  summary: 'Repair a matrix with the least change',
  description:
    'Takes any symmetric matrix with a unit diagonal, and returns the valid one with the least sum of squared changes. ' +
    'You can fix pairs, weigh them by confidence, limit them, and ask for a result that survives rounding. A matrix ' +
    'that already meets everything, `minEigenvalue` included, comes back exactly as it was. With `factors` you get the nearest ' +
    'matrix that so many factors explain, and its loadings.',
  request: nearestRequest,
  response: nearestResponse,
  examples: {
    'A plain repair': invalidMarket,
    'Two factors': { ...market, factors: 2 },
    'One pair fixed, one limited': {
      ...invalidMarket,
      fixed: [{ assetsGroup: ['Credit', 'Equity'] }],
      limits: [{ assetsGroup: ['Bonds', 'Equity'], maximum: -0.25 }],
    },
  },
  demand: (request) =>
    marketDemand(request, (assets) => ({
      isIterative: true,
      answerNumbers: assets * (assets + (request.factors ?? 0)),
    })),
  run: repair,
  table: matrixTable,
});
