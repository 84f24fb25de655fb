import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import {
  distance,
  expectClose,
  expectKept,
  expectValid,
  hasCholesky,
  jacobi,
  lowestEigenvalue,
} from '../support/algebra.ts';
import { attempt, call, onEachBackEnd, warningCodes } from '../support/call.ts';
import { factorMarket, inner, positions, select, symmetric, table, times } from '../support/markets.ts';
import { forMarkets, forSeeds, KINDS } from '../support/properties.ts';

const NEAREST = '/correlation/matrix/nearest';

/**
 * The KKT conditions. X is optimal if some Z = NΛNᵀ ⪰ 0, on the null space N of X - floor·I, equals the objective's
 * gradient at every free entry, and differs from it only in the direction that a limit resists.
 */
function expectOptimal(
  result,
  wanted,
  { floor, isFixed, weight = () => 1, limit = () => [-Infinity, Infinity] },
) {
  const { values, vectors } = jacobi(result);
  expect(values[0]).toBeGreaterThan(floor - 1e-10);
  const nulls = vectors.filter((_, at) => values[at] < floor + 1e-8);
  const unknowns = nulls.flatMap((_, a) => times(a + 1, (b) => [a, b]));
  const coefficients = (i, j) =>
    unknowns.map(([a, b]) => nulls[a][i] * nulls[b][j] + (a === b ? 0 : nulls[b][i] * nulls[a][j]));
  const gradient = (i, j) => weight(i, j) ** 2 * (result[i][j] - wanted[i][j]);
  const side = (i, j) => limit(i, j).findIndex((bound) => Math.abs(result[i][j] - bound) < 1e-8);
  const movable = result.flatMap((_, i) => times(i, (j) => [i, j])).filter(([i, j]) => !isFixed(i, j));
  const free = movable.filter(([i, j]) => side(i, j) < 0);
  const tolerance = 1e-6 * Math.max(1, ...movable.map((pair) => weight(...pair) ** 2 / 100));

  let [solution, isUnique] = [unknowns.map(() => 0), unknowns.length === 0];
  if (unknowns.length > 0 && free.length > 0) {
    const svd = new SingularValueDecomposition(
      free.map((pair) => coefficients(...pair)),
      { autoTranspose: true },
    );
    solution = svd.solve(Matrix.columnVector(free.map((pair) => gradient(...pair)))).to1DArray();
    isUnique = svd.diagonal.filter((value) => value > 1e-4).length === unknowns.length;
  }
  const slack = (pair) => gradient(...pair) - inner(coefficients(...pair), solution);
  for (const pair of free) expect(Math.abs(slack(pair))).toBeLessThan(tolerance);
  if (!isUnique) return false;
  const entry = (a, b) =>
    solution[unknowns.findIndex(([p, q]) => p === Math.max(a, b) && q === Math.min(a, b))];
  if (nulls.length > 0)
    expect(lowestEigenvalue(table(nulls.length, nulls.length, entry))).toBeGreaterThan(-10 * tolerance);
  for (const pair of movable)
    if (side(...pair) >= 0)
      expect(slack(pair) * (side(...pair) === 0 ? 1 : -1)).toBeGreaterThan(-10 * tolerance);
  return true;
}

const equal = (n, level) => symmetric(n, () => level);
const market = factorMarket(12);

