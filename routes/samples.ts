/** Small markets for the examples in the OpenAPI document. The figures are made up. */
export const assetsNames = ['Bonds', 'Credit', 'Europe equity', 'US equity', 'Gold'];

export const correlations = [
  [1, 0.45, -0.2, -0.25, 0.3],
  [0.45, 1, 0.4, 0.35, 0.1],
  [-0.2, 0.4, 1, 0.7, -0.05],
  [-0.25, 0.35, 0.7, 1, 0],
  [0.3, 0.1, -0.05, 0, 1],
];

export const market = { assetsNames, assetsCorrelationMatrix: correlations };

export const portfolio = {
  ...market,
  assetsVolatilities: [0.06, 0.08, 0.18, 0.16, 0.15],
  assetsWeights: [0.3, 0.2, 0.2, 0.2, 0.1],
  confidenceLevel: 0.99,
  horizonDays: 10,
  portfolioValue: 1_000_000,
};

export const groups = { 'Fixed income': ['Bonds', 'Credit'], Equities: ['Europe equity', 'US equity'] };

export const desks = [
  { name: 'Rates', assetsWeights: [0.3, 0.2, 0, 0, 0] },
  { name: 'Macro', assetsWeights: [0, 0, 0.2, 0.2, 0.1] },
];

export const riskyAssets = ['Credit', 'Europe equity', 'US equity'];
export const crash = [{ assetsGroup: riskyAssets, correlation: 0.9 }];

export const invalidMarket = {
  assetsNames: ['Bonds', 'Credit', 'Equity'],
  assetsCorrelationMatrix: [
    [1, 0.8, -0.4],
    [0.8, 1, 0.7],
    [-0.4, 0.7, 1],
  ],
};

export const history = {
  assetsNames: ['Bonds', 'Equity', 'Gold'],
  assetsPrices: [
    [100, 100.4, 99.8, 100.9, 101.5, 101.1, 102, 102.6, 102.1, 103],
    [50, 51.5, 52.2, 50.1, 49.4, 51, 52.3, 51.2, 53.4, 54.1],
    [1800, 1825, 1790, 1842, 1881, 1874, 1850, 1893, 1902, 1940],
  ],
};

export const covariances = [
  [0.0036, 0.0012, -0.002],
  [0.0012, 0.0064, 0.005],
  [-0.002, 0.005, 0.0324],
];
