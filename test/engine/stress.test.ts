import { expect, test } from 'vitest';
import {
  expectClose,
  expectValid,
  hasCholesky,
  lowestEigenvalue,
  randomValidBlock,
  withPair,
} from '../support/algebra.ts';
import { attempt, call, onEachBackEnd, warningCodes } from '../support/call.ts';
import {
  factorMarket,
  inner,
  pearson,
  positions,
  randomReturns,
  seeded,
  select,
  symmetric,
  table,
  times,
  total,
} from '../support/markets.ts';
import { forMarkets, forSeeds, KINDS } from '../support/properties.ts';

const boundsOf = async (matrix, group, options) => {
  const answer = await call('/bounds', {
    assetsCorrelationMatrix: matrix,
    assetsGroup: positions(group),
    ...options,
  });
  return {
    ...answer,
    lower: answer.assetsCorrelationMatrixLowerBounds,
    upper: answer.assetsCorrelationMatrixUpperBounds,
  };
};
const blockSum = (matrix, group) => total(select(matrix, group).flat());
const deviation = (values) => Math.sqrt(inner(values, values) - total(values) ** 2 / values.length);

onEachBackEnd('bounds', () => {
  test('no valid block has a lower average, or leaves the entrywise range', () =>
    forMarkets('well-conditioned', 30, async ({ random, matrix, group }) => {
      const { lower, upper, groupEntrywiseMinimum } = await boundsOf(matrix, group);
      for (const other of times(10, () => randomValidBlock(random, matrix, group))) {
        expect(blockSum(other, group)).toBeGreaterThanOrEqual(blockSum(lower, group) - 1e-9);
        const isWithin = (i, a) =>
          group.every(
            (j, b) => other[i][j] <= upper[i][j] + 1e-9 && other[i][j] >= groupEntrywiseMinimum[a][b] - 1e-9,
          );
        expect(group.every(isWithin)).toBe(true);
      }
    }));

  test('a pair cannot go past them', () =>
    forMarkets('well-conditioned', 20, async ({ matrix, group: [i, j] }) => {
      const { lower, upper } = await boundsOf(matrix, [i, j]);
      expect(hasCholesky(withPair(matrix, i, j, lower[i][j] - 1e-7))).toBe(false);
      expect(hasCholesky(withPair(matrix, i, j, upper[i][j] + 1e-7))).toBe(false);
    }));

  test('with one outside asset the lowest sum has its closed form, however uneven the members', () =>
    forSeeds(60, async (random) => {
      const spreads = times(random.integer(3, 12), () => 10 ** random.uniform(random.pick([-4, -0.5]), 0));
      const loadings = [1, ...spreads.map((spread) => Math.sqrt(1 - spread ** 2))];
      const group = spreads.map((_, a) => a + 1);
      const { lower } = await boundsOf(
        symmetric(loadings.length, (i, j) => loadings[i] * loadings[j]),
        group,
      );
      expectValid(lower);
      const uncancelled = Math.max(0, 2 * Math.max(...spreads) - total(spreads));
      expectClose(blockSum(lower, group), (total(loadings) - 1) ** 2 + uncancelled ** 2, 1e-10);
    }));

  test('a pair that rises is named, and neverRaise holds it', async () => {
    const matrix = withPair(
      symmetric(4, () => 0),
      0,
      1,
      -0.8,
    );
    const plain = await boundsOf(matrix, times(4), { assetsNames: ['A', 'B', 'C', 'D'] });
    expect(plain.warnings).toMatchObject([
      { code: 'lower-bounds-raise-pairs', message: expect.stringContaining('A/B') },
    ]);
    const { lower, warnings } = await boundsOf(matrix, times(4), { neverRaise: true });
    expect([warnings, lower[0][1]]).toEqual([[], expect.closeTo(-0.8, 9)]);
    expect(blockSum(lower, times(4))).toBeLessThan(0.5);
  });

  test.each(KINDS)('neverRaise raises nothing: %s', (kind) =>
    forMarkets(kind, 15, async ({ matrix, group }) => {
      const { lower } = await boundsOf(matrix, group, { neverRaise: true });
      expect(lower.every((row, i) => row.every((value, j) => value <= matrix[i][j]))).toBe(true);
    }),
  );

  test('where a long-only mix of the group has no variance, neverRaise can lower nothing in it', async () => {
    const assetsReturns = randomReturns(seeded(1), 60, 36);
    const answer = await call('/bounds', {
      assetsReturns,
      assetsGroup: positions(times(30)),
      neverRaise: true,
    });
    expect(answer.assetsCorrelationMatrixLowerBounds).toEqual(
      (await call('/correlation/matrix', { assetsReturns })).assetsCorrelationMatrix,
    );
    expect(warningCodes(answer)).toContain('no-room');

    // Three at -0.5 sum to nothing, and so must their correlations with a fourth; the last pair is free to fall to -1.
    const assetsCorrelationMatrix = symmetric(5, (i) => (i < 3 ? -0.5 : 0));
    const partly = await call('/bounds', {
      assetsCorrelationMatrix,
      assetsGroup: positions(times(5)),
      neverRaise: true,
    });
    expectClose(partly.assetsCorrelationMatrixLowerBounds, withPair(assetsCorrelationMatrix, 3, 4, -1), 1e-6);
  });

  test('too short a history leaves no room: both bounds are the baseline, with a way out', async () => {
    const matrix = pearson(randomReturns(seeded(1), 30, 12));
    const { lower, upper, warnings } = await boundsOf(matrix, [3, 1, 20]);
    expect([lower, upper]).toEqual([matrix, matrix]);
    expect(warnings).toMatchObject([
      { code: 'no-room', level: 'caution', message: expect.stringContaining('Targets') },
    ]);
  });

  test('a baseline that was rounded to the edge of validity still gives valid bounds', () =>
    forMarkets('fewer observations than assets', 40, async ({ matrix, group }) => {
      const rounded = matrix.map((row) => row.map((value) => Number(value.toFixed(11))));
      const { lower, upper } = await boundsOf(rounded, group);
      [lower, upper].forEach(expectValid);
    }));
});

