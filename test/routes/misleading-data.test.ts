/** Clean prices are spoiled in ways that people report. Each gets its caution, and the cure gives the clean figure back. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import jsonPatch from 'fast-json-patch';
import { describe, expect, test } from 'vitest';
import { expectClose, expectValid } from '../support/algebra.ts';
import { attempt, call, cautionsOf } from '../support/call.ts';
import { corpus } from '../support/environment.ts';
import { inner, pearson, randomReturns, seeded, times, total } from '../support/markets.ts';
import { daily, day, edited, laggedHedge, prices, pricesOf, simple, weekday } from '../support/prices.ts';

const VAR = '/stress/var';
const MATRIX = '/correlation/matrix';
const DAYS = 750;

const centred = (values) => values.map((value) => value - total(values) / values.length);
const covariance = (x, y) => inner(centred(x), centred(y)) / (x.length - 1);

async function cured(request, code) {
  const answer = await attempt(VAR, request);
  const { cures } = answer.code === code ? answer : cautionsOf(answer).find((each) => each.code === code);
  return {
    before: answer,
    patched: jsonPatch.applyPatch(structuredClone(request), cures[0].patch).newDocument,
  };
}

describe('a caution, and its first cure', () => {
  const returns = randomReturns(seeded(7), 3, DAYS);
  const series = returns.map(pricesOf);
  const clean = { assetsPrices: series, dates: times(DAYS + 1, weekday), assetsWeights: [1, 0, 0] };
  const spoiled = (change, from = clean) => ({
    ...from,
    assetsPrices: from.assetsPrices.with(0, from.assetsPrices[0].map(change)),
  });
  // The market was three times as wild before the last year.
  const wild = returns[0].map((each, t) => (t < 500 ? 3 * each : each));
  const twin = wild.map((each, t) => each + returns[1][t] / 20);
  const hedge = { ...clean, assetsPrices: [wild, twin, returns[2]].map(pricesOf), assetsWeights: [1, -1, 0] };
  const crisis = {
    ...clean,
    sample: { last: 250 },
    scenarios: [{ method: 'historical', from: '2024-03', to: '2024-12', volatilities: 'then' }],
  };
  const workingDay = (t) => 5 * Math.floor(t / 7) + Math.min(4, t % 7);
  const filled = {
    ...clean,
    dates: times(1051, day),
    assetsPrices: series.map((each) => times(1051, (t) => each[workingDay(t)])),
  };
  const { assetsWeights } = clean;

  test.each([
    [
      'a frozen price',
      'stale-prices',
      spoiled((_, t) => series[0][Math.min(t, 690)], { ...clean, estimator: 'ewma' }),
      { ...clean, estimator: 'ewma', sample: { to: weekday(690) } },
    ],
    [
      'a listing filled backward',
      'stale-prices',
      spoiled((_, t) => series[0][Math.max(t, 400)], crisis),
      spoiled((price, t) => (t < 400 ? null : price), crisis),
    ],
    ['weekends filled forward', 'stale-prices', { ...filled, periodsPerYear: 252 }, clean],
    [
      'the same, at 365 a year',
      'stale-prices',
      { ...filled, periodsPerYear: 365, daysPerYear: 252, horizonDays: 2 },
      { ...clean, horizonDays: 2 },
    ],
    [
      'a hedge with a young leg',
      'model-disagrees',
      spoiled((price, t) => (t < 500 ? null : price), hedge),
      { ...hedge, sample: { last: 250 } },
    ],
    ['a hedge that is shrunk', 'model-disagrees', { ...hedge, estimator: 'ledoitWolf' }, hedge],
    [
      'a daily covariance',
      'implausible-volatility',
      { assetsWeights, assetsCovarianceMatrix: returns.map((x) => returns.map((y) => covariance(x, y))) },
      clean,
    ],
    [
      'returns in percent',
      'implausible-volatility',
      {
        assetsWeights,
        periodsPerYear: 252,
        assetsReturns: returns.map((each) => each.map((one) => 100 * one)),
      },
      clean,
    ],
    ['coins', 'day-count', { ...clean, dates: times(DAYS + 1, day) }, clean],
  ])('%s', async (_, code, request, truth) => {
    const figure = ({ baseline, scenarios }) => (scenarios[0] ?? baseline).valueAtRisk;
    const right = figure(await call(VAR, truth));
    const { before, patched } = await cured(request, code);
    expect(Math.abs(figure(before) / right - 1)).toBeGreaterThan(request.daysPerYear ? 0 : 0.1);
    expectClose(figure(await call(VAR, patched)) / right, 1, 1e-9);
  });

  test('closes at different hours are cured by weekly returns, over the same time', async () => {
    const request = {
      ...laggedHedge(seeded(2), 1500),
      periodsPerYear: 252,
      sample: { last: 1260 },
      historyWindow: 126,
      scenarios: [{ method: 'unchanged' }, { method: 'worstWindow' }],
    };
    const { before, patched } = await cured(request, 'lagged-prices');
    expect(patched).toMatchObject({
      frequency: 'weekly',
      sample: { last: 260 },
      historyWindow: 26,
      scenarios: [{}, { length: 52 }],
    });
    // A day's variance is 2·0.4² from the lag and as much from the noise. In a week the lag counts once.
    const volatility = (days) => 0.01 * Math.sqrt(252 * (0.32 + 0.32 / days));
    const after = await call(VAR, patched);
    expectClose(before.baseline.volatility / volatility(1), 1, 0.05);
    expectClose(after.baseline.volatility / volatility(5), 1, 0.1);
    expect(cautionsOf(after)).toEqual([]);
    const told = Number(/(\d+)% below/.exec(cautionsOf(before)[0].summary)[1]) / 100;
    expectClose(1 - told, volatility(5) / volatility(1), 0.05);
  });

  test('a split is named, also behind monthly returns, and only where it is held', async () => {
    const request = spoiled((price, t) => (t < 300 ? 4 * price : price));
    for (const frequency of [undefined, 'monthly'])
      expect(cautionsOf(await call(VAR, { ...request, frequency }))).toMatchObject([
        {
          code: 'suspect-price',
          assets: [1],
          summary: expect.stringMatching(`on ${weekday(300)} .*4-for-1 split`),
        },
      ]);
    for (const change of [{ assetsWeights: [0, 1, 1] }, { sample: { last: 450 } }])
      expect(cautionsOf(await call(VAR, { ...request, ...change }))).toEqual([]);
  });

  test('one negative price matters only in the sample, and a cure keeps the money that is held', async () => {
    const request = spoiled((price, t) => (t === 100 ? -5 : price), {
      ...clean,
      assetsWeights: [100, 100, 0],
    });
    const recent = { assetsWeights: [100, 100, 0], sample: { last: 500 } };
    expect((await call(VAR, { ...request, ...recent })).baseline).toEqual(
      (await call(VAR, { ...clean, ...recent })).baseline,
    );
    const { before, patched } = await cured(request, 'invalid-request');
    expect(before.errors[0].pointer).toBe('/assetsPrices/0/100');
    expect(patched.sample).toEqual({ from: weekday(102) });
    expect(jsonPatch.applyPatch(structuredClone(request), before.cures[1].patch).newDocument).toMatchObject({
      changes: { 1: 'absolute' },
      assetsWeights: [100 / series[0][DAYS], 100, 0],
    });
  });

  test.each([
    ['repeat', daily.dates.with(5, daily.dates[4]), /"2024-01-05" is among the dates more than once/],
    ['do not exist', daily.dates.with(43, '2024-02-30'), /"2024-02-30" is not in the calendar/],
    ['name their month', times(120, (t) => `${1 + (t % 28)} Mar 2024`), /taken as labels/],
    ['have no hyphens', daily.dates.map((date) => date.replaceAll('-', '')), /taken as labels/],
    ['are only labels', times(120, (t) => `week ${t}`), /^$/],
  ])('dates that %s', async (_, dates, expected) => {
    expect(
      cautionsOf(await call(MATRIX, { ...daily, dates }))
        .map(({ summary }) => summary)
        .join(),
    ).toMatch(expected);
  });
});

describe('frequency', () => {
  test('takes the last price of each week, on whichever day an asset has it', async () => {
    const request = edited(1, (price, t) => (t === 14 ? null : price));
    const weekly = prices.map((each, i) =>
      times(24, (week) => each[5 * week + (i === 1 && week === 2 ? 3 : 4)]),
    );
    const answer = await call(MATRIX, { ...request, frequency: 'weekly' });
    expectClose(answer.assetsCorrelationMatrix, pearson(weekly.map(simple)), 1e-14);
    expectClose(
      answer.assetsVolatilities,
      weekly.map(simple).map((x) => Math.sqrt(52 * covariance(x, x))),
      1e-14,
    );
    expect(answer.estimate).toMatchObject({
      observations: 23,
      from: '2024-01-12',
      to: '2024-06-14',
      periodsPerYear: 52,
    });
  });

  test.each([
    ['simple', (before, after) => after / before - 1],
    ['log', (before, after) => Math.log(after / before)],
    ['absolute', (before, after) => after - before],
  ])('adds up %s returns to those of the prices', async (changes, change) => {
    const common = { changes, frequency: 'monthly', sample: { last: 5 } };
    const assetsReturns = prices.map((each) => each.slice(1).map((price, t) => change(each[t], price)));
    const ofPrices = await call(MATRIX, { ...daily, ...common });
    const ofReturns = await call(MATRIX, { assetsReturns, dates: daily.dates.slice(1), ...common });
    expectClose(ofReturns.assetsVolatilities, ofPrices.assetsVolatilities, 1e-12);
    expect([ofReturns.estimate, ofReturns.warnings]).toEqual([ofPrices.estimate, []]);
  });
});

test('dropping repeats carries a move across its run, and leaves cash alone', async () => {
  const run = (t) => t > 50 && t < 70;
  const beside = (change) => ({
    assetsPrices: [prices[0], prices[1].map(change), times(120, () => 1)],
    periodsPerYear: 252,
  });
  const dropped = await call(MATRIX, {
    ...beside((price, t) => (run(t) ? prices[1][50] : price)),
    repeatedPrices: 'drop',
  });
  const gapped = await call(
    MATRIX,
    beside((price, t) => (run(t) ? null : price)),
  );
  expect({ ...dropped, warnings: [] }).toEqual({ ...gapped, warnings: [] });
});

test('changes by name refuses a name that is not there', async () => {
  const { errors } = await attempt(MATRIX, { ...daily, changes: { Elms: 'absolute' } });
  expect(errors).toMatchObject([{ pointer: '/changes/Elms', message: expect.stringContaining('"Elm"') }]);
});

describe('columns that are not held', () => {
  const EXTRAS = {
    young: (price, t, cut) => (t < cut ? null : price),
    dead: (price, t, cut) => (t > cut ? null : price),
    frozen: (price, t, cut) => (t > cut ? 40 : price),
    negative: (price, t, cut) => (t === cut ? -price : price),
    sparse: (price, t, cut) => ((t * cut) % 7 < 4 ? null : price),
    empty: () => null,
  };

  test.each(times(60))('move no figure of the baseline: seed %i', async (seed) => {
    const random = seeded(seed);
    const [count, length] = [random.integer(2, 12), random.pick([12, 60, 150])];
    const all = randomReturns(random, count + 6, length - 1).map(pricesOf);
    const hasGaps = length > 12 && random.uniform() < 0.5;
    const held = all
      .slice(0, count)
      .map((each, i) =>
        each.map((price, t) => (hasGaps && i > 0 && (t < 3 * i || random.uniform() < 0.03) ? null : price)),
      );
    const options = {
      estimator: random.pick(['sample', 'sample', 'ewma', 'spearman', 'kendall']),
      missing: random.pick([undefined, 'complete']),
      sample: random.pick([undefined, { last: 10 }]),
      frequency: length === 150 ? random.pick([undefined, 'weekly']) : undefined,
      repeatedPrices: random.pick([undefined, 'drop']),
      repair: hasGaps || length === 12 || random.uniform() < 0.5,
      scenarios: [{ method: 'unchanged' }],
    };
    if (options.sample) options.repair = true;
    const weights = times(count, () => random.uniform(-1, 1));
    const alone = await call(VAR, {
      ...options,
      assetsPrices: held,
      assetsWeights: weights,
      dates: times(length, weekday),
    });

    const extras = Object.values(EXTRAS).map((spoil, i) => {
      const cut = random.integer(1, length - 1);
      return all[count + i].map((price, t) => spoil(price, t, cut));
    });
    // A coin brings its weekends too.
    const dates = times(7 * Math.ceil(length / 5), day).filter(
      (date) => date <= day(7 * Math.floor((length - 1) / 5) + ((length - 1) % 5) + 1),
    );
    const spread = (each) =>
      dates.map((_, t) => (t % 7 > 4 ? null : (each[t - 2 * Math.floor(t / 7)] ?? null)));
    const coin = pricesOf(times(dates.length - 1, () => random.normal() / 30));
    const beside = await call(VAR, {
      ...options,
      assetsPrices: [...held, ...extras].map(spread).concat([coin]),
      assetsWeights: [...weights, ...times(7, () => 0)],
      dates,
    });

    const { valueAtRiskContributions: parts, volatility, valueAtRisk, expectedShortfall } = beside.baseline;
    const { baseline } = alone;
    expectClose(
      [volatility, valueAtRisk, expectedShortfall, ...parts.slice(0, count)],
      [
        baseline.volatility,
        baseline.valueAtRisk,
        baseline.expectedShortfall,
        ...baseline.valueAtRiskContributions,
      ],
      // A repair is an iteration, and stops within its own tolerance.
      alone.warnings.some(({ code }) => code.startsWith('baseline-')) ? 1e-7 : 1e-13,
    );
    expectValid(beside.scenarios[0].assetsCorrelationMatrix);
    expect(cautionsOf(beside).map(({ code }) => code)).toEqual(cautionsOf(alone).map(({ code }) => code));
  });
});

test.skipIf(!corpus)('at most one real book in twelve gets a caution', async () => {
  const { market } = await call('/import', readFileSync(join(corpus, 'stock_prices.csv')));
  const earliest = market.dates.findIndex((date) => date >= '2005');
  const random = seeded(23);
  const raised = [];
  const BOOKS = 240;
  for (let book = 0; book < BOOKS; book++) {
    const start = random.integer(earliest, market.dates.length - 505);
    const assetsPrices = market.assetsPrices.map((each) => each.slice(start, start + 505));
    // Any asset that trades today may be held, however young.
    const listed = times(assetsPrices.length).filter((i) => assetsPrices[i].at(-3) !== null);
    const held = random.shuffle(listed).slice(0, random.integer(2, listed.length));
    const least = random.pick([0, -1]);
    const assetsWeights = assetsPrices.map((_, i) => (held.includes(i) ? random.uniform(least, 1) : 0));
    const request = {
      assetsPrices,
      assetsWeights,
      dates: market.dates.slice(start, start + 505),
      repair: true,
    };
    const codes = cautionsOf(await call(VAR, request)).map(({ code }) => code);
    if (codes.length > 0) raised.push(codes.join('+'));
  }
  expect(raised.length / BOOKS, raised.join()).toBeLessThanOrEqual(1 / 12);
});
