/** The worst and best case within a band, limits and fixed pairs. */
import { expect, test } from 'vitest';
import { expectClose, expectKept, expectValid, randomValidBlock, variance } from '../support/algebra.ts';
import { attempt, call, onEachBackEnd, warningCodes } from '../support/call.ts';
import {
  factorMarket,
  pearson,
  positions,
  randomReturns,
  seeded,
  symmetric,
  times,
} from '../support/markets.ts';
import { forMarkets, KINDS } from '../support/properties.ts';

const requestFor = (assetsCorrelationMatrix, assetsWeights, ...scenarios) => ({
  assetsCorrelationMatrix,
  assetsVolatilities: assetsWeights.map(() => 1),
  assetsWeights,
  scenarios,
});
const solved = async (...given) => (await call('/stress/var', requestFor(...given))).scenarios[0];

function expectWithinBand(result, today, band) {
  expectValid(result);
  expect(
    result.every((row, i) =>
      row.every((value, j) => value >= today[i][j] - band && value <= today[i][j] + band),
    ),
  ).toBe(true);
}

/** The true extreme is `exact`, and the gap that was claimed must cover the distance to it. */
function expectProven({ volatility, solver }, exact, promised) {
  expect(solver.gap).toBeLessThanOrEqual(promised);
  expect(Math.abs(volatility - exact)).toBeLessThanOrEqual((solver.gap + 1e-8) * volatility);
}

onEachBackEnd('extreme cases within limits', () => {
  test.each(KINDS)('are valid, within the band, and beaten by no other such matrix: %s', (kind) =>
    forMarkets(kind, 5, async ({ random, n, matrix }) => {
      const [x, band] = [times(n, random.normal), random.uniform(0.02, 0.5)];
      const [worst, best] = await Promise.all(
        ['worstCase', 'bestCase'].map((method) => solved(matrix, x, { method, band })),
      );
      for (const { assetsCorrelationMatrix, solver } of [worst, best]) {
        expectWithinBand(assetsCorrelationMatrix, matrix, band);
        expect(solver.gap).toBeLessThanOrEqual(1e-7);
      }
      for (let trial = 0; trial < 10; trial++) {
        const far = randomValidBlock(
          random,
          symmetric(n, () => 0),
          times(n),
        );
        const other = Math.sqrt(
          variance(
            symmetric(n, (i, j) => matrix[i][j] + (band / 2) * (far[i][j] - matrix[i][j])),
            x,
          ),
        );
        expect(other).toBeLessThan(worst.volatility);
        expect(other).toBeGreaterThan(best.volatility);
      }
    }),
  );

  // With two fixed blocks, the two sums can be turned against each other at will.
  test.each([
    [8, 40, 1e-7],
    [70, 200, 1e-3],
    [70, 20, 1e-3],
  ])('two fixed blocks among %i assets, from %i returns, add up or offset', async (n, periods, promised) => {
    const matrix = pearson(randomReturns(seeded(n), n, periods));
    const isFirst = (i) => i < n / 2;
    const x = times(n, (i) => (isFirst(i) ? 2 : 1) * (1 + Math.sin(i)));
    const fixed = [true, false].map((side) => ({
      assetsGroup: positions(times(n).filter((i) => isFirst(i) === side)),
    }));
    const [first, second] = [true, false].map((side) =>
      Math.sqrt(
        variance(
          matrix,
          x.map((size, i) => (isFirst(i) === side ? size : 0)),
        ),
      ),
    );
    for (const [method, exact] of [
      ['worstCase', first + second],
      ['bestCase', Math.abs(first - second)],
    ]) {
      const result = await solved(matrix, x, { method, fixed });
      expectProven(result, exact, promised);
      expectValid(result.assetsCorrelationMatrix);
      expectKept(result.assetsCorrelationMatrix, matrix, (i, j) => isFirst(i) === isFirst(j));
    }
  });

  // A sum of assets that each correlate 0.8 with the first has at least 0.8 of their volatilities.
  test.each([
    [5, 1e-7],
    [61, 1e-3],
  ])('limits that exclude today bind through validity among %i assets', async (n, promised) => {
    const others = positions(times(n)).slice(1);
    const limits = [{ assetsGroup: [1], otherGroup: others, minimum: 0.8 }];
    const result = await solved(
      factorMarket(n),
      times(n, (i) => Math.sign(i)),
      { method: 'bestCase', limits },
    );
    expectProven(result, 0.8 * (n - 1), promised);
    expect(Math.min(...result.assetsCorrelationMatrix[0])).toBeGreaterThanOrEqual(0.8);
  });

  test.each([10, 60])('a hedge that the band allows among %i assets is found exactly', async (n) => {
    const matrix = factorMarket(n);
    const result = await solved(
      matrix,
      times(n, (i) => (i % 2 ? 1 : -1) * (2 + Math.sin(i))),
      { method: 'bestCase', band: 0.3 },
    );
    expect([result.volatility, result.solver.gap]).toEqual([0, 0]);
    expectWithinBand(result.assetsCorrelationMatrix, matrix, 0.3);
  });
});

