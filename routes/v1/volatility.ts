import { volatilityRequest, volatilityResponse } from '../../schemas/mirror.ts';
import { centre, standardDeviation } from '../../src/engine/history/series.ts';
import { exposuresOf, volatilityOf } from '../../src/engine/risk/portfolio.ts';
import { exactlyOne } from '../../schemas/choice.ts';
import { defineMirrorOperation } from '../../src/operation/operation.ts';
import { covarianceMarket, mirrorDemand, returnsOfPrices } from './inputs.ts';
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
  run(request) {
    let market: ReturnType<typeof covarianceMarket> | undefined;
    const volatilities = request.portfolios.map((portfolio, at) => {
      const { name, value } = exactlyOne(portfolio, ['assetsWeights', 'portfolioValues'], ['portfolios', at]);
      if (name === 'portfolioValues')
        return standardDeviation(
          centre(returnsOfPrices(value, ['portfolios', at, name], 'the portfolio')),
          0,
        );
      market ??= covarianceMarket(request);
      market.assets.requireCount(value.length, ['portfolios', at, name]);
      return volatilityOf(market.baseline, exposuresOf(value, market.volatilities)).volatility;
    });
    return { portfolios: volatilities.map((portfolioVolatility) => ({ portfolioVolatility })) };
  },
});
