import { describe, expect, test } from 'vitest';
import { expectClose, expectValid, jacobi } from '../support/algebra.ts';
import { interestRates } from '../support/basel.ts';
import { attempt, attemptFiles, call, callAs, onEachBackEnd, warningCodes } from '../support/call.ts';
import { form, text } from '../support/files.ts';
import { inner, randomReturns, seeded, symmetric, times, total } from '../support/markets.ts';

const AGGREGATE = '/stress/aggregate';
const [high, low] = ['high', 'low'].map((level) => ({ method: 'basel', level }));
const halfWay = { method: 'nearest', targets: [{ assetsGroup: 'all', towardOne: 0.5 }] };
const pair = (correlation) => ({ assetsCorrelationMatrix: symmetric(2, () => correlation) });
const rootOf = (matrix, amounts) =>
  Math.sqrt(
    inner(
      amounts,
      matrix.map((row) => inner(row, amounts)),
    ),
  );

onEachBackEnd("Basel's scenarios", () => {
  test.each([
    [0.4, 0.5, 0.3],
    [0.9, 1, 0.8],
    [-0.4, -0.5, -0.3],
    [-0.9, -1, -0.675],
  ])('take %d to %d and %d', async (today, ...expected) => {
    const answers = await Promise.all(
      [high, low].map((rule) => call('/adjust', { ...pair(today), ...rule })),
    );
    expectClose(
      answers.map((answer) => answer.assetsCorrelationMatrix[0][1]),
      expected,
      1e-15,
    );
    expect(answers.flatMap(warningCodes)).toEqual([]);
  });

  test('give the nearest valid matrix where the rule is not one', async () => {
    // Three assets cannot all be below -0.5.
    const answer = await call('/adjust', { assetsCorrelationMatrix: symmetric(3, () => -0.48), ...high });
    expectValid(answer.assetsCorrelationMatrix);
    expectClose(
      answer.assetsCorrelationMatrix,
      symmetric(3, () => -0.5),
      1e-7,
    );
    expectClose(
      [answer.departure.all.maxAbsolute, answer.diagnostics.target.minEigenvalue],
      [0.1, -0.2],
      1e-7,
    );
    expect(warningCodes(answer)).toEqual(['rule-repaired']);
  });

  test("on its own matrix for interest rates, give the rule's figures with the valid ones beside them", async () => {
    const { assetsCorrelationMatrix: matrix, amounts } = interestRates;
    expect(jacobi(matrix).values[0]).toBeLessThan(0);
    const { baseline, scenarios, warnings } = await call(AGGREGATE, {
      ...interestRates,
      scenarios: [high, low],
    });
    const all = [baseline, ...scenarios];
    expectClose(
      all.map((each) => each.total),
      [43.1895, 51.2715, 33.1949],
      1e-4,
    );
    expectClose(
      all.map((each) => total(each.contributions)),
      all.map((each) => each.total),
      1e-12,
    );
    expect(all.map(({ valid, assetsCorrelationMatrix }) => [valid, assetsCorrelationMatrix])).toEqual(
      times(3, () => [false, undefined]),
    );
    const nearest = await call('/correlation/matrix/nearest', {
      assetsCorrelationMatrix: matrix.map((row) => row.map((value) => Math.min(1, 1.25 * value))),
    });
    expectClose(scenarios[0].totalIfRepaired, rootOf(nearest.assetsCorrelationMatrix, amounts), 1e-6);
    expect(warnings.map(({ code, level, scenario }) => [code, level, scenario])).toEqual(
      [undefined, 1, 2].map((scenario) => ['invalid-aggregation', 'caution', scenario]),
    );
  });
});

