import { absorptionRequest, absorptionResponse } from '../../schemas/mirror.ts';
import { defineMirrorOperation } from '../../src/operation/operation.ts';
import { absorptionOf } from '../../src/study/mirror/covariances.ts';
import { mirrorDemand } from './demand.ts';
import { covarying } from './samples.ts';

export const absorptionRatio = defineMirrorOperation({
  id: 'v1AbsorptionRatio',
  path: '/v1/assets/analysis/absorption-ratio',
  summary: 'How much of the variance a few factors absorb',
  description: "The largest eigenvalues' share of the trace. It rises as a market becomes tightly coupled.",
  request: absorptionRequest,
  response: absorptionResponse,
  examples: {
    'Two factors': { ...covarying, assetsCovarianceMatrixEigenvectors: { eigenvectorsRetained: 2 } },
  },
  demand: (request) => mirrorDemand(request, 'assetsCovarianceMatrix'),
  run: absorptionOf,
});