onEachBackEnd('the nearest matrix', () => {
  test('meets the KKT conditions with fixed pairs, a floor, weights and limits in any combination', async () => {
    const proofs = [];
    await forMarkets('well-conditioned', 150, async ({ random, n, matrix, group }) => {
      const chance = () => random.uniform() < 0.5;
      const block = chance() ? group.slice(0, n - 1) : [];
      const isFixed = (i, j) => block.includes(i) && block.includes(j);
      const wanted = symmetric(n, (i, j) => matrix[i][j] + (isFixed(i, j) ? 0 : random.uniform(-0.9, 0.9)));
      const floor = chance() ? 1e-8 : random.uniform(0, lowestEigenvalue(matrix) / 2);
      const weights = chance()
        ? symmetric(n, () => (random.uniform() < 0.02 ? 0 : 10 ** random.uniform(0, 2)))
        : undefined;
      const widths = symmetric(n, () => (chance() ? random.uniform(0.01, 0.4) : 3));
      const limit = chance()
        ? (i, j) => [Math.max(-1, matrix[i][j] - widths[i][j]), Math.min(1, matrix[i][j] + widths[i][j])]
        : undefined;
      const limitOn = (i, j) => ({
        assetsGroup: positions([i, j]),
        minimum: limit(i, j)[0],
        maximum: limit(i, j)[1],
      });

      const { assetsCorrelationMatrix: result } = await call(NEAREST, {
        assetsCorrelationMatrix: wanted,
        fixed: block.length > 1 ? [{ assetsGroup: positions(block) }] : [],
        minEigenvalue: floor,
        confidenceWeights: weights,
        limits: limit && times(n).flatMap((i) => times(i, (j) => limitOn(i, j))),
      });
      expectValid(result);
      expect(hasCholesky(result)).toBe(true);
      expectKept(result, wanted, isFixed);
      const isWithin = (value, i, j) =>
        i === j || !limit || (value >= limit(i, j)[0] && value <= limit(i, j)[1]);
      expect(result.every((row, i) => row.every((value, j) => isWithin(value, i, j)))).toBe(true);
      proofs.push(
        expectOptimal(result, wanted, {
          floor,
          isFixed,
          limit,
          weight: weights && ((i, j) => weights[i][j]),
        }),
      );
    });
    expect(proofs.filter(Boolean).length).toBeGreaterThan(0.8 * proofs.length);
  });

  test('/adjust meets the KKT conditions, whichever solver it takes', async () => {
    const solvers = new Set();
    await forMarkets('well-conditioned', 80, async ({ random, matrix, group }) => {
      const level = random.uniform(0.7, 0.99);
      const [first, ...rest] = group;
      const isStar = random.uniform() < 0.5;
      const isTargeted = (i, j) =>
        group.includes(i) && group.includes(j) && (!isStar || i === first || j === first);
      const block = isStar
        ? { assetsGroup: [first + 1], otherGroup: positions(rest) }
        : { assetsGroup: positions(group) };
      const answer = await call('/adjust', {
        assetsCorrelationMatrix: matrix,
        targets: [{ ...block, correlation: level }],
      });
      const wanted = symmetric(matrix.length, (i, j) => (isTargeted(i, j) ? level : matrix[i][j]));
      const isFixed = (i, j) => isTargeted(i, j) || (!group.includes(i) && !group.includes(j));
      expectKept(answer.assetsCorrelationMatrix, wanted, isFixed);
      expectOptimal(answer.assetsCorrelationMatrix, wanted, { floor: 1e-8, isFixed });
      solvers.add(answer.solver.name);
    });
    expect([...solvers].sort()).toEqual(['bordered-interior-point', 'dual-newton', 'none']);
  });

  test.each(KINDS)('is never further from the request than angle substitution: %s', (kind) =>
    forMarkets(kind, 20, async ({ random, matrix, group }) => {
      const request = {
        assetsCorrelationMatrix: matrix,
        targets: [{ assetsGroup: positions(group), correlation: random.uniform(0, 1) }],
      };
      const nearest = await call('/adjust', { ...request, minEigenvalue: 0 });
      const angles = await call('/adjust', { ...request, method: 'angles' });
      expect(nearest.departure.frobenius).toBeLessThanOrEqual(angles.departure.frobenius + 1e-6);
    }),
  );

  test("is never further from the baseline than León's matrix with the same block", () =>
    forMarkets('well-conditioned', 20, async ({ matrix, group }) => {
      const request = {
        assetsCorrelationMatrix: matrix,
        targets: [{ assetsGroup: positions(group), correlation: 0.9 }],
      };
      const leon = (await call('/adjust', { ...request, method: 'leon', step: 'longest' }))
        .assetsCorrelationMatrix;
      const targets = group.flatMap((i, a) =>
        group.slice(0, a).map((j) => ({ assetsGroup: positions([i, j]), correlation: leon[i][j] })),
      );
      const nearest = (await call('/adjust', { ...request, targets, minEigenvalue: 0 }))
        .assetsCorrelationMatrix;
      expect(distance(nearest, matrix)).toBeLessThanOrEqual(distance(leon, matrix) + 1e-9);
    }));

  describe.each(KINDS)('hard targets on a baseline that is %s', (kind) => {
    const LEVELS = {
      one: () => 1,
      'the lowest possible': (k) => -1 / (k - 1),
      0.999: () => 0.999,
      0.999999: () => 0.999999,
    };
    test.each(Object.keys(LEVELS))('%s', (name) =>
      forMarkets(kind, 10, async ({ random, n, matrix, group }) => {
        const level = LEVELS[name](group.length);
        const keep = random.pick(['outsideGroup', 'outsideGroup', 'none']);
        const confidenceWeights =
          random.uniform() < 0.25 ? symmetric(n, () => random.uniform(1, 5)) : undefined;
        const targets = [{ assetsGroup: positions(group), correlation: level }];
        const answer = await call('/adjust', {
          assetsCorrelationMatrix: matrix,
          targets,
          keep,
          confidenceWeights,
        });
        const result = answer.assetsCorrelationMatrix;
        expectValid(result);
        expect(select(result, group)).toEqual(equal(group.length, level));
        if (keep !== 'none') expectKept(result, matrix, (i, j) => !group.includes(i) && !group.includes(j));
        expect(warningCodes(answer).includes('singular-result') || hasCholesky(result)).toBe(true);
      }),
    );
  });

  test('a target of -1 makes one asset the mirror of the other, at their mean', async () => {
    const answer = await call('/adjust', {
      assetsCorrelationMatrix: market,
      targets: [{ assetsGroup: [1, 2], correlation: -1 }],
    });
    const mean = times(10, (j) => (market[0][j + 2] - market[1][j + 2]) / 2);
    expectClose(answer.assetsCorrelationMatrix[0].slice(2), mean, 1e-9);
    expectClose(
      answer.assetsCorrelationMatrix[1].slice(2),
      mean.map((value) => -value),
      1e-9,
    );
    expect(answer.solver.minEigenvalue).toBe(0);
  });

  test('limits at the edge of the possible act as fixed values', async () => {
    const limits = [
      { assetsGroup: [1, 2, 3, 4, 5], maximum: -0.25 },
      { assetsGroup: [6, 7], minimum: 1 },
    ];
    const { assetsCorrelationMatrix: result } = await call(NEAREST, {
      assetsCorrelationMatrix: market,
      limits,
    });
    expectValid(result);
    expect([select(result, times(5)), result[5][6]]).toEqual([equal(5, -0.25), 1]);
  });

  test('a matrix that meets everything comes back bit for bit, and so does an answer', async () => {
    const untouched = await call(NEAREST, { assetsCorrelationMatrix: market });
    expect([untouched.assetsCorrelationMatrix, untouched.solver.iterations]).toEqual([market, 0]);
    const ones = equal(4, 1);
    expect(
      (await call(NEAREST, { assetsCorrelationMatrix: ones, minEigenvalue: 0 })).assetsCorrelationMatrix,
    ).toEqual(ones);
    const { assetsCorrelationMatrix } = await call(NEAREST, {
      assetsCorrelationMatrix: factorMarket(20, 0.5),
    });
    expect((await call(NEAREST, { assetsCorrelationMatrix })).assetsCorrelationMatrix).toEqual(
      assetsCorrelationMatrix,
    );
  });

  test("the input's diagnostics are right although they come from the solver", async () => {
    const wanted = factorMarket(15, 0.6);
    const { diagnostics } = await call(NEAREST, { assetsCorrelationMatrix: wanted, minEigenvalue: 0.05 });
    const { values } = jacobi(wanted);
    expectClose(
      [diagnostics.input.minEigenvalue, diagnostics.input.maxEigenvalue],
      [values[0], values[14]],
      1e-12,
    );
  });

  test('entries past ±1 are repaired, with a warning', async () => {
    const answer = await call(NEAREST, { assetsCorrelationMatrix: equal(3, 1.4), minEigenvalue: 0 });
    expectClose(answer.assetsCorrelationMatrix, equal(3, 1), 1e-10);
    expect(warningCodes(answer)).toEqual(['out-of-range']);
  });

  test('with decimals the result is round and valid, and keeps its limits and fixed entries', () =>
    forSeeds(40, async (random) => {
      const [n, decimals] = [random.integer(4, 25), random.integer(1, 5)];
      const wanted = factorMarket(n, 0.6, random.integer(0, 1e6)).map((row, i) =>
        row.map((value, j) => (i + j === 1 ? 0.9 : value)),
      );
      const { assetsCorrelationMatrix: result } = await call(NEAREST, {
        assetsCorrelationMatrix: wanted,
        fixed: [{ assetsGroup: [1, 2] }],
        limits: [{ assetsGroup: [3, 4], maximum: 0.123456789 }],
        decimals,
      });
      expectValid(result);
      expect(hasCholesky(result)).toBe(true);
      expect(result).toEqual(result.map((row) => row.map((value) => Number(value.toFixed(decimals)) + 0)));
      expect([result[0][1], result[2][3] <= 0.123456789]).toEqual([0.9, true]);
    }));

  test('an empty range blames decimals only where they emptied it', async () => {
    const advice = async (maximum) => {
      const limits = [
        { assetsGroup: [1, 2], minimum: 0.31 },
        { assetsGroup: [1, 2], maximum },
      ];
      return (await attempt(NEAREST, { assetsCorrelationMatrix: market, limits, decimals: 1 })).detail;
    };
    expect(await advice(0.39)).toMatch(/leave out decimals/);
    expect(await advice(0.2)).not.toMatch(/decimals/);
  });

  test('decimals leave kept entries as they are, and say so', async () => {
    const answer = await call('/adjust', {
      assetsCorrelationMatrix: market,
      targets: [{ assetsGroup: [1, 2, 3], correlation: -0.4 }],
      decimals: 2,
    });
    expectKept(answer.assetsCorrelationMatrix, market, (i, j) => i > 2 && j > 2);
    expectValid(answer.assetsCorrelationMatrix.map((row) => row.map((value) => Number(value.toFixed(2)))));
    expect(warningCodes(answer)).toEqual(['fixed-not-rounded']);
  });

  describe('an impossible request names the conflict, and what would work', () => {
    const pair = (i, j, correlation) => ({ assetsGroup: [i, j], correlation });
    test.each([
      [
        'three pairs',
        { targets: [pair(2, 5, 0.9), pair(2, 7, 0.9), pair(5, 7, 0)] },
        [2, 5, 7],
        /between 0\.62 and 1\b/,
      ],
      [
        'five assets below -0.25',
        { targets: [{ assetsGroup: [1, 2, 3, 4, 5], correlation: -0.26 }] },
        [1, 2, 3, 4, 5],
        /at -0\.25/,
      ],
      [
        'a ring of four',
        { targets: [pair(3, 4, 0.9), pair(4, 5, 0.9), pair(5, 6, 0.9), pair(3, 6, -0.9), pair(1, 2, 0.5)] },
        [3, 4, 5, 6],
        /would hold with/,
      ],
      [
        'two ones and a gap',
        { targets: [pair(1, 2, 1), pair(3, 4, 1), pair(1, 3, 0.2), pair(2, 4, 0.3)], keep: 'none' },
        [1, 2, 3, 4],
        /would hold with/,
      ],
      ['a floor', { targets: [pair(1, 2, 0.9)], minEigenvalue: 0.2 }, [1, 2], /lower it to 0\.0999/],
      [
        'a limit on a target',
        { targets: [pair(1, 2, 0.9)], limits: [{ assetsGroup: [1, 2], maximum: 0.5 }] },
        [1, 2],
        /Widen the limit/,
      ],
      [
        'a limit beside targets',
        { targets: [pair(1, 2, 0.9), pair(1, 3, 0.9)], limits: [{ assetsGroup: [2, 3], maximum: 0.5 }] },
        [1, 2, 3],
        /between 0\.62 and 1\b/,
      ],
    ])('%s', async (_, request, assets, advice) => {
      const problem = await attempt('/adjust', { assetsCorrelationMatrix: market, ...request });
      expect(problem).toMatchObject({ status: 422, code: 'infeasible', conflict: { assets } });
      expect(problem.detail).toMatch(advice);
    });
  });

  test('with keep: allOthers the conflict is itself an invalid block, from which no asset can be spared', async () => {
    const problem = await attempt('/adjust', {
      assetsCorrelationMatrix: market,
      targets: [{ assetsGroup: [1, 2], correlation: -0.9 }],
      keep: 'allOthers',
    });
    const edited = symmetric(12, (i, j) => (i + j === 1 ? -0.9 : market[i][j]));
    const assets = problem.conflict.assets.map((position) => position - 1);
    expect(lowestEigenvalue(select(edited, assets))).toBeLessThan(-1e-10);
    for (const spared of assets)
      expectValid(
        select(
          edited,
          assets.filter((asset) => asset !== spared),
        ),
      );
  });
});
