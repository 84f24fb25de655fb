import { exactlyOne } from '../../schemas/choice.ts';
import {
  covarianceRequest,
  covarianceResponse,
  empiricalRequest,
  weightedRequest,
} from '../../schemas/mirror.ts';
import { covarianceFrom } from '../../src/engine/correlation/covariance.ts';
import { populationCovariance } from '../../src/engine/history/estimation.ts';
import { ewmaCovariance } from '../../src/engine/history/ewma.ts';
import { Refusal } from '../../src/messages/message.ts';
import { defineMirrorOperation } from '../../src/operation/operation.ts';
import { portfolio } from '../samples.ts';
import { mirrorDemand, mirrorMarket, returnsOf, seriesDemand } from './inputs.ts';
import { correlated, histories } from './samples.ts';

export const covarianceMatrix = defineMirrorOperation({
  id: 'v1CovarianceMatrix',
  path: '/v1/assets/covariance/matrix',
  summary: 'Covariances from returns, or from correlations and volatilities',
  description:
    'From returns the sums are divided by the number of periods T, not by T - 1 as on the native routes.',
  request: covarianceRequest,
  response: covarianceResponse,
  examples: {
    'From correlations': { ...correlated, assetsVolatilities: portfolio.assetsVolatilities },
    'From returns': histories,
  },
  demand: (request) => mirrorDemand(request, 'assetsCorrelationMatrix'),
  run({ assets: given, assetsCorrelationMatrix, ...spreads }) {
    if (Array.isArray(given)) return { assetsCovarianceMatrix: populationCovariance(returnsOf(given)) };
    if (!assetsCorrelationMatrix)
      throw Refusal.at(['assetsCorrelationMatrix'], 'Is required, unless assets holds returns.');
    const { assets, baseline } = mirrorMarket({ assets: given, assetsCorrelationMatrix });
    const { name, value } = exactlyOne(spreads, ['assetsVolatilities', 'assetsVariances']);
    assets.requireCount(value.length, [name]);
    return {
      assetsCovarianceMatrix: covarianceFrom(
        baseline,
        name === 'assetsVariances' ? value.map(Math.sqrt) : value,
      ),
    };
  },
});

export const empiricalCovariance = defineMirrorOperation({
  id: 'v1EmpiricalCovariance',
  path: '/v1/assets/covariance/matrix/estimation/empirical',
  summary: 'Covariances from returns',
  description: 'The newer path of the same calculation: the sums are divided by the number of periods T.',
  request: empiricalRequest,
  response: covarianceResponse,
  examples: { 'Two assets': histories },
  demand: ({ assets }) => seriesDemand(assets),
  run: ({ assets }) => ({ assetsCovarianceMatrix: populationCovariance(returnsOf(assets)) }),
});

export const weightedCovariance = defineMirrorOperation({
  id: 'v1WeightedCovariance',
  path: '/v1/assets/covariance/matrix/exponentially-weighted',
  summary: 'Covariances in which recent returns count for more',
  description:
    'The returns come oldest first. Their weights sum to 1, and deviations are from the plain mean.',
  request: weightedRequest,
  response: covarianceResponse,
  examples: { 'Two assets': { ...histories, decayFactor: 0.9 } },
  demand: ({ assets }) => seriesDemand(assets),
  run: ({ assets, decayFactor }) => ({
    assetsCovarianceMatrix: ewmaCovariance(returnsOf(assets), decayFactor),
  }),
});
