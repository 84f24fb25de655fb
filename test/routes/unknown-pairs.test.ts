import { describe, expect, test } from 'vitest';
import { distance, expectClose, expectKept, expectValid, jacobi, withPair } from '../support/algebra.ts';
import { attempt, call, onEachBackEnd, warningCodes } from '../support/call.ts';
import { factorMarket, pearson, randomReturns, seeded, symmetric, times, total } from '../support/markets.ts';
import { forSeeds } from '../support/properties.ts';

const MATRIX = '/correlation/matrix';
const COMPLETION = `${MATRIX}/completion`;
const NEAREST = `${MATRIX}/nearest`;

const full = factorMarket(5);
const partial = withPair(full, 1, 2, null);
const market = { assetsCorrelationMatrix: partial };
const book = { assetsVolatilities: times(5, () => 0.2), assetsWeights: times(5, () => 0.2) };
const isKnown = (i, j) => partial[i][j] !== null;

/** Assets 1 to 3 contradict each other, and asset 4 is known against asset 1 alone. */
const contradictory = symmetric(4, (i, j) => (i < 3 ? (i + j === 3 ? -0.9 : 0.9) : j === 0 ? 0.4 : null));

onEachBackEnd('unknown pairs', () => {
  test('the completion keeps the known pairs, and its inverse is zero at the others', () =>
    forSeeds(8, async (random) => {
      const whole = pearson(randomReturns(random, 7, 30));
      const share = random.uniform(0.1, 0.8);
      const sent = symmetric(7, (i, j) => (random.uniform() < share ? null : whole[i][j]));
      const answer = await call(COMPLETION, { assetsCorrelationMatrix: sent, limit: 4 });
      const matrix = answer.assetsCorrelationMatrix;
      expectValid(matrix);
      expectKept(matrix, sent, (i, j) => sent[i][j] !== null);

      const pairs = sent.flatMap((row, i) =>
        row.flatMap((value, j) => (j > i && value === null ? [[i, j]] : [])),
      );
      const { values, vectors } = jacobi(matrix);
      for (const [i, j] of pairs)
        expectClose(total(values.map((value, k) => (vectors[k][i] * vectors[k][j]) / value)), 0, 1e-7);
      expect(answer.unknownCount).toBe(pairs.length);
      expect(answer.unknown.map(({ assets }) => assets)).toEqual(
        pairs.slice(0, 4).map(([i, j]) => [i + 1, j + 1]),
      );
      for (const {
        assets: [i, j],
        minimum,
        maximum,
      } of answer.unknown) {
        expect(minimum).toBeLessThan(whole[i - 1][j - 1]);
        expect(maximum).toBeGreaterThan(whole[i - 1][j - 1]);
      }
    }));

  test('known pairs that contradict each other are refused, and repair moves them as little as possible', async () => {
    const request = { assetsCorrelationMatrix: contradictory };
    expect(await attempt(COMPLETION, request)).toMatchObject({
      code: 'infeasible',
      conflict: { assets: [1, 2, 3] },
      detail: expect.stringContaining('repair'),
    });
    // By symmetry the three go to ±0.5. Asset 4 then follows asset 1 and nothing else.
    const expected = symmetric(4, (i, j) => (i < 3 ? (i + j === 3 ? -0.5 : 0.5) : j === 0 ? 0.4 : 0.2));
    for (const path of [COMPLETION, MATRIX, NEAREST]) {
      const answer = await call(path, { ...request, repair: true });
      expectValid(answer.assetsCorrelationMatrix);
      expectClose(answer.assetsCorrelationMatrix, expected, 1e-4);
      expect(warningCodes(answer)).toEqual([
        'baseline-completed',
        ...(path === NEAREST ? [] : ['baseline-repaired']),
      ]);
    }
  });

  test('a contradiction in one place leaves a pair elsewhere at what its neighbours imply', async () => {
    const chain = { '4,3': 0.8, '5,4': 0.7, '5,3': null };
    const assetsCorrelationMatrix = symmetric(6, (i, j) =>
      i < 3 ? contradictory[i][j] : j < 3 ? 0 : chain[[i, j]],
    );
    const { assetsCorrelationMatrix: matrix } = await call(MATRIX, { assetsCorrelationMatrix, repair: true });
    expectClose([matrix[4][3], matrix[5][4]], [0.8, 0.7], 1e-6);
    expectClose(matrix[5][3], 0.8 * 0.7, 0.02);
  });

  test('the nearest matrix keeps what is fixed, and an unknown pair is never fixed', async () => {
    const request = {
      assetsCorrelationMatrix: contradictory,
      repair: true,
      fixed: [{ assetsGroup: [1, 2, 4] }, { assetsGroup: [1, 3] }],
    };
    const { assetsCorrelationMatrix: matrix } = await call(NEAREST, request);
    expectValid(matrix);
    expect(matrix[0]).toEqual(contradictory[0]);
    expectClose(matrix[1][2], 0.62, 1e-6);
  });
});

