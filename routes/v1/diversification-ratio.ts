import { diversificationRequest, diversificationResponse } from '../../schemas/mirror.ts';
import { defineMirrorOperation } from '../../src/operation/operation.ts';
import { diversificationOf } from '../../src/study/mirror/portfolios.ts';
import { mirrorDemand } from './demand.ts';
import { covarying, portfolios as weighted, prices } from './samples.ts';

export const diversificationRatio = defineMirrorOperation({
  id: 'v1DiversificationRatio',
  path: '/v1/portfolio/analysis/diversification-ratio',
  summary: 'How much diversification lowers the volatility',
  description:
    "The weighted volatilities of the assets, over the portfolio's. From a covariance matrix and weights, or from the " +
    "assets' prices and the portfolio's values on the same dates, which give the weights by regression.",
  request: diversificationRequest,
  response: diversificationResponse,
  examples: {
    'From weights': { ...covarying, portfolios: weighted },
    'From values': {
      ...prices,
      portfolios: [{ portfolioValues: [100, 101.4, 101.1, 101, 101.3, 102, 102.9, 103.1, 104.3, 105.6] }],
    },
  },
  demand: (request) =>
    mirrorDemand(request, 'assetsCovarianceMatrix', { matrices: 3 + request.portfolios.length / 50 }),
  run: diversificationOf,
});
