import { times } from '../../support/markets.ts';
import { day } from '../../support/prices.ts';

const path = '/stress/var';
const wave = (asset, t) => 0.01 * Math.sin((asset + 1.3) * t + asset) + 0.004 * Math.cos(2.9 * t);

/** Three assets over 120 days. `edit` may replace a return. */
function history(request, edit = (value) => value) {
  const assetsReturns = times(3, (asset) => times(120, (t) => edit(wave(asset, t), asset, t)));
  return {
    path,
    request: {
      assetsReturns,
      dates: times(120, day),
      periodsPerYear: 365,
      daysPerYear: 365,
      assetsWeights: [3, -2, 1],
      ...request,
    },
  };
}

/** The same as prices, of which `isClosed` takes some away. */
function withHolidays(isClosed) {
  const assetsPrices = times(3, (asset) =>
    times(120, (t) => (isClosed(asset, t) ? null : 100 * (1 + wave(asset, t)))),
  );
  return history({
    assetsWeights: [30, -20, 1],
    assetsReturns: undefined,
    assetsPrices,
    scenarios: [{ method: 'historical', from: day(20), to: day(90) }],
  });
}

const firstDays = (count) => ({ scenarios: [{ method: 'historical', to: day(count - 1) }] });
const youngThird = (value, asset, t) => (asset === 2 && t < 60 ? null : value);

const pair = (correlation, shocks) => ({
  path,
  request: {
    assetsCorrelationMatrix: [
      [1, correlation],
      [correlation, 1],
    ],
    assetsVolatilities: [0.2, 0.2],
    assetsWeights: [1, 1],
    shocks,
  },
});

/** From late January 2020, with some prices of the largest holding missing. */
function throughCovid(isMissing) {
  const { request } = withHolidays((asset, t) => asset === 0 && isMissing(t));
  const dates = times(120, (t) => new Date(Date.UTC(2020, 0, 25 + t)).toISOString().slice(0, 10));
  return { path, request: { ...request, dates, repair: true, scenarios: 'standard' } };
}

export const STUDY = {
  'assets-proxied': withHolidays((asset, t) => asset === 2 && t % 7 === 3),
  // The first two assets are twins, but for a day of great moves that the third misses.
  'period-repaired': history(firstDays(50), (value, asset, t) => {
    if (t >= 50) return value;
    return t === 9 ? [0.05, -0.05, null][asset] : wave(0, t) + value / 100;
  }),
  'period-cut-short': history({ scenarios: [{ method: 'historical', from: '1990' }] }),
  'invalid-request/empty-period': withHolidays((asset, t) => t % 9 === asset + 4),
  'search-shortened': history({ historyWindow: 30 }, youngThird),
  'invalid-request/window': [
    history({ historyWindow: 100 }, youngThird),
    history({ scenarios: [{ method: 'worstWindow' }] }),
    history({ scenarios: [{ method: 'plausible' }] }),
  ],
  'assets-proxied/much': withHolidays((asset, t) => asset === 0 && t % 7 === 3),
  'assets-proxied/not-held': history({ ...firstDays(50), assetsWeights: [3, -2, 0] }, youngThird),
  'plausible-capped': history({ scenarios: [{ method: 'plausible', length: 5, level: 0.999999 }] }),
  'standard-shortened': [
    history({ scenarios: 'standard' }),
    { path, request: { ...pair(0.5).request, scenarios: 'standard' } },
  ],
  'crisis-omitted': throughCovid((t) => t < 100),
  'crisis-omitted/holidays': throughCovid((t) => t % 10 === 5),
  'few-observations/windows': history({ scenarios: [{ method: 'plausible', length: 6 }] }),
  'in-full-omitted': history({
    dates: undefined,
    periodsPerYear: undefined,
    assetsVolatilities: [0.1, 0.1, 0.1],
    scenarios: [{ method: 'historical' }],
  }),
  'horizon-rounded': history({ ...firstDays(50), horizonDays: 1.5 }),
  // One day in a hundred has a great loss, and one in eighty a loss that only fat tails allow for.
  'backtest-rejected': {
    path,
    request: {
      assetsReturns: [
        times(3000, (t) => (t % 100 === 1 ? -0.04 : t % 80 === 0 ? -0.0275 : 0.01 * (-1) ** t)),
      ],
      periodsPerYear: 252,
      assetsWeights: [1],
      confidenceLevel: 0.99,
      backtest: {},
    },
  },
  'invalid-request/backtest': history({ backtest: {} }),
  'benchmark-small': history({ assetsWeights: [3, -4, 1.1], benchmark: [1, 1, 1] }),
  'benchmark-without-currencies': history({
    assetsNames: ['Oak', 'Elm', 'EURUSD'],
    assetsWeights: undefined,
    positions: [{ asset: 'Oak', value: 100, currency: 'EUR' }],
    baseCurrency: 'USD',
    exchangeRates: { EUR: 1.1 },
    benchmark: [1, 1, 0],
  }),
  'implausible-shock': pair(0.5, [{ assetsGroup: [1], move: -15 }]),
  'impossible-shock': pair(1, [
    { assetsGroup: [1], move: -0.1 },
    { assetsGroup: [2], move: 0.1 },
  ]),
};