test.each([
  [MATRIX, {}],
  [NEAREST, {}],
  [`${MATRIX}/validation`, {}],
  [`${MATRIX}/decomposition`, {}],
  ['/bounds', { assetsGroup: [1, 2] }],
  ['/shrinkage', { targetEquicorrelationMatrix: 'zeroEquicorrelationMatrix', shrinkageFactor: 0.5 }],
  ['/finger', { assetsGroup: [2, 3], theta: 0.5 }],
  ['/adjust', { targets: [{ assetsGroup: [1, 2], correlation: 0.7 }] }],
  ['/adjust', { targets: [{ assetsGroup: [2, 3], shift: 0.1 }] }],
  ['/stress/var', book],
  ['/stress/pairs', book],
  ['/stress/sensitivity', { ...book, assetsGroup: [1, 2] }],
])('%s names both ways out, and with repair starts from the completion', async (path, options) => {
  const { errors, detail } = await attempt(path, { ...market, ...options });
  expect(errors[0].pointer).toBe('/assetsCorrelationMatrix/1/2');
  expect(detail).toMatch(/repair to true.*\/correlation\/matrix\/completion/);

  const { assetsCorrelationMatrix } = await call(COMPLETION, market);
  const answer = await call(path, { ...market, ...options, repair: true });
  expect(warningCodes(answer)[0]).toBe('baseline-completed');
  expect({ ...answer, warnings: [] }).toEqual({
    ...(await call(path, { assetsCorrelationMatrix, ...options })),
    warnings: [],
  });
});

describe('without repair', () => {
  test('the bounds of a group, and its sweep, do not depend on its unknown pairs', async () => {
    const options = { assetsGroup: [2, 3, 4] };
    const [answer, known] = await Promise.all(
      [partial, full].map((assetsCorrelationMatrix) =>
        call('/bounds', { assetsCorrelationMatrix, ...options }),
      ),
    );
    for (const end of ['Lower', 'Upper'])
      expectClose(
        answer[`assetsCorrelationMatrix${end}Bounds`],
        known[`assetsCorrelationMatrix${end}Bounds`],
        1e-14,
      );

    const sweep = (assetsCorrelationMatrix) =>
      call('/stress/sensitivity', { assetsCorrelationMatrix, ...options, ...book });
    const risks = ({ points }) => points.map(({ valueAtRisk }) => valueAtRisk);
    expectClose(risks(await sweep(partial)), risks(await sweep(full)), 1e-14);
    expect(warningCodes(await sweep(partial))).toEqual(['unknown-pairs']);
  });

  test.each([
    ['/adjust', {}],
    ['/adjust', { method: 'entropy' }],
    ['/adjust', { method: 'leon' }],
    ['/adjust', { method: 'angles' }],
    ['/finger', {}],
  ])('a target that fits moves nothing else: %s %o', async (path, options) => {
    const answer = await call(path, {
      ...market,
      ...options,
      targets: [{ assetsGroup: [2, 3], correlation: 0.6 }],
    });
    expectClose(answer.assetsCorrelationMatrix, withPair(full, 1, 2, 0.6), 1e-7);
  });

  test('a target that does not fit is met as if the pair had been known', async () => {
    const targets = [{ assetsGroup: [2, 3], correlation: -0.95 }];
    const { assetsCorrelationMatrix: matrix } = await call('/adjust', { ...market, targets });
    expect(matrix).toEqual(
      (await call('/adjust', { assetsCorrelationMatrix: full, targets })).assetsCorrelationMatrix,
    );
    expect(distance(matrix, withPair(full, 1, 2, -0.95))).toBeGreaterThan(0.01);
  });

  test.each([{ shift: 0.1 }, { scale: 0 }, { towardOne: 0.5 }])(
    '%o has nothing to start from',
    async (change) => {
      const target = { assetsGroup: [2, 3, 4], ...change };
      expect((await attempt('/adjust', { ...market, targets: [target] })).detail).toMatch(
        /give this target a correlation/,
      );
      const answer = await call('/adjust', {
        ...market,
        targets: [target, { assetsGroup: [2, 3], correlation: 0.3 }],
      });
      expect(answer.assetsCorrelationMatrix[1][2]).toBe(0.3);
    },
  );
});

