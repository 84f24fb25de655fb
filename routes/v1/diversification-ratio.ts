import { diversificationRequest, diversificationResponse } from '../../schemas/mirror.ts';
import { Matrix } from '../../src/engine/linalg/matrix.ts';
import {
  diversificationRatio as ratioOf,
  diversificationRatiosOfReturns,
} from '../../src/engine/risk/indicators.ts';
import { exposuresOf } from '../../src/engine/risk/portfolio.ts';
import { Refusal, type Path } from '../../src/messages/message.ts';
import { defineMirrorOperation } from '../../src/operation/operation.ts';
import { Assets } from '../../src/study/market/assets.ts';
import { covarianceMarket, mirrorDemand, returnsOfPrices } from './inputs.ts';
import { covarying, portfolios as weighted, prices } from './samples.ts';

interface Portfolio {
  readonly assetsWeights?: Float64Array;
  readonly portfolioValues?: Float64Array;
}

function fromWeights(
  market: ReturnType<typeof covarianceMarket>,
  portfolios: readonly Portfolio[],
): number[] {
  return portfolios.map(({ assetsWeights }, at) => {
    const path = ['portfolios', at, 'assetsWeights'];
    if (!assetsWeights) throw Refusal.at(path, 'Is required beside a covariance matrix.');
    market.assets.requireCount(assetsWeights.length, path);
    return ratioOf(market.baseline, exposuresOf(assetsWeights, market.volatilities));
  });
}

function fromValues(
  assets: readonly { assetPrices: Float64Array }[],
  portfolios: readonly Portfolio[],
): number[] {
  const dates = assets[0].assetPrices.length;
  const returnsAt = (values: Float64Array | undefined, path: Path, owner: string): Float64Array => {
    if (!values) throw Refusal.at(path, "Is required beside the assets' prices.");
    if (values.length === dates) return returnsOfPrices(values, path, owner);
    throw Refusal.at(
      path,
      `Has ${values.length} values, but the first asset has ${dates}; all must have as many.`,
    );
  };
  const ofAssets = assets.map(({ assetPrices }, at) =>
    returnsAt(assetPrices, ['assets', at, 'assetPrices'], `asset ${at + 1}`),
  );
  const ofPortfolios = portfolios.map(({ portfolioValues }, at) =>
    returnsAt(portfolioValues, ['portfolios', at, 'portfolioValues'], 'the portfolio'),
  );
  const ratios = new Assets(assets.length).blaming(['assets'], () =>
    diversificationRatiosOfReturns(Matrix.fromRows(ofAssets), Matrix.fromRows(ofPortfolios)),
  );
  if (ratios) return [...ratios];
  throw Refusal.at(
    ['assets'],
    "The assets' returns do not tell the assets apart, so a portfolio's weights cannot be inferred from its values. " +
      'Send at least two more prices of each than there are assets, and leave out any asset that is a mix of the others.',
    'invalid-matrix',
  );
}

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
  run({ assets, assetsCovarianceMatrix, portfolios }) {
    const ratios = Array.isArray(assets)
      ? fromValues(assets, portfolios)
      : fromWeights(covarianceMarket({ assets, assetsCovarianceMatrix }), portfolios);
    const riskless = ratios.findIndex((ratio) => !Number.isFinite(ratio));
    if (riskless >= 0)
      throw Refusal.at(
        ['portfolios', riskless],
        'Has no volatility, so it has no diversification ratio. Leave it out.',
      );
    return { portfolios: ratios.map((portfolioDiversificationRatio) => ({ portfolioDiversificationRatio })) };
  },
});
