/** Scenarios from history and risk through time, against textbook estimates of each window. */
import { describe, expect, test } from 'vitest';
import { expectClose, expectValid, variance } from '../support/algebra.ts';
import { attempt, call, warningCodes } from '../support/call.ts';
import { pearson, randomReturns, seeded, select, times, total } from '../support/markets.ts';
import { forSeeds } from '../support/properties.ts';

const VAR = '/stress/var';
const day = (t) => new Date(Date.UTC(2020, 0, 1 + t)).toJSON().slice(0, 10);
const without = (series, isMissing) => series.map((value, t) => (isMissing(t) ? null : value));

function deviation(values) {
  const mean = total(values) / values.length;
  return Math.sqrt(total(values.map((value) => (value - mean) ** 2)) / (values.length - 1));
}

function pricesOf(returns) {
  let price = 100;
  return [price, ...returns.map((move) => (price *= 1 + move))];
}

function book(periods = 120, assets = 4) {
  return {
    assetsNames: ['Oak', 'Elm', 'Ash', 'Fir'].slice(0, assets),
    assetsReturns: randomReturns(seeded(5), assets, periods),
    dates: times(periods, day),
    periodsPerYear: 365,
    assetsWeights: [0.5, -0.3, 0.4, 0.4].slice(0, assets),
  };
}

function pricedBook(change) {
  const { assetsReturns, ...rest } = book();
  return { ...rest, dates: times(121, day), assetsPrices: assetsReturns.map(pricesOf).map(change) };
}

describe('risk through time', () => {
  test('every window has the risk of its own matrix', () =>
    forSeeds(12, async (random) => {
      const [n, periods] = [random.integer(2, 6), random.integer(20, 400)];
      const length = random.integer(3, Math.floor(0.7 * periods));
      const returns = randomReturns(random, n, periods);
      returns[0][random.integer(0, periods - 1)] = 1e6;
      const [weights, volatilities] = [times(n, random.normal), times(n, () => random.uniform(0.1, 0.4))];
      const { history, baseline } = await call(VAR, {
        assetsReturns: returns,
        assetsWeights: weights,
        assetsVolatilities: volatilities,
        periodsPerYear: 252,
        historyWindow: length,
      });
      const perVolatility = baseline.valueAtRisk / baseline.volatility;
      expect(history.valueAtRisk).toHaveLength(periods - length + 1);
      history.valueAtRisk.forEach((found, start) => {
        const window = returns.map((series) => series.slice(start, start + length));
        const riskWith = (each) =>
          perVolatility *
          Math.sqrt(
            variance(
              pearson(window),
              weights.map((weight, i) => weight * each[i]),
            ),
          );
        expectClose(found / riskWith(volatilities), 1, 1e-9);
        expectClose(
          history.valueAtRiskThen[start] /
            riskWith(window.map((series) => deviation(series) * Math.sqrt(252))),
          1,
          1e-9,
        );
      });
    }));

  test.each(['pairwise', 'complete'])(
    'with holidays and a stale price, the worst window is the top of the history: %s',
    async (missing) => {
      const request = pricedBook((prices, i) =>
        without(
          prices.map((price, t) => (i === 1 && t < 40 ? prices[40] : price)),
          (t) => t % 23 === 3 + 4 * i,
        ),
      );
      const scenarios = ['today', 'then'].map((volatilities) => ({
        method: 'worstWindow',
        length: 15,
        volatilities,
      }));
      for (const assetsWeights of [request.assetsWeights, [0.5, 2, -0.4, 0]]) {
        const {
          history,
          scenarios: [today, then],
        } = await call(VAR, {
          ...request,
          assetsWeights,
          missing,
          repair: true,
          historyWindow: 15,
          scenarios,
        });
        expectClose(today.valueAtRisk, Math.max(...history.valueAtRisk), 1e-12);
        expectClose(then.valueAtRisk, Math.max(...history.valueAtRiskThen), 1e-12);
        expect(today.details.to).toBe(
          history.dates[history.valueAtRisk.indexOf(Math.max(...history.valueAtRisk))],
        );
        expect(today.historyPercentile).toBe(1);
      }
    },
  );

  test("a percentile is at today's volatilities, and counts the window that is today", async () => {
    const scenarios = [{ method: 'unchanged', volatilityMultiplier: 3 }];
    const answer = await call(VAR, { ...book(), sample: { last: 30 }, historyWindow: 30, scenarios });
    const { valueAtRisk } = answer.history;
    const share = valueAtRisk.filter((risk) => risk <= valueAtRisk.at(-1)).length / valueAtRisk.length;
    expect([answer.baseline.historyPercentile, answer.scenarios[0].historyPercentile]).toEqual([
      share,
      share,
    ]);
  });

  test('a late listing shortens the search only if it is held, and the advised length fits', async () => {
    const request = book();
    request.assetsReturns[3] = without(request.assetsReturns[3], (t) => t < 70);
    const search = (length, more) =>
      attempt(VAR, { ...request, scenarios: [{ method: 'worstWindow', length }], ...more });
    const refusal = await search(60);
    expect(refusal.errors[0].pointer).toBe('/scenarios/0/length');
    expect(refusal.detail).toContain(`Fir (${day(70)} to ${day(119)})`);
    expect(warningCodes(await search(Number(/Use a window of (\d+)/.exec(refusal.detail)[1])))).toContain(
      'search-shortened',
    );
    expect(warningCodes(await search(60, { assetsWeights: [1, 1, 1, 0] }))).not.toContain('search-shortened');
  });

  test('without dates, a window is told by its periods', async () => {
    const scenarios = [{ method: 'worstWindow', length: 20 }];
    const [dated, bare] = await Promise.all(
      [book().dates, undefined].map((dates) => call(VAR, { ...book(), dates, scenarios })),
    );
    const { firstPeriod, lastPeriod } = bare.scenarios[0].details;
    expect(dated.scenarios[0].details).toMatchObject({ from: day(firstPeriod - 1), to: day(lastPeriod - 1) });
  });
});

