import { volatilityRequest, volatilityResponse } from '../../schemas/mirror.ts';
import { Problem, type Path } from '../../schemas/problem.ts';
import { centre, simpleReturns, standardDeviation } from '../../src/engine/correlation/series.ts';
import { Matrix } from '../../src/engine/linalg/matrix.ts';
import { exposuresOf, volatilityOf } from '../../src/engine/risk/portfolio.ts';
import { Assets } from '../market/assets.ts';
import { exactlyOne } from '../operation/choice.ts';
import { defineMirrorOperation } from '../operation/operation.ts';
import { covarianceMarket, mirrorDemand } from './inputs.ts';
import { covarying, portfolios } from './samples.ts';

function volatilityOfValues(values: Float64Array, path: Path): number {
  if (values.length < 2) throw Problem.at(path, 'Needs at least 2 values.');
  const notPositive = values.findIndex((value) => value <= 0);
  if (notPositive >= 0)
    throw Problem.at([...path, notPositive], `Must be positive, not ${values[notPositive]}.`);
  const returns = new Assets(1, ['the portfolio']).blaming(path, () =>
    simpleReturns(new Matrix(1, values.length, values)),
  );
  return standardDeviation(centre(returns.data), 0);
}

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
      if (name === 'portfolioValues') return volatilityOfValues(value, ['portfolios', at, name]);
      market ??= covarianceMarket(request);
      market.assets.requireCount(value.length, ['portfolios', at, name]);
      return volatilityOf(market.baseline, exposuresOf(value, market.volatilities)).volatility;
    });
    return { portfolios: volatilities.map((portfolioVolatility) => ({ portfolioVolatility })) };
  },
});
