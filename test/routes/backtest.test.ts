import { expect, test } from 'vitest';
import { christoffersen, kupiec, zoneOf } from '../../src/engine/risk/backtest.ts';
import { expectClose } from '../support/algebra.ts';
import { call } from '../support/call.ts';
import { randomReturns, seeded, times } from '../support/markets.ts';
import { weekday } from '../support/prices.ts';

// The figures of the example of varbacktest in MathWorks' Risk Management Toolbox.
test("Kupiec's statistic is the published one", () => {
  expectClose(kupiec(57, 1043, 0.05).statistic, 0.46147, 5e-6);
});

test("Christoffersen's is too", () => {
  // 53 runs of exceptions, four of them two long: the transitions are 932, 53, 53 and 4.
  const runs = times(53, (run) => (run < 4 ? [false, true, true] : [false, true])).flat();
  const isException = [...runs, ...times(1043 - runs.length, () => false)];
  expectClose(christoffersen(isException).statistic, 0.25866, 5e-6);
});

test('a p-value is that of chi-square with one degree of freedom', () => {
  // Without an exception the statistic is -2n·ln(1 - rate), here the 0.95 quantile.
  expectClose(kupiec(0, 100, -Math.expm1(-3.841459 / 200)).pValue, 0.05, 1e-7);
});

test("Basel's zones at 99% end at 4 and at 9 exceptions, of the last 250 periods", () => {
  const zones = [0, 4, 5, 9, 10, 250].map((count) =>
    zoneOf(
      times(400, (t) => t < 150 + count),
      0.01,
    ),
  );
  expect(zones).toEqual(['green', 'green', 'amber', 'amber', 'red', 'red']);
});

test.each([{}, { estimator: 'ewma', decay: 0.9 }, { degreesOfFreedom: 5 }])(
  "with %j, each period's figure is the one that the window before it would have been given",
  async (model) => {
    // An outlier must leave no trace once it is out of the window.
    const assetsReturns = randomReturns(seeded(8), 3, 90).map((series) => series.with(3, 1e7));
    const dates = times(90, weekday);
    const book = {
      assetsReturns,
      dates,
      assetsWeights: [2, -1, 1],
      periodsPerYear: 252,
      portfolioValue: 100,
      ...model,
    };
    const { backtest } = await call('/stress/var', { ...book, horizonDays: 10, backtest: { window: 20 } });
    const { profits, valueAtRisk } = backtest.series;
    for (const t of [24, 39, 40, 41, 89]) {
      const { baseline } = await call('/stress/var', { ...book, sample: { to: dates[t - 1], last: 20 } });
      expectClose(valueAtRisk[t], baseline.valueAtRisk, 1e-10);
      expectClose(
        profits[t],
        100 * (2 * assetsReturns[0][t] - assetsReturns[1][t] + assetsReturns[2][t]),
        1e-12,
      );
    }
    expect(valueAtRisk.slice(0, 20)).toEqual(times(20, () => null));
    expect(backtest.dates).toEqual(dates.filter((_, t) => t >= 20 && -profits[t] > valueAtRisk[t]));
    expect(backtest).toMatchObject({ periods: 70, exceptions: backtest.dates.length });
  },
);
