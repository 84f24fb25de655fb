import { randomReturns, seeded } from '../../support/markets.ts';

const pair = {
  assetsCorrelationMatrix: [
    [1, 0.6],
    [0.6, 1],
  ],
  assetsVolatilities: [0.2, 0.3],
};
const history = (assets, periods) => ({
  assetsReturns: randomReturns(seeded(2), assets, periods),
  periodsPerYear: 12,
});
const returns = (request) => ({
  path: '/stress/returns',
  request: { scenario: { method: 'unchanged' }, ...request },
});

export const RETURNS = {
  'invalid-request/no-returns': returns(pair),
  'invalid-request/few-complete-periods': returns({
    assetsReturns: [
      [0.01, -0.02, 0.03, 0.01, -0.02, 0.03, null, null, null],
      [0.02, 0.01, 0.01, null, null, null, 0.01, -0.02, 0.03],
      [null, null, null, 0.02, 0.01, 0.01, 0.02, 0.01, 0.01],
    ],
    periodsPerYear: 12,
    repair: true,
  }),
  'singular-baseline/narrow-sample': returns({
    ...history(8, 5),
    scenario: {
      method: 'shrinkage',
      targetEquicorrelationMatrix: 'zeroEquicorrelationMatrix',
      shrinkageFactor: 0.5,
    },
  }),
  'incomplete-periods-dropped/returns': returns({
    assetsPrices: [
      [100, 101, 99, 102, 104, 103, 101],
      [50, 51, 52, null, 50, 51, 49],
    ],
  }),
  'invalid-request/no-values': returns({ ...history(2, 6), keepValues: true, draws: 10 }),
  'correlations-missed': returns({
    assetsReturns: [
      [0, 0, 0, 0.09, 0, 0],
      [0.01, -0.02, 0.03, -0.01, 0.02, -0.03],
    ],
    keepValues: true,
    scenario: { method: 'nearest', targets: [{ assetsGroup: 'all', correlation: 0.95 }] },
  }),
  'returns-below-minus-one': returns({ ...pair, draws: 100, horizonDays: 2520 }),
  'unused-field/risk-parity': {
    path: '/stress/sensitivity',
    request: { ...pair, assetsWeights: [1, 2], portfolio: 'riskParity', points: 2 },
  },
};