onEachBackEnd('shrinkage', () => {
  const matrix = factorMarket(5);

  test('toward a given matrix is the blend, with shared entries exact', async () => {
    const target = withPair(matrix, 0, 1, 0.6);
    const answer = await call('/shrinkage', {
      assetsCorrelationMatrix: matrix,
      targetCorrelationMatrix: target,
      shrinkageFactor: 0.3,
    });
    expect(answer.assetsCorrelationMatrix).toEqual(
      withPair(matrix, 0, 1, expect.closeTo(0.7 * matrix[0][1] + 0.18, 15)),
    );
    expect(answer.departure).toMatchObject({
      targeted: null,
      crossBlock: null,
      largest: [{ assets: [1, 2], from: matrix[0][1] }],
    });
  });

  test('to an average reaches it, or says what can be reached', async () => {
    const request = {
      assetsCorrelationMatrix: matrix,
      targetEquicorrelationMatrix: 'zeroEquicorrelationMatrix',
    };
    const { assetsCorrelationMatrix } = await call('/shrinkage', { ...request, averageCorrelation: 0.1 });
    expectClose((blockSum(assetsCorrelationMatrix, times(5)) - 5) / 20, 0.1, 1e-15);
    expect(await attempt('/shrinkage', { ...request, averageCorrelation: -0.1 })).toMatchObject({
      code: 'infeasible',
      detail: expect.stringContaining('0 at the target'),
    });
  });
});

