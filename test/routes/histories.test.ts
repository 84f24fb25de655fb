import { describe, expect, test } from 'vitest';
import { expectClose } from '../support/algebra.ts';
import { attempt, call, warningCodes } from '../support/call.ts';
import { pearson, randomReturns, seeded, times, total } from '../support/markets.ts';
import { forSeeds } from '../support/properties.ts';

const MATRIX = '/correlation/matrix';
const ROLLING = '/correlation/rolling';
const assetsNames = ['Oak', 'Elm', 'Ash'];

const randomPrices = (random, count) =>
  randomReturns(random, 3, count).map((series) => {
    let price = 50;
    return series.map((change) => (price *= 1 + change));
  });
const simple = (prices) => prices.slice(1).map((price, t) => price / prices[t] - 1);
const deviation = (values) =>
  Math.sqrt(total(values.map((value) => (value - total(values) / values.length) ** 2)) / (values.length - 1));
/** From Monday, 1 January 2024. */
const day = (t) => new Date(Date.UTC(2024, 0, 1 + t)).toISOString().slice(0, 10);
const weekday = (t) => day(t + 2 * Math.floor(t / 5));
const messageOf = (answer, code) => answer.warnings.find((warning) => warning.code === code)?.message;

const prices = randomPrices(seeded(1), 120);
const daily = { assetsNames, assetsPrices: prices, dates: times(120, weekday) };

