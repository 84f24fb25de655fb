import { interestRates } from '../../support/basel.ts';
import { text } from '../../support/files.ts';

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
  'amounts-assumed/shares': {
    path: '/stress/aggregate',
    files: {
      'matrix.csv': text(',Market,Life', 'Market,1,0.25', 'Life,0.25,1'),
      'amounts.csv': text('Module,SCR', 'Life,40', 'Market,60'),
    },
  },
  'invalid-request/no-volatilities': {
    path: '/stress/aggregate',
    request: { ...interestRates, scenarios: [{ ...high, volatilityMultiplier: 2 }] },
  },
};
