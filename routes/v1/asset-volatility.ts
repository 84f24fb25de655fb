import { exactlyOne } from '../../schemas/choice.ts';
import { assetVolatilityRequest, assetVolatilityResponse } from '../../schemas/mirror.ts';
import { centre, standardDeviation } from '../../src/engine/history/series.ts';
import { Refusal, type Path } from '../../src/messages/message.ts';
import { defineMirrorOperation } from '../../src/operation/operation.ts';
import { covarianceMarket, mirrorDemand } from './inputs.ts';
import { covarying, histories } from './samples.ts';

function volatilityOfAsset(
  asset: { assetReturns?: Float64Array; assetVariance?: number },
  path: Path,
): number {
  const { name, value } = exactlyOne(asset, ['assetReturns', 'assetVariance'], path);
  if (name === 'assetVariance') return Math.sqrt(value);
  if (value.length < 2) throw Refusal.at([...path, name], 'Needs at least 2 returns.');
  return standardDeviation(centre(value), 0);
}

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
  run({ assets, assetsCovarianceMatrix }) {
    const volatilities = Array.isArray(assets)
      ? assets.map((asset, at) => volatilityOfAsset(asset, ['assets', at]))
      : [...covarianceMarket({ assets, assetsCovarianceMatrix }).volatilities];
    return { assets: volatilities.map((volatility) => ({ assetVolatility: volatility })) };
  },
});
