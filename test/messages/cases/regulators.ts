import { interestRates } from '../../support/basel.ts';

const high = { method: 'basel', level: 'high' };
const { amounts, ...market } = interestRates;

export const REGULATORS = {
  'rule-repaired': { path: '/adjust', request: { ...market, repair: true, ...high } },
  'rule-repaired/risk': {
    path: '/stress/var',
    request: {
      ...market,
      repair: true,
      assetsWeights: amounts,
      assetsVolatilities: amounts.map(() => 0.01),
      scenarios: [high],
    },
  },
  'invalid-aggregation': { path: '/stress/aggregate', request: interestRates },
  'invalid-request/no-volatilities': {
    path: '/stress/aggregate',
    request: { ...interestRates, scenarios: [{ ...high, volatilityMultiplier: 2 }] },
  },
};