describe('a past period', () => {
  const january = { method: 'historical', from: '2020-01', to: '2020-01' };

  test.each(['pairwise', 'complete'])(
    'that is the sample gives today again, gaps and all: %s',
    async (missing) => {
      const request = pricedBook((prices, i) => without(prices, (t) => t === 50 + 9 * i));
      const sample = { from: '2020-02', to: '2020-03' };
      const scenarios = [{ method: 'historical', ...sample, volatilities: 'then' }];
      const answer = await call(VAR, { ...request, missing, sample, scenarios });
      expectClose(answer.scenarios[0].valueAtRiskChange, 0, 1e-15);
      expect(answer.scenarios[0].details.observations).toBe(answer.estimate.observations);
    },
  );

  test('an asset is proxied below 90%, at the median ratio of the volatilities, for the desks too', async () => {
    const request = {
      ...book(),
      assetsWeights: undefined,
      portfolios: [{ name: 'Fir', assetsWeights: [0, 0, 0, 1] }],
    };
    const [today, then] = [
      [60, 120],
      [0, 30],
    ].map((range) => request.assetsReturns.map((series) => series.slice(...range)));
    const lacking = (count) =>
      call(VAR, {
        ...request,
        assetsReturns: request.assetsReturns.with(
          3,
          without(request.assetsReturns[3], (t) => t < count),
        ),
        sample: { last: 60 },
        scenarios: [{ method: 'historical', to: day(29), volatilities: 'then' }],
      });
    expect((await lacking(3)).scenarios[0].details.proxied).toEqual([]);
    const {
      scenarios: [scenario],
      portfolios: [desk],
      warnings,
    } = await lacking(4);
    expect(scenario.details.proxied).toEqual([4]);
    expect(warnings.find(({ code }) => code === 'assets-proxied').message).toMatch(
      /^Scenario 1 \(historical\): Fir had/,
    );
    expectClose(select(scenario.assetsCorrelationMatrix, [0, 1, 2]), pearson(then.slice(0, 3)), 1e-14);
    const ratios = times(3, (i) => deviation(then[i]) / deviation(today[i])).sort((a, b) => a - b);
    expectClose(desk.scenarios[0].volatility / desk.baseline.volatility, ratios[1], 1e-12);
  });

  test('markets that close on different days are proxied, until the advice is taken', async () => {
    const request = {
      ...pricedBook((prices, i) => without(prices, (t) => i > 0 && t % 7 > 4)),
      scenarios: [january],
    };
    const { warnings } = await call(VAR, request);
    expect(warnings.find(({ code }) => code === 'assets-proxied').message).toContain(
      'set missing to "complete"',
    );
    expect((await call(VAR, { ...request, missing: 'complete' })).scenarios[0].details.proxied).toEqual([]);
  });

  test('pairs that disagree are repaired, and those without gaps stay', async () => {
    const returns = randomReturns(seeded(1), 40, 90).map((series, i) =>
      without(series, (t) => i >= 5 && t === i % 31),
    );
    const {
      scenarios: [{ assetsCorrelationMatrix }],
      ...answer
    } = await call(VAR, {
      ...book(90),
      assetsNames: undefined,
      assetsReturns: returns,
      assetsWeights: times(40, () => 1),
      sample: { last: 55 },
      scenarios: [january],
    });
    expect(warningCodes(answer)).toContain('period-repaired');
    expectValid(assetsCorrelationMatrix);
    expectClose(
      select(assetsCorrelationMatrix, times(5)),
      pearson(times(5, (i) => returns[i].slice(0, 31))),
      1e-14,
    );
  });

  const then = { ...january, volatilities: 'then' };
  const slip = pricedBook((prices, i) =>
    prices.map((price, t) => (i === 0 && t === 9 ? 100 * price : price)),
  );
  const flat = pricedBook((prices, i) => prices.map((price, t) => (i === 0 && t < 40 ? prices[40] : price)));
  const sent = (volatility) => ({ ...book(), assetsVolatilities: times(4, () => volatility) });

  test.each([
    [[], book(), then],
    [[], sent(0.2), then],
    [[], sent(0.2), january],
    [['unused-field'], sent(0.2), { method: 'unchanged' }],
    [['unit-mismatch'], sent(20), then],
    [['frequency-mismatch', 'horizon-rounded'], { ...sent(0.05), periodsPerYear: 12 }, then],
    [['suspect-price'], { ...slip, sample: { last: 50 } }, january],
    [['stale-prices', 'zero-variance'], flat, january],
    [['period-cut-short'], book(), { method: 'historical', from: '2019', to: '2020-02' }],
    [['period-cut-short'], book(), { method: 'historical', from: '2020', to: '2020' }],
    [['few-observations'], book(), { method: 'historical', to: '2020-01-05' }],
  ])('warns of %j', async (codes, request, scenario) => {
    expect(warningCodes(await call(VAR, { ...request, daysPerYear: 365, scenarios: [scenario] }))).toEqual(
      codes,
    );
  });

  const matrix = {
    assetsCorrelationMatrix: pearson(book().assetsReturns),
    assetsVolatilities: [1, 1, 1, 1],
    assetsWeights: [1, 1, 1, 1],
  };
  const dates = `${day(0)} to ${day(119)}`;

  test.each([
    ['/scenarios/0/from', dates, { ...book(), scenarios: [{ ...january, from: '2008', to: '2009' }] }],
    ['/scenarios/0/from', dates, { ...book(), scenarios: [{ ...january, to: day(1) }] }],
    ['/scenarios/0/length', dates, { ...book(), scenarios: [{ method: 'worstWindow' }] }],
    ['/historyWindow', dates, { ...book(), historyWindow: 121 }],
    ['/scenarios/0/from', 'Needs dates', { ...book(), dates: undefined, scenarios: [january] }],
    ['/scenarios/0/method', 'Needs a history', { ...matrix, scenarios: [january] }],
    ['/historyWindow', 'Needs a history', { ...matrix, historyWindow: 20 }],
    [
      '/periodsPerYear',
      'no dates tell',
      {
        ...sent(0.2),
        periodsPerYear: undefined,
        dates: undefined,
        scenarios: [{ method: 'historical', volatilities: 'then' }],
      },
    ],
    [
      '/scenarios/0/stressedVolatilities',
      'Contradicts',
      { ...book(), scenarios: [{ ...then, stressedVolatilities: [1, 1, 1, 1] }] },
    ],
  ])('refuses %s with "%s"', async (pointer, words, request) => {
    const { status, errors, detail } = await attempt(VAR, request);
    expect([status, errors[0].pointer]).toEqual([400, pointer]);
    expect(detail).toContain(words);
  });
});
