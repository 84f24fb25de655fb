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
  ],
  'implausible-shock': pair(0.5, [{ assetsGroup: [1], move: -15 }]),
  'impossible-shock': pair(1, [
    { assetsGroup: [1], move: -0.1 },
    { assetsGroup: [2], move: 0.1 },
  ]),
};
