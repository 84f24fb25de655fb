import { describe, expect, test } from 'vitest';
import {
  distance,
  expectClose,
  expectKept,
  expectValid,
  randomValidBlock,
  variance,
  withPair,
} from '../support/algebra.ts';
import { attempt, call, onEachBackEnd, warningCodes } from '../support/call.ts';
import { factorMarket, inner, positions, symmetric, times, total } from '../support/markets.ts';
import { forMarkets, forSeeds, KINDS } from '../support/properties.ts';

function randomBook(random, matrix) {
  const assetsWeights = matrix.map(() => (random.uniform() < 0.15 ? 0 : random.normal()));
  const assetsVolatilities = matrix.map(() => random.uniform(0.05, 0.5));
  const exposures = assetsWeights.map((weight, i) => weight * assetsVolatilities[i]);
  return { request: { assetsCorrelationMatrix: matrix, assetsWeights, assetsVolatilities }, exposures };
}

const extremes = (group) =>
  ['worstCase', 'bestCase'].map((method) => ({ method, assetsGroup: group && positions(group) }));

onEachBackEnd('risk', () => {
  test.each([
    ['normal', undefined, 2.3263478740408408, 2.665214220345808],
    // With 4 degrees of freedom the quantile and the tail have closed forms.
    ["Student's t", 4, 3.746947387979196 / Math.SQRT2, 5.220584194492219 / Math.SQRT2],
  ])('the measure follows the tables: %s', async (_, degreesOfFreedom, quantile, tailMean) => {
    const request = {
      assetsCorrelationMatrix: [[1]],
      assetsVolatilities: [0.2],
      assetsWeights: [-1],
      degreesOfFreedom,
    };
    const { baseline } = await call('/stress/var', {
      ...request,
      confidenceLevel: 0.99,
      horizonDays: 90,
      daysPerYear: 360,
      portfolioValue: 10,
    });
    expectClose(
      [baseline.volatility, baseline.valueAtRisk, baseline.expectedShortfall],
      [0.2, quantile, tailMean],
      1e-9,
    );
  });

  test('no valid block beats the worst or the best case, and contributions sum to the value at risk', () =>
    forMarkets('well-conditioned', 30, async ({ random, matrix, group }) => {
      const { request, exposures } = randomBook(random, matrix);
      const { baseline, scenarios } = await call('/stress/var', { ...request, scenarios: extremes(group) });
      for (const other of times(10, () => randomValidBlock(random, matrix, group))) {
        expect(variance(other, exposures)).toBeLessThanOrEqual(scenarios[0].volatility ** 2 + 1e-12);
        expect(variance(other, exposures)).toBeGreaterThanOrEqual(scenarios[1].volatility ** 2 - 1e-12);
      }
      for (const risk of [baseline, ...scenarios])
        expectClose(total(risk.valueAtRiskContributions), risk.valueAtRisk, 1e-12);
    }));

  test('over all pairs the extremes are the sum of the exposures, and the largest less the rest', () =>
    forMarkets('well-conditioned', 20, async ({ random, matrix }) => {
      const { request, exposures } = randomBook(random, matrix);
      const sizes = exposures.map(Math.abs);
      const { scenarios } = await call('/stress/var', { ...request, scenarios: extremes() });
      expectClose(
        scenarios.map(({ volatility }) => volatility),
        [total(sizes), Math.max(0, 2 * Math.max(...sizes) - total(sizes))],
        1e-12,
      );
    }));

  test.each(KINDS)('/stress/pairs agrees with /bounds pair by pair: %s', (kind) =>
    forMarkets(kind, 10, async ({ random, n, matrix }) => {
      const { request, exposures } = randomBook(random, matrix);
      const { pairs, baseline } = await call('/stress/pairs', { ...request, limit: 100 });
      expect(pairs).toHaveLength((n * (n - 1)) / 2);
      const perVolatility = 1.6448536269514722 / Math.sqrt(252);
      // Room of less than √1e-10 may count as none.
      const tolerance = { 'well-conditioned': 1e-12, 'nearly singular': 2e-5 }[kind] ?? 1e-7;
      for (const { assets, lowerBound, upperBound, worstValueAtRisk } of pairs) {
        const [i, j] = assets.map((position) => position - 1);
        const bounds = await call('/bounds', { assetsCorrelationMatrix: matrix, assetsGroup: assets });
        expectClose(
          [lowerBound, upperBound],
          [bounds.assetsCorrelationMatrixLowerBounds[i][j], bounds.assetsCorrelationMatrixUpperBounds[i][j]],
          tolerance,
        );
        const worst = Math.max(
          ...[lowerBound, upperBound].map((value) => variance(withPair(matrix, i, j, value), exposures)),
        );
        expectClose((worstValueAtRisk / perVolatility) ** 2, worst, 1e-12);
      }
      const figures = [...pairs.map((pair) => pair.worstValueAtRisk), baseline.valueAtRisk];
      expect(figures.every((figure, at) => at === 0 || figure <= figures[at - 1] + 1e-15)).toBe(true);
    }),
  );

  test("a pair's slope is the derivative of the value at risk", async () => {
    const matrix = factorMarket(4);
    const request = {
      assetsCorrelationMatrix: matrix,
      assetsWeights: [1, -2, 3, 4],
      assetsVolatilities: [0.1, 0.2, 0.3, 0.1],
    };
    const { valueAtRiskSlope } = (await call('/stress/pairs', request)).pairs.find(
      ({ assets }) => assets.join() === '1,2',
    );
    const scenarios = [1e-5, -1e-5].map((shift) => ({
      method: 'matrix',
      stressedCorrelationMatrix: withPair(matrix, 0, 1, matrix[0][1] + shift),
    }));
    const [up, down] = (await call('/stress/var', { ...request, scenarios })).scenarios;
    expectClose(valueAtRiskSlope, (up.valueAtRisk - down.valueAtRisk) / 2e-5, 1e-9);
  });

  test.each(KINDS)(
    "risk parity's contributions are equal, or a warning says why there are none: %s",
    (kind) =>
      forMarkets(kind, 15, async ({ random, n, matrix, group }) => {
        const { request } = randomBook(random, matrix);
        const answer = await call('/stress/sensitivity', {
          ...request,
          assetsGroup: positions(group),
          portfolio: 'riskParity',
          points: 5,
        });
        const held = [answer.baseline, ...answer.points].filter(({ assetsWeights }) => assetsWeights);
        expect(warningCodes(answer).includes('no-risk-parity')).toBe(held.length < 6);
        if (kind === 'well-conditioned') expect(held.length).toBeGreaterThanOrEqual(4);
        for (const { assetsWeights, valueAtRisk, valueAtRiskContributions } of held) {
          expectClose(total(assetsWeights), 1, 1e-12);
          expectClose(
            valueAtRiskContributions.map((part) => part / valueAtRisk),
            times(n, () => 1 / n),
            1e-5,
          );
        }
      }),
  );

  test('at the lower bounds of the whole matrix there is no risk parity; at the upper it goes by inverse volatility', async () => {
    const answer = await call('/stress/sensitivity', {
      assetsCorrelationMatrix: factorMarket(3),
      assetsVolatilities: [0.1, 0.2, 0.2],
      portfolio: 'riskParity',
    });
    expect(answer.points[0]).toMatchObject({
      averageCorrelation: expect.closeTo(-0.5, 12),
      volatility: null,
      assetsWeights: null,
    });
    expectClose(answer.points[10].assetsWeights, [0.5, 0.25, 0.25], 1e-12);
  });

  test.each(KINDS)('reverse stress meets the limit, and no other matrix that does is nearer: %s', (kind) =>
    forMarkets(kind, 15, async ({ random, matrix, group }) => {
      const { request, exposures } = randomBook(random, matrix);
      const { baseline, scenarios } = await call('/stress/var', { ...request, scenarios: extremes(group) });
      const [worst] = scenarios;
      if (worst.valueAtRiskChange <= 1e-9) return;
      const share = random.pick([0.01, random.uniform(), random.uniform(), 0.999, 0.999999, 1]);
      const valueAtRiskLimit = baseline.valueAtRisk + share * worst.valueAtRiskChange;
      const answer = await call('/stress/reverse', {
        ...request,
        assetsGroup: positions(group),
        valueAtRiskLimit,
      });
      const result = answer.assetsCorrelationMatrix;
      expectValid(result);
      expectKept(result, matrix, (i, j) => !group.includes(i) || !group.includes(j));
      expectClose(answer.valueAtRisk / valueAtRiskLimit, 1, 1e-9);

      // Optimality: from the answer, no valid direction that keeps the limit leads nearer to today.
      const others =
        kind === 'well-conditioned' ? times(10, () => randomValidBlock(random, matrix, group)) : [matrix];
      for (const other of others) {
        const [from, to, goal] = [other, worst.assetsCorrelationMatrix, result].map((each) =>
          variance(each, exposures),
        );
        const blend = from >= goal ? 0 : Math.min(1, (goal - from) / (to - from));
        const rival = other.map((row, i) =>
          row.map((value, j) => value + blend * (worst.assetsCorrelationMatrix[i][j] - value)),
        );
        const toward = (point) => point.flatMap((row, i) => row.map((value, j) => value - result[i][j]));
        expect(inner(toward(matrix), toward(rival))).toBeLessThanOrEqual(
          1e-5 * distance(result, matrix) + 1e-12,
        );
      }
    }),
  );

  test('a limit just below the worst case is met, with positions of very different sizes', () =>
    forSeeds(12, async (random) => {
      const n = random.integer(5, 14);
      const book = {
        assetsCorrelationMatrix: factorMarket(n),
        assetsVolatilities: times(n, () => 1),
        assetsWeights: times(n, (i) => (i % 2 ? 1e-4 : 1) * random.uniform(-1, 2)),
      };
      const valueAtRiskLimit = 0.999999 * 1.6448536269514722 * total(book.assetsWeights.map(Math.abs));
      const answer = await call('/stress/reverse', { ...book, horizonDays: 252, valueAtRiskLimit });
      expectValid(answer.assetsCorrelationMatrix);
      expectClose(answer.valueAtRisk / valueAtRiskLimit, 1, 1e-12);
    }));

  test('a limit that is already broken changes nothing', async () => {
    const matrix = factorMarket(3);
    const answer = await call('/stress/reverse', {
      assetsCorrelationMatrix: matrix,
      assetsVolatilities: [1, 1, 1],
      assetsWeights: [1, 1, 1],
      valueAtRiskLimit: 0.01,
    });
    expect([answer.assetsCorrelationMatrix, warningCodes(answer)]).toEqual([
      matrix,
      ['limit-already-broken'],
    ]);
  });

  describe.each([
    ['zero weights', { assetsWeights: [0, 0, 0] }, 0],
    ['zero volatilities', { assetsVolatilities: [0, 0, 0] }, 0],
    ['a fully hedged book', { assetsWeights: [1, -1, 0] }, 0],
    ['cash beside one asset', { assetsWeights: [1, 0, 5], assetsVolatilities: [0.2, 0.2, 0] }, 0.2],
  ])('%s', (_, book, volatility) => {
    const matrix = withPair(
      symmetric(3, () => 0.3),
      0,
      1,
      1,
    );
    const request = {
      assetsCorrelationMatrix: matrix,
      assetsWeights: [1, 1, 1],
      assetsVolatilities: [0.2, 0.2, 0.1],
      ...book,
    };

    test.each([
      ['/stress/var', { scenarios: extremes() }],
      ['/stress/pairs', {}],
      ['/stress/sensitivity', {}],
    ])('%s gives numbers throughout', async (path, options) => {
      const { baseline, scenarios = [], pairs, points } = await call(path, { ...request, ...options });
      expect(baseline.volatility).toBeCloseTo(volatility, 14);
      expect(
        JSON.stringify([
          baseline,
          pairs ?? points ?? scenarios.map(({ valueAtRiskContributions }) => valueAtRiskContributions),
        ]),
      ).not.toContain('null');
    });

    test('a limit out of reach says what the worst case is', async () => {
      const problem = await attempt('/stress/reverse', { ...request, valueAtRiskLimit: 1 });
      const gross = total(
        request.assetsWeights.map((weight, i) => Math.abs(weight * request.assetsVolatilities[i])),
      );
      expectClose(problem.worstCaseValueAtRisk, (gross * 1.6448536269514722) / Math.sqrt(252), 1e-12);
    });
  });
});
