import { correlationResponse, nearestRequest } from '../../schemas/mirror.ts';
import { defineMirrorOperation } from '../../src/operation/operation.ts';
import { nearestTo } from '../../src/study/mirror/correlations.ts';
import { invalidMarket } from '../samples.ts';
import { mirrorDemand } from './demand.ts';

export const nearest = defineMirrorOperation({
  id: 'v1Nearest',
  path: '/v1/assets/correlation/matrix/nearest',
  summary: 'The nearest correlation matrix',
  description:
    'Takes any square matrix, averages it with its transpose and sets the diagonal to 1. The result has no eigenvalue ' +
    'below 1e-4, unless the fixed correlations leave no room for that.',
  request: nearestRequest,
  response: correlationResponse,
  examples: {
    'One pair fixed': {
      assets: 3,
      assetsApproximateCorrelationMatrix: invalidMarket.assetsCorrelationMatrix,
      assetsFixedCorrelations: [[2, 3]],
    },
  },
  demand: (request) => mirrorDemand(request, 'assetsApproximateCorrelationMatrix', { isIterative: true }),
  run: nearestTo,
});