describe('gaps', () => {
  const withGaps = (random) =>
    randomPrices(random, 60).map((series) => series.map((price) => (random.uniform() < 0.15 ? null : price)));

  test("pairwise, a volatility is that of the prices carried from the asset's first to its last", () =>
    forSeeds(10, async (random) => {
      const assetsPrices = withGaps(random);
      const carried = assetsPrices.map((series) =>
        series
          .slice(series.findIndex(Boolean), series.findLastIndex(Boolean) + 1)
          .map((_, t, span) => span.slice(0, t + 1).findLast(Boolean)),
      );
      const answer = await call(MATRIX, { assetsPrices, periodsPerYear: 1 });
      expectClose(answer.assetsVolatilities, carried.map(simple).map(deviation), 1e-14);
    }));

  test.each([{ missing: 'complete' }, { estimator: 'ewma' }, { estimator: 'kendall' }])(
    'with %o, the answer is that of the shared dates alone',
    (choice) =>
      forSeeds(5, async (random) => {
        const [assetsPrices, dates] = [withGaps(random), times(60, day)];
        const shared = (values) => values.filter((_, t) => assetsPrices.every((series) => series[t]));
        const request = { ...choice, periodsPerYear: 252, sample: { to: day(50), last: 12 } };
        const answer = await call(MATRIX, { ...request, assetsPrices, dates });
        const plain = await call(MATRIX, {
          ...request,
          assetsPrices: assetsPrices.map(shared),
          dates: shared(dates),
        });
        expect({ ...answer, warnings: [] }).toEqual({ ...plain, warnings: [] });
      }),
  );

  test('a move across a gap belongs to the sample in which it ends', async () => {
    const assetsPrices = [[10, 10, null, 7, 7.7, 7], times(6, (t) => 5 + (t % 2))];
    const answer = await call(MATRIX, { assetsPrices, periodsPerYear: 1, sample: { last: 3 } });
    expectClose(answer.assetsVolatilities[0], deviation(simple([10, 7, 7.7, 7])), 1e-15);
  });

  describe('a weekly series among daily ones', () => {
    const onFridays = (values) => values.filter((_, t) => t % 5 === 4);
    const request = {
      ...daily,
      assetsPrices: prices.with(
        2,
        prices[2].map((price, t) => (t % 5 === 4 ? price : null)),
      ),
    };
    const weekly = pearson(prices.map(onFridays).map(simple));

    test('is refused with the choice that works, and then told its frequency', async () => {
      expect((await attempt(MATRIX, request)).detail).toMatch(/Oak and Ash.*missing: "complete"/);
      const answer = await call(MATRIX, { ...request, missing: 'complete', periodsPerYear: 252 });
      expectClose(answer.assetsCorrelationMatrix, weekly, 1e-14);
      expect(messageOf(answer, 'frequency-mismatch')).toMatch(/Set periodsPerYear to 52\./);
      expect(messageOf(answer, 'incomplete-periods-dropped')).toMatch(/each spans 5 periods/);
    });

    test('has no rolling windows, until it takes the choice that the warning names', async () => {
      const empty = await call(ROLLING, { ...request, window: 23 });
      expect(empty.latest[0][2]).toBeNull();
      expect(messageOf(empty, 'windows-skipped')).toContain('missing: "complete"');
      expectClose(
        (await call(ROLLING, { ...request, window: 23, missing: 'complete' })).latest,
        weekly,
        1e-13,
      );
      expect(messageOf(await call(ROLLING, { ...request, window: 24 }), 'windows-skipped')).not.toContain(
        'complete',
      );
    });
  });

  test('stocks beside a coin are told that every date counts', async () => {
    const assetsPrices = prices.map((series, i) =>
      series.map((price, t) => (i > 0 && t % 7 > 4 ? null : price)),
    );
    const request = { assetsPrices, dates: times(120, day) };
    const notice = async (periodsPerYear) =>
      messageOf(await call(MATRIX, { ...request, periodsPerYear }), 'missing-values');
    expect(await notice(252)).toContain('periodsPerYear should be 365');
    expect(await notice(365)).not.toContain('periodsPerYear');
    const aligned = await call(MATRIX, { ...request, periodsPerYear: 252, missing: 'complete' });
    expect(await notice(252)).toContain(`the same ${aligned.estimate.observations} periods`);
    expect(warningCodes(aligned)).toEqual(['incomplete-periods-dropped']);
  });

  test('where no period has every asset, "complete" is not offered, and its refusal leads back', async () => {
    const request = {
      assetsPrices: prices.map((series, i) =>
        series.map((price, t) => (Math.floor(t / 40) === i ? null : price)),
      ),
    };
    expect(
      messageOf(await call(MATRIX, { ...request, missing: 'pairwise' }), 'missing-values'),
    ).not.toContain('complete');
    expect((await attempt(MATRIX, { ...request, missing: 'complete' })).detail).toMatch(
      /^\/missing: .*only 0 of 119.*"pairwise"/,
    );
    expect((await attempt(MATRIX, { ...request, estimator: 'ewma' })).detail).toMatch(
      /^\/estimator: .*"sample"/,
    );
  });

  test("Finger's mixed returns keep their places among all the periods", async () => {
    const assetsPrices = prices
      .map((series) => series.slice(0, 8))
      .with(1, prices[1].slice(0, 8).with(4, null));
    const request = {
      assetsPrices,
      missing: 'complete',
      sample: { last: 5 },
      assetsGroup: [1, 2],
      theta: 0.5,
    };
    const [, b, c, , e, f, g] = simple(prices[2]);
    const across = prices[2][5] / prices[2][3] - 1;
    expect(across).not.toBe(e);
    expect((await call('/finger', request)).modifiedReturns[2]).toEqual([null, b, c, null, across, f, g]);
  });
});

