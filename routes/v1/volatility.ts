import { volatilityRequest, volatilityResponse } from '../../schemas/mirror.ts';
import { defineMirrorOperation } from '../../src/operation/operation.ts';
import { volatilitiesOfPortfolios } from '../../src/study/mirror/portfolios.ts';
import { mirrorDemand } from './demand.ts';
import { covarying, portfolios } from './samples.ts';

export const volatility = defineMirrorOperation({
  id: 'v1Volatility',
  path: '/v1/portfolio/analysis/volatility',
  summary: 'The volatility of portfolios',
  description:
    "From a covariance matrix and weights, or from a portfolio's own values, whose simple returns are divided by T. " +
    'It is per period of the input, and not made annual.',
  request: volatilityRequest,
  response: volatilityResponse,
  examples: {
    'From weights': { ...covarying, portfolios },
    'From values': { portfolios: [{ portfolioValues: [100, 103, 101, 106] }] },
  },
  demand: (request) =>
    mirrorDemand(request, 'assetsCovarianceMatrix', { matrices: 2 + request.portfolios.length / 50 }),
  run: volatilitiesOfPortfolios,
});
