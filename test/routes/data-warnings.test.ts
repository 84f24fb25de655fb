import { describe, expect, test } from 'vitest';
import { expectClose } from '../support/algebra.ts';
import { call, warningCodes } from '../support/call.ts';
import { pearson, times } from '../support/markets.ts';
import { daily, day, messageOf, prices, simple, weekday } from '../support/prices.ts';

const MATRIX = '/correlation/matrix';
const ROLLING = '/correlation/rolling';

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
      expect(await warning(frequency * factor)).toContain(`set periodsPerYear to ${frequency}.`);
    for (const factor of [1 / 1.45, 1, 1.45]) expect(await warning(frequency * factor)).toBeUndefined();
    const told = await call('/stress/var', { ...request, assetsWeights: [1, 1, 1] });
    const stated = await call('/stress/var', {
      ...request,
      assetsWeights: [1, 1, 1],
      periodsPerYear: frequency,
    });
    expect({ ...told, warnings: [] }).toEqual({ ...stated, warnings: [] });
    expect(messageOf(told, 'frequency-assumed')).toContain(`${frequency} periods`);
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
    ['a crash that lasts', (t) => (t >= 10 ? 0.3 : 1), /Elm on 2024-01-15 [^;]*split/],
    ['a doubling', (t) => (t >= 10 ? 3 : 1), /1-for-3 reverse split/],
    ['a fall of 40%', (t) => (t >= 10 ? 0.6 : 1), /^none$/],
    ['a crash within a month without prices', (t) => (t < 10 ? 1 : t < 30 ? null : 0.3), /^none$/],
    ['a crash that is half made up', (t) => (t < 10 ? 1 : t === 10 ? 0.57 : 0.8), /^none$/],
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
    expect(warnings).toMatchObject([
      { code: 'suspect-price', message: expect.stringMatching(/Oak.*Elm.*Ash/) },
    ]);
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
    expect(warningCodes(answer)).toEqual(['riskless-member', 'zero-variance']);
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
    const estimate = answer.estimate && { ...answer.estimate, periodsPerYear: undefined };
    expect({ ...answer, estimate, warnings: [] }).toEqual(plain);
    expect(answer.warnings).toMatchObject([{ code: 'unused-field', message: expect.stringMatching(meant) }]);
    expect(answer.warnings[0].message).toMatch(new RegExp(`^${Object.keys(field)[0]} has no effect`));
  });
});