describe('the sample', () => {
  test.each([
    [{ from: '2024-02', to: '2024-03' }, '2024-02-01', '2024-03-29'],
    [{ from: '2024-03-02' }, '2024-03-04', '2024-06-14'],
    [{ to: '2024-01-31', last: 5 }, '2024-01-25', '2024-01-31'],
    [{ from: '1999', to: '2024' }, '2024-01-02', '2024-06-14'],
  ])('%o has the returns that end from %s to %s', async (sample, from, to) => {
    const [first, last] = [from, to].map((date) => daily.dates.indexOf(date));
    const answer = await call(MATRIX, { ...daily, sample });
    expect(answer.estimate).toEqual({ estimator: 'sample', observations: last - first + 1, from, to });
    expectClose(
      answer.assetsCorrelationMatrix,
      pearson(prices.map((series) => simple(series.slice(first - 1, last + 1)))),
      1e-14,
    );
  });

  test('says so if it is shorter than was asked', async () => {
    expect(warningCodes(await call(MATRIX, { ...daily, sample: { last: 119 } }))).toEqual([]);
    expect(warningCodes(await call(MATRIX, { ...daily, sample: { last: 120 } }))).toEqual(['short-sample']);
  });

  const listedLate = prices.with(
    1,
    prices[1].map((price, t) => (t < 60 ? null : price)),
  );
  test.each([
    [{ sample: { from: '2025' } }, /^\/sample\/from: .*from 2024-01-02 to 2024-06-14/],
    [{ sample: { from: '2024-03', to: '2024-02' } }, /^\/sample\/from: Is after to/],
    [{ sample: { to: '2024-02-30' } }, /^\/sample\/to: .*day of the calendar/],
    [{ sample: { to: '2024-13' } }, /^\/sample\/to: .*day of the calendar/],
    [{ sample: { lst: 5 } }, /closest is "last"/],
    [{ sample: { to: '2024' }, dates: undefined }, /^\/sample\/to: Needs dates/],
    [{ sample: { to: '2024' }, dates: times(120, (t) => `week ${t}`) }, /one of them is "week 1"/],
    [
      { sample: { to: '2024-02' }, assetsPrices: listedLate },
      /^\/sample: .*Elm run from 2024-03-26 to 2024-06-14/,
    ],
    [{ dates: daily.dates.map((date) => `${date}T16:00:00Z`).reverse() }, /^\/dates\/1: .*oldest first/],
  ])('is refused with the cause: %#', async (change, cause) => {
    expect((await attempt(MATRIX, { ...daily, ...change })).detail).toMatch(cause);
  });
});

describe('units', () => {
  const figures = async (request) => {
    const answer = await call(MATRIX, { periodsPerYear: 252, ...request });
    return [answer.assetsCorrelationMatrix, answer.assetsVolatilities];
  };

  test.each([
    ['log', (before, after) => Math.log(after) - Math.log(before)],
    ['absolute', (before, after) => after - before],
  ])('%s changes', async (changes, change) => {
    const assetsReturns = prices.map((series) => series.slice(1).map((price, t) => change(series[t], price)));
    expectClose(await figures({ assetsPrices: prices, changes }), await figures({ assetsReturns }), 1e-12);
  });

  test('a price below zero is refused with the choice that takes it', async () => {
    const assetsPrices = prices.with(1, prices[1].with(7, -37));
    expect((await attempt(MATRIX, { assetsPrices })).detail).toMatch(
      /Price 8 of asset 2 .*changes to "absolute"/,
    );
    expect((await call(MATRIX, { assetsPrices, changes: 'absolute' })).warnings).toEqual([]);
  });

  test('returns in percent, and a daily covariance', async () => {
    const returns = prices.map(simple);
    const [correlations, volatilities] = await figures({ assetsReturns: returns });
    const assetsReturns = returns.map((series) => series.map((value) => 100 * value));
    expectClose(
      await figures({ assetsReturns, returnsInPercent: true }),
      [correlations, volatilities],
      1e-14,
    );
    const assetsCovarianceMatrix = correlations.map((row, i) =>
      row.map((value, j) => (value * volatilities[i] * volatilities[j]) / 252),
    );
    expectClose(
      await figures({ assetsCovarianceMatrix, covariancePeriodsPerYear: 252 }),
      [correlations, volatilities],
      1e-14,
    );
  });
});

