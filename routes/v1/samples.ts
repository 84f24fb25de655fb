import { correlations, covariances, history } from '../samples.ts';

export const correlated = { assets: correlations.length, assetsCorrelationMatrix: correlations };
export const covarying = { assets: covariances.length, assetsCovarianceMatrix: covariances };
export const histories = {
  assets: [{ assetReturns: [0.012, -0.004, 0.021, -0.015] }, { assetReturns: [0.003, 0.006, -0.002, 0.009] }],
};
export const prices = { assets: history.assetsPrices.map((assetPrices) => ({ assetPrices })) };
export const portfolios = [{ assetsWeights: [0.5, 0.3, 0.2] }];