onEachBackEnd("Finger's method", () => {
  const returns = randomReturns(seeded(2), 7, 40).map((series, i) => series.map((value) => value * (i + 1)));
  const targets = [
    { assetsGroup: [1, 2, 3], correlation: 0.8 },
    { assetsGroup: [5, 6], correlation: 0.95 },
  ];

  test.each(['standardized', 'raw'])(
    'its matrix is that of its returns, and needs only the matrix: %s',
    async (basis) => {
      const answer = await call('/finger', { assetsReturns: returns, targets, basis, fit: 'perAsset' });
      expectClose(answer.assetsCorrelationMatrix, pearson(answer.modifiedReturns), 1e-13);
      expectClose(answer.normalizedReturns.map(deviation), returns.map(deviation), 1e-13);
      expect([answer.modifiedReturns[3], answer.theta[3]]).toEqual([returns[3], 0]);
      const alone = await call('/finger', {
        assetsCorrelationMatrix: pearson(returns),
        assetsVolatilities: returns.map(deviation),
        targets,
        basis,
        fit: 'perAsset',
      });
      expectClose(alone.assetsCorrelationMatrix, answer.assetsCorrelationMatrix, 1e-8);
    },
  );

  test('two uncorrelated assets follow the closed form', async () => {
    const answer = await call('/finger', {
      assetsCorrelationMatrix: symmetric(2, () => 0),
      targets: [{ assetsGroup: [1, 2], correlation: 0.6 }],
    });
    // ρ = (1 - u²)/(1 + u²) with u = 1 - θ.
    expectClose(answer.theta, [0.5, 0.5], 1e-12);
  });

  test('no nearby theta fits better', () =>
    forMarkets('well-conditioned', 15, async ({ random, matrix, group }) => {
      const request = { assetsCorrelationMatrix: matrix };
      const fitted = await call('/finger', {
        ...request,
        targets: [{ assetsGroup: positions(group), correlation: 0.7 }],
        fit: 'perAsset',
      });
      const error = ({ assetsCorrelationMatrix }) =>
        total(
          select(assetsCorrelationMatrix, group)
            .flat()
            .map((value) => (value - 0.7) ** 2),
        );
      const theta = group.map((i) => Math.min(1, Math.max(0, fitted.theta[i] + 1e-3 * random.normal())));
      expect(error(fitted)).toBeLessThanOrEqual(
        error(await call('/finger', { ...request, assetsGroup: positions(group), theta })) + 1e-12,
      );
    }));

  test('a target below today cannot be reached, and it says so', async () => {
    const matrix = factorMarket(4);
    const answer = await call('/finger', {
      assetsCorrelationMatrix: matrix,
      targets: [{ assetsGroup: [1, 2], shift: -0.3 }],
    });
    expect([answer.assetsCorrelationMatrix, warningCodes(answer)]).toEqual([matrix, ['target-missed']]);
  });

  test('members that cancel out are refused at theta 1', async () => {
    const problem = await attempt('/finger', {
      assetsCorrelationMatrix: symmetric(3, () => -0.5),
      assetsGroup: [1, 2, 3],
      theta: 1,
    });
    expect(problem).toMatchObject({ code: 'infeasible', conflict: { assets: [1, 2, 3] } });
  });
});

onEachBackEnd('León and angles', () => {
  test('the longest step ends at the baseline or on the edge of validity', () =>
    forMarkets('well-conditioned', 20, async ({ matrix, group }) => {
      const request = {
        assetsCorrelationMatrix: matrix,
        targets: [{ assetsGroup: positions(group), correlation: 0.9 }],
        method: 'leon',
      };
      const [published, longest] = [
        await call('/adjust', request),
        await call('/adjust', { ...request, step: 'longest' }),
      ];
      expect(longest.details.step).toBeGreaterThanOrEqual(published.details.step);
      expect(longest.details.step === 1 || lowestEigenvalue(longest.assetsCorrelationMatrix) < 1e-10).toBe(
        true,
      );
    }));

  test('one linked correlation goes to the nearer end of its range', async () => {
    const targets = [
      { assetsGroup: [3, 1], correlation: 0.9 },
      { assetsGroup: [3, 4], correlation: 0.8 },
    ];
    const { details } = await call('/adjust', {
      assetsCorrelationMatrix: symmetric(4, () => 0.1),
      targets,
      method: 'angles',
    });
    expect(details).toEqual({
      order: [3, 1, 4, 2],
      linkedCorrelations: [
        { assets: [1, 4], from: 0.1, to: expect.closeTo(0.72 - Math.sqrt(0.19 * 0.36), 9) },
      ],
    });
  });

  test('a conflict among the targets is named in the numbering of the whole matrix', async () => {
    const targets = [{ assetsGroup: [5, 4, 2], correlation: -0.6 }];
    const problem = await attempt('/adjust', {
      assetsCorrelationMatrix: factorMarket(5),
      targets,
      method: 'angles',
    });
    expect(problem).toMatchObject({
      code: 'infeasible',
      conflict: { assets: [2, 4, 5] },
      detail: expect.stringContaining('asset 5/asset 4'),
    });
  });

  test.each(KINDS)('the factor and the angles give the matrix back: %s', (kind) =>
    forMarkets(kind, 20, async ({ n, matrix }) => {
      const { choleskyFactor, correlativeAngles } = await call('/correlation/matrix/decomposition', {
        assetsCorrelationMatrix: matrix,
      });
      const fromAngles = correlativeAngles.map((angles, i) =>
        times(n, (j) =>
          j > i
            ? 0
            : angles.slice(0, j).reduce((product, angle) => product * Math.sin(angle), Math.cos(angles[j])),
        ),
      );
      for (const factor of [choleskyFactor, fromAngles])
        expectClose(
          table(n, n, (i, j) => inner(factor[i], factor[j])),
          matrix,
          1e-10,
        );
      expect(
        choleskyFactor.every((row, i) =>
          row.every((value, j) => value === 0 || (j <= i && choleskyFactor[j][j] > 0)),
        ),
      ).toBe(true);
    }),
  );
});
