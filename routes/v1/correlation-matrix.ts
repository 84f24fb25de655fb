import { correlationRequest, correlationResponse } from '../../schemas/mirror.ts';
import { certify } from '../../src/engine/correlation/certify.ts';
import { estimateCorrelations } from '../../src/engine/history/estimation.ts';
import { Assets } from '../../src/study/market/assets.ts';
import { defineMirrorOperation } from '../../src/operation/operation.ts';
import { covarianceMarket, mirrorDemand, returnsOf } from './inputs.ts';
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
  run({ assets, assetsCovarianceMatrix }) {
    if (!Array.isArray(assets))
      return { assetsCorrelationMatrix: covarianceMarket({ assets, assetsCovarianceMatrix }).baseline };
    return new Assets(assets.length).blaming(['assets'], () => {
      const { correlations } = estimateCorrelations(returnsOf(assets));
      certify(correlations);
      return { assetsCorrelationMatrix: correlations };
    });
  },
});
