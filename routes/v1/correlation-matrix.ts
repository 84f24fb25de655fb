import { correlationRequest, correlationResponse } from '../../schemas/mirror.ts';
import { defineMirrorOperation } from '../../src/operation/operation.ts';
import { correlationsOf } from '../../src/study/mirror/correlations.ts';
import { mirrorDemand } from './demand.ts';
import { covarying, histories } from './samples.ts';

export const correlationMatrix = defineMirrorOperation({
  id: 'v1CorrelationMatrix',
  path: '/v1/assets/correlation/matrix',
  summary: 'Correlations from returns or covariances',
  description:
    "Pearson correlations from each asset's returns, or the correlations that a covariance matrix implies.",
  request: correlationRequest,
  response: correlationResponse,
  examples: { 'From returns': histories, 'From covariances': covarying },
  demand: (request) => mirrorDemand(request, 'assetsCovarianceMatrix'),
  run: correlationsOf,
});
