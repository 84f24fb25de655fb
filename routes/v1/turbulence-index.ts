import { turbulenceRequest, turbulenceResponse } from '../../schemas/mirror.ts';
import { defineMirrorOperation } from '../../src/operation/operation.ts';
import { turbulenceOf } from '../../src/study/mirror/covariances.ts';
import { mirrorDemand } from './demand.ts';
import { covarying } from './samples.ts';

export const turbulenceIndex = defineMirrorOperation({
  id: 'v1TurbulenceIndex',
  path: '/v1/assets/analysis/turbulence-index',
  summary: "How unusual one period's returns are",
  description:
    'The squared Mahalanobis distance of the returns from their averages, over the number of assets. It is 1 on average.',
  request: turbulenceRequest,
  response: turbulenceResponse,
  examples: {
    'A bad year': {
      ...covarying,
      assetsAverageReturns: [0.02, 0.04, 0.07],
      assetsReturns: [-0.1, -0.12, -0.2],
    },
  },
  demand: (request) => mirrorDemand(request, 'assetsCovarianceMatrix'),
  run: turbulenceOf,
});