test('covariances and histories have unknown pairs too', async () => {
  const assetsCovarianceMatrix = partial.map((row) => row.map((value) => value && 4 * value));
  const answer = await call(MATRIX, { assetsCovarianceMatrix, repair: true, includeCovariance: true });
  const completion = await call(COMPLETION, { assetsCovarianceMatrix, includeCovariance: true });
  for (const { assetsCovarianceMatrix: result, assetsCorrelationMatrix: matrix } of [answer, completion])
    expect(result).toEqual(withPair(assetsCovarianceMatrix, 1, 2, 4 * matrix[1][2]));
  expect(answer.assetsCorrelationMatrix).toEqual((await call(COMPLETION, market)).assetsCorrelationMatrix);
  expectKept(answer.assetsCorrelationMatrix, partial, isKnown);

  const [always, early, late] = randomReturns(seeded(1), 3, 40);
  const assetsReturns = [always, early.fill(null, 20), late.fill(null, 0, 20)];
  expect((await attempt(MATRIX, { assetsReturns })).detail).toMatch(
    /asset 2 and asset 3 never overlap(?!.*missing)/,
  );
  const { assetsCorrelationMatrix: matrix } = await call(COMPLETION, { assetsReturns });
  expectClose(matrix[1][2], matrix[0][1] * matrix[0][2], 1e-9);
});

test('with nothing unknown, the completion is the matrix', async () => {
  const answer = await call(COMPLETION, { assetsCorrelationMatrix: full });
  expect(answer).toMatchObject({ assetsCorrelationMatrix: full, unknownCount: 0, unknown: [], warnings: [] });
});

test('a wrong cell beside an unknown pair is refused for what it is', async () => {
  for (const [path, options] of [
    [COMPLETION, {}],
    ['/bounds', { assetsGroup: [2, 3] }],
  ]) {
    const request = { assetsCorrelationMatrix: withPair(partial, 0, 4, 1.2), ...options };
    expect(await attempt(path, request)).toMatchObject({
      code: 'invalid-matrix',
      conflict: { assets: [1, 5] },
    });
    expect(warningCodes(await call(path, { ...request, repair: true }))).toContain('baseline-repaired');
  }
});

describe('a matrix that was printed with two decimals', () => {
  const slipped = (slip) => ({
    assetsCorrelationMatrix: [
      [1 - slip, 0.5],
      [0.5 + slip, 1 + slip],
    ],
  });

  test('is refused with advice that works', async () => {
    expect((await attempt(MATRIX, slipped(0.01))).detail).toMatch(/set repair to true/);
    for (const [path, repair] of [
      [MATRIX, true],
      [NEAREST, false],
    ]) {
      const answer = await call(path, { ...slipped(0.01), repair });
      expect([answer.assetsCorrelationMatrix, warningCodes(answer)]).toEqual([
        symmetric(2, () => 0.505),
        ['rounding-tidied'],
      ]);
    }
  });

  test('but no repair takes more, and the mirror takes none', async () => {
    for (const path of [MATRIX, NEAREST])
      expect((await attempt(path, { ...slipped(0.011), repair: true })).detail).toMatch(
        /corrected at its source/,
      );
    const { detail } = await attempt('/v1/assets/correlation/matrix/effective-rank', {
      assets: 2,
      ...slipped(0.01),
    });
    expect(detail).toMatch(/not symmetric/);
    expect(detail).not.toMatch(/repair/);
  });
});
