import { describe, expect, test } from 'vitest';
import { expectClose } from '../support/algebra.ts';
import { attempt, call, warningCodes } from '../support/call.ts';
import { pearson, times, total } from '../support/markets.ts';
import { daily, day, messageOf, prices, randomPrices, simple } from '../support/prices.ts';
import { forSeeds } from '../support/properties.ts';

const placed = ({ errors: [{ pointer, message }] }) => `${pointer}: ${message}`;

const MATRIX = '/correlation/matrix';
const ROLLING = '/correlation/rolling';

const deviation = (values) =>
  Math.sqrt(total(values.map((value) => (value - total(values) / values.length) ** 2)) / (values.length - 1));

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
      expect((await attempt(MATRIX, request)).detail).toMatch(/Oak and Ash.*missing to "complete"/);
      const answer = await call(MATRIX, { ...request, missing: 'complete', periodsPerYear: 252 });
      expectClose(answer.assetsCorrelationMatrix, weekly, 1e-14);
      expect(messageOf(answer, 'frequency-mismatch')).toMatch(/set periodsPerYear to 52\./);
      expect(messageOf(answer, 'incomplete-periods-dropped')).toMatch(/each spans 5 periods/);
    });

    test('has no rolling windows, until it takes the choice that the warning names', async () => {
      const empty = await call(ROLLING, { ...request, window: 23 });
      expect(empty.latest[0][2]).toBeNull();
      expect(messageOf(empty, 'windows-skipped')).toContain('set missing to "complete"');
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
    const answer = await call(MATRIX, { ...request, periodsPerYear: 252 });
    expect(messageOf(answer, 'frequency-mismatch')).toContain('set periodsPerYear to 365');
    expect(warningCodes(await call(MATRIX, { ...request, periodsPerYear: 365 }))).toEqual(['missing-values']);
    const aligned = await call(MATRIX, { ...request, periodsPerYear: 252, missing: 'complete' });
    expect(messageOf(answer, 'missing-values')).toContain(
      `the ${aligned.estimate.observations} periods that all`,
    );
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
    expect(placed(await attempt(MATRIX, { ...request, missing: 'complete' }))).toMatch(
      /^\/missing: .*only 0 of 119.*"pairwise"/,
    );
    expect(placed(await attempt(MATRIX, { ...request, estimator: 'ewma' }))).toMatch(
      /^\/estimator: .*leave out estimator/,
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
    [{ sample: { from: '2024-03', to: '2024-02' } }, /^\/sample\/from: .*after its end.*Swap/],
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
    expect(placed(await attempt(MATRIX, { ...daily, ...change }))).toMatch(cause);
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
      /Price 8 of asset 2 .*changes to {"2":"absolute"}/,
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