test.each([1e-2, 1e-4, 1e-6])(
  'near a volatility of zero the gap is honest, and said if it is wide: %d',
  async (left) => {
    // The first two sum to a volatility of 1, which the third can offset but for `left`.
    const matrix = symmetric(3, (i) => (i === 1 ? -0.5 : 0));
    const answer = await call(
      '/stress/var',
      requestFor(matrix, [1, 1, 1 - left], { method: 'bestCase', fixed: [{ assetsGroup: [1, 2] }] }),
    );
    const [{ volatility, solver }] = answer.scenarios;
    expect(volatility * (1 - solver.gap)).toBeLessThanOrEqual(left * (1 + 1e-9));
    expect(warningCodes(answer)).toEqual(solver.gap > 1e-7 ? ['wide-gap'] : []);
  },
);

test('a band of 0 is today, and one of 2 is the closed form', async () => {
  const [matrix, x] = [factorMarket(6), [1, -2, 3, 0.5, 1, 9]];
  for (const method of ['worstCase', 'bestCase']) {
    expect((await solved(matrix, x, { method, band: 0 })).assetsCorrelationMatrix).toEqual(matrix);
    const [wide, free] = await Promise.all(
      [2, undefined].map((band) => solved(matrix, x, { method, band, assetsGroup: [1, 2, 3, 4] })),
    );
    expectClose(wide.volatility, free.volatility, 1e-12);
    expect(free.solver).toBeUndefined();
  }
});

test('impossible limits are refused with what works', async () => {
  const matrix = symmetric(3, () => 0.7);
  const tried = (options) =>
    attempt('/stress/var', requestFor(matrix, [1, 1, 1], { method: 'worstCase', ...options }));
  expect(
    (await tried({ band: 0.1, limits: [{ assetsGroup: [1, 2], minimum: 0.8 }] })).scenarios[0]
      .assetsCorrelationMatrix[0][1],
  ).toBe(0.8);

  const limits = [{ assetsGroup: [1, 2], maximum: -0.5 }];
  const narrow = await tried({ band: 0.1, limits });
  expect(narrow).toMatchObject({ code: 'infeasible', errors: [{ pointer: '/scenarios/0' }] });
  expect(
    await tried({ band: Number(/With a band of ([\d.]+) one/.exec(narrow.detail)[1]), limits }),
  ).toHaveProperty('scenarios');

  const opposed = await tried({ limits: [{ assetsGroup: 'all', maximum: -0.6 }] });
  expect(opposed).toMatchObject({ code: 'infeasible', conflict: { assets: [1, 2, 3] } });
  const advised = Number(/would hold with .*? at (-[\d.]+\d)/.exec(opposed.detail)[1]);
  expect(await tried({ limits: [{ assetsGroup: 'all', maximum: advised }] })).toHaveProperty('scenarios');
});
