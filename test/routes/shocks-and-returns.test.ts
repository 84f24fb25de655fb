import { describe, expect, test } from 'vitest';
import { expectClose, jacobi } from '../support/algebra.ts';
import { attempt, call, onEachBackEnd, warningCodes } from '../support/call.ts';
import { inner, MARKET_KINDS, randomReturns, seeded, table, times, total } from '../support/markets.ts';
import { forSeeds } from '../support/properties.ts';

const RETURNS = '/stress/returns';
const mean = (values) => total(values) / values.length;
const centred = (series) =>
  series.map((values) => ((middle) => values.map((value) => value - middle))(mean(values)));
const products = (a, b) => a.map((x) => b.map((y) => inner(x, y) / (x.length - 1)));
const covariance = (series) => products(centred(series), centred(series));
const scaled = (matrix, deviations) =>
  matrix.map((row, i) => row.map((value, j) => value * deviations[i] * deviations[j]));

const pair = {
  assetsCorrelationMatrix: [
    [1, 0.6],
    [0.6, 1],
  ],
  assetsVolatilities: [0.2, 0.3],
  assetsWeights: [1, 2],
  horizonDays: 63,
  portfolioValue: 100,
};

describe('shocks', () => {
  const shocks = [
    { assetsGroup: 'all', move: 1 },
    { assetsGroup: [1], move: -0.2 },
  ];

  test('follow the regression, under the matrix and volatilities of each scenario and for each desk', async () => {
    const answer = await call('/stress/var', {
      ...pair,
      assetsWeights: undefined,
      portfolios: [
        { name: 'A', assetsWeights: [1, 0] },
        { name: 'B', assetsWeights: [0, 2] },
      ],
      shocks: shocks.slice(1),
      scenarios: [
        { method: 'nearest', targets: [{ assetsGroup: 'all', correlation: 0.8 }], volatilityMultiplier: 2 },
      ],
    });
    const figures = ({ shock }) => [
      shock.assetsMoves,
      shock.expectedProfit,
      shock.residualDeviation,
      shock.standardDeviations,
    ];
    expectClose(figures(answer.baseline), [[-0.2, -0.18], -56, 24, 2], 1e-12);
    expectClose(figures(answer.scenarios[0]), [[-0.2, -0.24], -68, 36, 1], 1e-12);
    expectClose(figures(answer.portfolios[0].baseline), [[-0.2, -0.18], -20, 0, 2], 1e-12);
    expectClose(figures(answer.portfolios[1].scenarios[0]), [[-0.2, -0.24], -48, 36, 1], 1e-12);
  });

  test('cannot part assets that move as one, or move one without volatility', async () => {
    const under = (moves, more) =>
      call('/stress/var', {
        ...pair,
        shocks: moves.map((move, i) => ({ assetsGroup: [i + 1], move })),
        scenarios: [{ method: 'worstCase' }],
        ...more,
      });
    expectClose((await under([-0.2, -0.3])).scenarios[0].shock.standardDeviations, 2, 1e-12);
    const apart = await under([-0.2, 0.1]);
    expect(apart.scenarios[0].shock).toEqual({
      assetsMoves: [-0.2, 0.1],
      expectedProfit: 0,
      residualDeviation: 0,
      standardDeviations: null,
    });
    expect(warningCodes(apart)).toEqual(['impossible-shock']);
    const cash = { assetsVolatilities: [0, 0.3] };
    expect((await under([-0.2], cash)).baseline.shock).toMatchObject({
      assetsMoves: [-0.2, 0],
      standardDeviations: null,
    });
    expect((await under([0], cash)).baseline.shock.standardDeviations).toBe(0);
  });

  test('a later one overrides an earlier one, and one in percent is queried', async () => {
    expect((await call('/stress/var', { ...pair, shocks })).baseline.shock.assetsMoves).toEqual([-0.2, 1]);
    expect(
      warningCodes(await call('/stress/var', { ...pair, shocks: [{ assetsGroup: [1], move: -15 }] })),
    ).toEqual(['implausible-shock']);
  });
});