describe('aggregation', () => {
  test('runs from the sum at correlations of 1 to nothing at -1, and is 0 under a negative square', async () => {
    const totals = async (market, amounts) => {
      const { baseline } = await call(AGGREGATE, { ...market, amounts });
      return [baseline.total, baseline.diversification, baseline.contributions];
    };
    expectClose(await totals(pair(1), [3, 4]), [7, 0, [3, 4]], 1e-14);
    expectClose(await totals(pair(0), [3, -4]), [5, 2, [1.8, 3.2]], 1e-14);
    expect(await totals(pair(-1), [3, 3])).toEqual([0, 6, [0, 0]]);
    expect(await totals({ assetsCorrelationMatrix: symmetric(3, () => -0.9) }, [1, 1, 1])).toEqual([
      0,
      3,
      [0, 0, 0],
    ]);
  });

  test('takes any scenario, also one that looks at the amounts or at a history without a year', async () => {
    const amounts = [3, -4, 2];
    const { scenarios } = await call(AGGREGATE, {
      assetsReturns: randomReturns(seeded(1), 3, 40),
      amounts,
      scenarios: [{ method: 'worstCase' }, { method: 'worstWindow', length: 10 }, halfWay, low],
    });
    expectClose(scenarios[0].total, 9, 1e-9);
    for (const each of scenarios)
      expectClose(each.total, rootOf(each.assetsCorrelationMatrix, amounts), 1e-12);
  });

  test('other methods need a valid baseline, or a repair; and nothing takes what is no correlation', async () => {
    const request = { ...interestRates, scenarios: [halfWay, high] };
    expect((await attempt(AGGREGATE, request)).code).toBe('invalid-matrix');
    const { baseline, scenarios } = await call(AGGREGATE, { ...request, repair: true });
    // The rule keeps its figure. The repaired totals are from Higham's alternating projections, in numpy.
    expectClose(
      [baseline.total, scenarios[1].total, scenarios[1].totalIfRepaired],
      [39.3098, 51.2715, 37.4521],
      1e-3,
    );
    expect((await attempt(AGGREGATE, { ...pair(1.2), amounts: [1, 1] })).code).toBe('invalid-matrix');
    expect((await attempt(AGGREGATE, { ...pair(0), amounts: [1] })).errors[0].pointer).toBe('/amounts');
  });

  const matrix = text(',Market,Life', 'Market,1,0.25', 'Life,0.25,1');

  test.each([
    ['Module,Amount', 1],
    ['Risk,SCR', 2],
    ['Module,Capital', 0.02],
    ['Module,Charge', 1e6],
  ])('reads amounts under "%s" beside a matrix, by name and as they stand', async (headings, unit) => {
    const files = {
      'matrix.csv': matrix,
      'amounts.csv': text(headings, `Life,${40 * unit}`, `Market,${60 * unit}`),
    };
    const answer = await attemptFiles(AGGREGATE, files);
    expect(answer.warnings.filter(({ level }) => level === 'caution')).toEqual([]);
    expectClose(
      answer.baseline.contributions.map((each) => each / unit),
      [52.5, 27.5],
      1e-12,
    );
  });

  test('comes as CSV', async () => {
    const request = form(
      { 'matrix.csv': matrix },
      { amounts: [60, 40], scenarios: [{ name: 'Sum', method: 'worstCase' }] },
    );
    const [headings, ...rows] = String(await callAs('csv', AGGREGATE, request))
      .trim()
      .split('\r\n');
    expect(headings).toBe(
      'scenario,total,diversification,valid,totalIfRepaired,contribution of Market,contribution of Life',
    );
    const rounded = (row) => row.replaceAll(/[\d.]+(e-\d+)?/g, (figure) => +Number(figure).toFixed(6));
    expect(rows.map(rounded)).toEqual(['baseline,80,20,true,,52.5,27.5', 'Sum,100,0,true,,60,40']);
  });
});

onEachBackEnd('returns that keep their values', () => {
  const random = seeded(3);
  // Fat tails, and cash.
  const before = [
    ...times(6, () => times(1000, () => 0.01 * random.normal() * Math.exp(0.4 * random.normal()))),
    times(1000, () => 1e-4),
  ];
  const reordered = (scenario) =>
    call('/stress/returns', { assetsReturns: before, keepValues: true, scenario });
  const sorted = (series) => series.map((values) => values.toSorted((a, b) => a - b));
  const centred = (values) => ((mean) => values.map((value) => value - mean))(total(values) / values.length);
  const correlation = (x, y) => inner(x, y) / Math.sqrt(inner(x, x) * inner(y, y));

  test('keep them bit for bit, come close to the scenario, and say how close', async () => {
    const { assetsReturns, assetsCorrelationMatrix, departure, warnings } = await reordered(halfWay);
    expect(sorted(assetsReturns)).toEqual(sorted(before));
    const series = assetsReturns.slice(0, 6).map(centred);
    const misses = series.flatMap((x, i) =>
      series.map((y, j) => Math.abs(correlation(x, y) - assetsCorrelationMatrix[i][j])),
    );
    expect(Math.max(...misses)).toBeLessThan(0.003);
    expectClose(departure.all.maxAbsolute, Math.max(...misses), 1e-12);
    expect(warnings.map(({ code }) => code)).not.toContain('correlations-missed');
  });

  test("stay in their order if nothing is stressed, and are stretched by a scenario's volatilities", async () => {
    expect((await reordered({ method: 'unchanged' })).assetsReturns).toEqual(before);
    const { assetsReturns } = await reordered({ ...halfWay, volatilityMultiplier: 2 });
    expectClose(
      sorted(assetsReturns.map(centred)),
      sorted(before.map((values) => centred(values).map((value) => 2 * value))),
      1e-14,
    );
  });
});
