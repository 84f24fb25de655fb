import {
  covarianceRequest,
  covarianceResponse,
  empiricalRequest,
  weightedRequest,
} from '../../schemas/mirror.ts';
import { populationCovariance } from '../../src/engine/history/estimation.ts';
import { ewmaCovariance } from '../../src/engine/history/ewma.ts';
import { defineMirrorOperation } from '../../src/operation/operation.ts';
import { covariancesOf } from '../../src/study/mirror/covariances.ts';
import { returnsOf } from '../../src/study/mirror/inputs.ts';
import { portfolio } from '../samples.ts';
import { mirrorDemand, seriesDemand } from './demand.ts';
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
  run: covariancesOf,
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