describe('calendars', () => {
  const assetsReturns = prices.map(simple);
  const month = (t) => new Date(Date.UTC(2000, t)).toISOString().slice(0, 7);

  test.each([
    ['weekdays', weekday, 252],
    ['every day', day, 365],
    ['weeks', (t) => day(7 * t), 52],
    ['months', month, 12],
    ['quarters', (t) => `${month(3 * t)}-28`, 4],
    ['two crises, years apart', (t) => weekday(t < 60 ? t : t + 3000), 252],
  ])('%s have their frequency', async (_, date, frequency) => {
    const request = { assetsReturns, dates: times(119, date) };
    const warning = async (periodsPerYear) =>
      messageOf(await call(MATRIX, { ...request, periodsPerYear }), 'frequency-mismatch');
    for (const factor of [1 / 1.6, 1.6])
      expect(await warning(frequency * factor)).toContain(`Set periodsPerYear to ${frequency}.`);
    for (const factor of [1 / 1.45, 1, 1.45]) expect(await warning(frequency * factor)).toBeUndefined();
    expect((await attempt('/stress/var', { ...request, assetsWeights: [1, 1, 1] })).detail).toContain(
      `it is ${frequency}.`,
    );
  });

  test('returns that are left out do not make the others longer', async () => {
    const sparse = assetsReturns.with(
      0,
      assetsReturns[0].map((value, t) => (t % 3 ? null : value)),
    );
    const request = {
      assetsReturns: sparse,
      dates: times(119, weekday),
      missing: 'complete',
      periodsPerYear: 252,
    };
    expect(warningCodes(await call(MATRIX, request))).toEqual(['incomplete-periods-dropped']);
  });

  test('closes in different zones are joined by the day as written, and bars within a day are not', async () => {
    // In the order of time, Tokyo's midnight comes before New York's close of the day before.
    const dates = times(120).flatMap((t) => [`${day(t + 1)}T00:00:00+09:00`, `${day(t)} 16:00:00-05:00`]);
    const tokyo = times(120).flatMap((t) => [prices[0][t + 1] ?? null, null]);
    const newYork = prices[1].flatMap((price) => [null, price]);
    const answer = await call(MATRIX, { assetsPrices: [tokyo, newYork], dates });
    expectClose(
      answer.assetsCorrelationMatrix,
      pearson([0, 1].map((i) => simple(prices[i].slice(1)))),
      1e-14,
    );
    expect(warningCodes(answer)).toContain('joined-by-day');

    const bars = await call(MATRIX, {
      assetsPrices: prices,
      dates: times(120, (t) => `${day(t >> 2)}T1${t % 4}:00`),
    });
    expect([bars.estimate.observations, bars.warnings]).toEqual([119, []]);
  });

  test('rolling correlations date their extremes', async () => {
    const { pairs } = await call(ROLLING, { ...daily, window: 20 });
    for (const {
      assets: [i, j],
      minimum,
      maximum,
      minimumDate,
      maximumDate,
    } of pairs) {
      for (const [value, to] of [
        [minimum, minimumDate],
        [maximum, maximumDate],
      ]) {
        const window = await call(MATRIX, { ...daily, sample: { to, last: 20 } });
        expectClose(window.assetsCorrelationMatrix[i - 1][j - 1], value, 1e-13);
      }
    }
    expect(pairs).toHaveLength(3);
  });
});

describe('suspect prices', () => {
  const withElm = (factor) => ({
    ...daily,
    assetsPrices: prices.with(
      1,
      prices[1].map((price, t) => factor(t) && price * factor(t)),
    ),
  });

  test.each([
    ['one price in pence', (t) => (t === 10 ? 100 : 1), /Elm on 2024-01-15 .*and back: perhaps pence[^;]*$/],
    ['pounds from then on', (t) => (t >= 10 ? 0.01 : 1), /Elm on 2024-01-15 .*pence/],
    ['a leap across a gap', (t) => (t === 9 ? null : t > 9 ? 30 : 1), /Elm on 2024-01-15 .*split/],
    ['a split on one day', (t) => (t === 10 ? 0.5 : 1), /Elm on 2024-01-15 .*and back.*split/],
    ['a crash that lasts', (t) => (t >= 10 ? 0.3 : 1), /^none$/],
    ['a crash that is half made up', (t) => (t < 10 ? 1 : t === 10 ? 0.5 : 0.75), /^none$/],
    ['a bad day', (t) => (t === 10 ? 0.7 : 1), /^none$/],
  ])('%s', async (_, factor, expected) => {
    for (const [path, options] of [
      [MATRIX, {}],
      [ROLLING, { window: 5 }],
    ])
      expect(
        messageOf(await call(path, { ...withElm(factor), ...options }), 'suspect-price') ?? 'none',
      ).toMatch(expected);
  });

  test('one warning lists the assets, for as long as their prices bear on the sample', async () => {
    const request = { ...daily, assetsPrices: prices.map((series) => series.with(10, 100 * series[10])) };
    const { warnings } = await call(MATRIX, { ...request, sample: { from: daily.dates[11] } });
    expect(warnings).toEqual([{ code: 'suspect-price', message: expect.stringMatching(/Oak.*Elm.*Ash/) }]);
    for (const sample of [{ from: daily.dates[12] }, { to: daily.dates[9] }])
      expect((await call(MATRIX, { ...request, sample })).warnings).toEqual([]);
    const mended = await call(
      MATRIX,
      withElm((t) => (t === 10 ? null : 1)),
    );
    expect(warningCodes(mended)).toEqual(['missing-values']);
  });
});

