import { assetVolatilityRequest, assetVolatilityResponse } from '../../schemas/mirror.ts';
import { defineMirrorOperation } from '../../src/operation/operation.ts';
import { volatilitiesOfAssets } from '../../src/study/mirror/covariances.ts';
import { mirrorDemand } from './demand.ts';
import { covarying, histories } from './samples.ts';

export const assetVolatility = defineMirrorOperation({
  id: 'v1AssetVolatility',
  path: '/v1/assets/volatility',
  summary: 'The volatility of assets',
  description:
    'From returns, variances or a covariance matrix. Series may have different lengths, and each is divided by its ' +
    'own T. It is per period of the input, and not made annual.',
  request: assetVolatilityRequest,
  response: assetVolatilityResponse,
  examples: {
    'From returns': histories,
    'From variances': { assets: [{ assetVariance: 0.04 }] },
    'From covariances': covarying,
  },
  demand: (request) => mirrorDemand(request, 'assetsCovarianceMatrix', { matrices: 1, answerNumbers: 0 }),
  run: volatilitiesOfAssets,
});