onEachBackEnd('stressed returns', () => {
  test.each(Object.keys(MARKET_KINDS))(
    "keep their means, and have the scenario's covariance with the least change: %s",
    (kind) =>
      forSeeds(10, async (random) => {
        const n = random.integer(3, 8);
        const before = randomReturns(random, n, random.integer(n + 1, 25));
        // All but a copy of another.
        before[1] = before[0].map((value, t) => value + 0.01 * before[1][t]);
        const [stressed, volatilities] = [
          MARKET_KINDS[kind](random, n),
          times(n, () => random.uniform(0.1, 0.4)),
        ];
        const scenario = {
          method: 'matrix',
          stressedCorrelationMatrix: stressed,
          stressedVolatilities: volatilities,
        };
        const { assetsReturns: after } = await call(RETURNS, {
          assetsReturns: before,
          periodsPerYear: 4,
          scenario,
        });
        expectClose(after.map(mean), before.map(mean), 1e-10);
        expectClose(
          covariance(after),
          scaled(
            stressed,
            volatilities.map((each) => each / 2),
          ),
          1e-11,
        );

        // No rotation of the periods brings the two closer if the products between periods are symmetric and semi-definite.
        const standardized = (series) =>
          centred(series).map((values) => values.map((value) => value / Math.sqrt(inner(values, values))));
        const transposed = (rows) => table(rows[0].length, rows.length, (i, j) => rows[j][i]);
        const cross = products(transposed(standardized(after)), transposed(standardized(before)));
        expectClose(cross, transposed(cross), 1e-7);
        expect(jacobi(cross).values[0]).toBeGreaterThan(-1e-7);
      }),
  );

  test('an unchanged scenario gives the history back, with cash, and with fewer periods than assets', async () => {
    const assetsReturns = [...randomReturns(seeded(1), 8, 5), times(5, () => 0.001)];
    const answer = await call(RETURNS, { assetsReturns, scenario: { method: 'unchanged' } });
    expectClose(answer.assetsReturns, assetsReturns, 1e-13);
  });

  test.each([undefined, 8])(
    'random ones have the covariance over the horizon, and the parametric risk: %s degrees of freedom',
    async (degreesOfFreedom) => {
      const request = { ...pair, degreesOfFreedom, confidenceLevel: 0.99 };
      const { assetsReturns, simulated } = await call(RETURNS, {
        ...request,
        scenario: { method: 'unchanged' },
        draws: 100_000,
      });
      const { baseline } = await call('/stress/var', request);
      expectClose(assetsReturns.map(mean), [0, 0], 2e-3);
      expectClose(covariance(assetsReturns), scaled(pair.assetsCorrelationMatrix, [0.1, 0.15]), 4e-4);
      expectClose(
        [
          simulated.valueAtRisk / baseline.valueAtRisk,
          simulated.expectedShortfall / baseline.expectedShortfall,
        ],
        [1, 1],
        0.025,
      );
    },
  );
});

describe('stressed returns', () => {
  const draw = (more) =>
    attempt(RETURNS, { ...pair, scenario: { method: 'worstCase' }, draws: 500, ...more });
  const history = (assets, periods) => ({
    assetsReturns: randomReturns(seeded(2), assets, periods),
    scenario: {
      method: 'shrinkage',
      targetEquicorrelationMatrix: 'zeroEquicorrelationMatrix',
      shrinkageFactor: 0.5,
    },
  });

  test('the seed decides the draws, and 1% of 500 is 5', async () => {
    const {
      assetsReturns: [first, second],
      simulated,
    } = await draw({ confidenceLevel: 0.99 });
    expect((await draw({ seed: 1, draws: 10 })).assetsReturns[0]).toEqual(first.slice(0, 10));
    expect((await draw({ seed: 0 })).assetsReturns[0]).not.toEqual(first);
    const losses = first.map((value, t) => -100 * (value + 2 * second[t])).sort((a, b) => b - a);
    expectClose(
      [simulated.valueAtRisk, simulated.expectedShortfall],
      [losses[4], mean(losses.slice(0, 5))],
      1e-12,
    );
  });

  test('incomplete periods are left out, and fields without effect are named', async () => {
    const request = {
      ...history(2, 6),
      dates: times(6, (t) => `2024-0${t + 1}-28`),
      horizonDays: 10,
      seed: 3,
    };
    request.assetsReturns[1][2] = null;
    const answer = await call(RETURNS, request);
    expect(answer.dates).toEqual(request.dates.toSpliced(2, 1));
    expect(warningCodes(answer)).toEqual([
      'missing-values',
      'frequency-assumed',
      'unused-field',
      'unused-field',
      'incomplete-periods-dropped',
    ]);
  });

  test('a sample that is too narrow is refused, and draws then work', async () => {
    const request = { ...history(8, 5), periodsPerYear: 12 };
    expect(await attempt(RETURNS, request)).toMatchObject({
      code: 'singular-baseline',
      detail: expect.stringContaining('set draws to'),
    });
    expect((await call(RETURNS, { ...request, draws: 20 })).assetsReturns[7]).toHaveLength(20);
  });

  test.each([
    [400, '/draws', { draws: undefined }],
    [400, '/assetsWeights', { assetsWeights: undefined }],
    [413, '', { draws: 30_000_000 }],
  ])('refuses with %i at "%s"', async (status, pointer, more) => {
    expect(await draw(more)).toMatchObject({ status, errors: [{ pointer }] });
  });
});