describe('cash', () => {
  const accruing = (t) => 100 * 1.00013 ** t;
  const beside = (price) => ({ assetsPrices: prices.with(2, times(120, price)), periodsPerYear: 252 });

  test.each([
    ['at a fixed rate', accruing, true],
    ['in cents', (t) => Number(accruing(t).toFixed(2)), true],
    ['in single precision', (t) => Math.fround(accruing(t)), true],
    ['in cents, with gaps', (t) => (t % 9 === 4 ? null : Number(accruing(t).toFixed(2))), true],
    ['whose rate doubles', (t) => Number(accruing(t + Math.max(0, t - 60)).toFixed(4)), false],
    ['that falls in a gap', (t) => (t === 50 ? null : t < 50 ? 100.01 : 70.01), false],
    ['a peg that flickers in its last digit', (t) => 7.8 + (t % 2) / 1e4, false],
    ['a penny stock', (t) => (t < 50 ? 0.05 : 0.04), false],
  ])('%s', async (_, price, isRiskless) => {
    const answer = await call(MATRIX, { ...beside(price), missing: price(50) ? 'pairwise' : 'complete' });
    expect(warningCodes(answer).includes('zero-variance')).toBe(isRiskless);
    expect(answer.assetsVolatilities[2] === 0).toBe(isRiskless);
    if (isRiskless) expect(answer.assetsCorrelationMatrix[2]).toEqual([0, 0, 1]);
  });

  test("in Finger's group it keeps its returns, and spoils no others", async () => {
    const answer = await call('/finger', { ...beside(() => 1), assetsGroup: 'all', theta: 0.5 });
    expect(answer.modifiedReturns.flat()).not.toContain(null);
    expect(answer.normalizedReturns[2]).toEqual(times(119, () => 0));
    expect(warningCodes(answer)).toEqual(['zero-variance', 'riskless-member']);
  });
});

describe('a field that has no effect', () => {
  const matrix = pearson(prices.map(simple));
  const [correlations, covariances] = [
    { assetsCorrelationMatrix: matrix },
    { assetsCovarianceMatrix: matrix },
  ];
  const [priced, returned] = [{ assetsPrices: prices }, { assetsReturns: prices.map(simple) }];

  test.each([
    [{ periodsPerYear: 252 }, covariances, /meant covariancePeriodsPerYear/],
    [{ periodsPerYear: 252 }, correlations, /assetsVolatilities/],
    [{ periodsPerYear: 252 }, { ...priced, assetsVolatilities: [1, 1, 1] }, /assetsVolatilities/],
    [{ covariancePeriodsPerYear: 252 }, priced, /meant periodsPerYear/],
    [{ covariancePeriodsPerYear: 252 }, correlations, /assetsCovarianceMatrix/],
    [{ decay: 0.9 }, priced, /estimator: "ewma"/],
    [{ changes: 'log' }, returned, /assetsPrices/],
    [{ returnsInPercent: true }, priced, /changes: "absolute"/],
    [{ missing: 'pairwise' }, { ...priced, estimator: 'spearman' }, /estimator: "sample"/],
    [{ estimator: 'ledoitWolf' }, correlations, /assetsReturns or assetsPrices/],
    [{ sample: { last: 2 } }, covariances, /assetsReturns or assetsPrices/],
    [{ dates: ['2024'] }, correlations, /assetsReturns or assetsPrices/],
    [{ estimator: 'kendall' }, { ...priced, window: 9 }, /window/],
  ])('is named, with what was meant: %o', async (field, request, meant) => {
    const path = request.window ? ROLLING : MATRIX;
    const [plain, answer] = [await call(path, request), await call(path, { ...request, ...field })];
    expect({ ...answer, warnings: [] }).toEqual(plain);
    expect(answer.warnings).toEqual([{ code: 'unused-field', message: expect.stringMatching(meant) }]);
    expect(answer.warnings[0].message).toMatch(new RegExp(`^${Object.keys(field)[0]} has no effect`));
  });
});
