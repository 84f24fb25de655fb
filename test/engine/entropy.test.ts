/** Relative entropy is strictly convex, so a valid matrix whose inverse has the right pattern is the answer. */
import { expect, test } from 'vitest';
import { completeCorrelations } from '../../src/engine/entropy/completion.ts';
import { rangesOfUnknown } from '../../src/engine/stress/unknown-ranges.ts';
import { Matrix } from '../../src/engine/linalg/matrix.ts';
import {
  expectClose,
  expectKept,
  expectValid,
  inverse,
  jacobi,
  variance,
  withPair,
} from '../support/algebra.ts';
import { attempt, call, onEachBackEnd, warningCodes } from '../support/call.ts';
import {
  inner,
  MARKET_KINDS,
  pearson,
  positions,
  sectorHistory,
  seeded,
  select,
  symmetric,
  times,
  total,
  withNearDuplicates,
} from '../support/markets.ts';
import { forMarkets, forSeeds, KINDS } from '../support/properties.ts';

const rowsOf = (matrix) => times(matrix.rows, (i) => [...matrix.row(i)]);
const logDeterminant = (matrix) => total(jacobi(matrix).values.map(Math.log));

function inverseChange(result, prior) {
  const [after, before] = [inverse(result), inverse(prior)];
  return after.map((row, i) => row.map((value, j) => value - before[i][j]));
}

function expectZeroWhere(matrix, isFree, tolerance) {
  const entries = matrix.flatMap((row, i) => row.filter((_, j) => i !== j && isFree(i, j)));
  expect(Math.max(0, ...entries.map(Math.abs))).toBeLessThanOrEqual(tolerance);
}

const entropyOf = (result, prior) =>
  (inner(inverse(prior).flat(), result.flat()) -
    prior.length -
    logDeterminant(result) +
    logDeterminant(prior)) /
  2;

onEachBackEnd('the least relative entropy', () => {
  test('two assets have the closed form', async () => {
    const { details } = await call('/adjust', {
      assetsCorrelationMatrix: symmetric(2, () => 0.2),
      targets: [{ assetsGroup: 'all', correlation: 0.8 }],
      method: 'entropy',
    });
    expectClose(details.relativeEntropy, (1 - 0.16) / 0.96 - 1 - Math.log(0.36 / 0.96) / 2, 1e-14);
  });

  test('a stress changes the inverse on the targeted pairs only', () =>
    forMarkets('well-conditioned', 20, async ({ random, matrix, group }) => {
      const pairs = group.slice(1).map((asset, at) => [group[random.integer(0, at)], asset]);
      const targets = pairs.map((pair) => ({
        assetsGroup: positions(pair),
        correlation: random.uniform(-0.99, 0.99),
      }));
      const answer = await call('/adjust', { assetsCorrelationMatrix: matrix, targets, method: 'entropy' });
      const result = answer.assetsCorrelationMatrix;
      expect(pairs.map(([i, j]) => result[i][j])).toEqual(targets.map(({ correlation }) => correlation));
      expectZeroWhere(
        inverseChange(result, matrix),
        (i, j) => !pairs.some((pair) => pair.includes(i) && pair.includes(j)),
        1e-8,
      );
      expectClose(answer.details.relativeEntropy, entropyOf(result, matrix), 1e-9);
    }));

  test.each([0, 2])('and so with too many entries to factor, and %i near-duplicates', async (duplicates) => {
    const random = seeded(3);
    const { assetsReturns, groups } = sectorHistory(random, { assets: 72, sectors: 3, periods: 300 });
    const matrix = pearson(withNearDuplicates(random, assetsReturns, duplicates, 0.03));
    const { assetsCorrelationMatrix: result } = await call('/adjust', {
      assetsCorrelationMatrix: matrix,
      groups,
      targets: [{ eachGroup: true, correlation: 0.85 }],
      method: 'entropy',
    });
    const isAcross = (i, j) => Math.floor(i / 24) !== Math.floor(j / 24);
    expectKept(
      result,
      symmetric(72, () => 0.85),
      (i, j) => !isAcross(i, j),
    );
    // On the scale of partial correlations: writing the targets back moves them by 1e-13 times the inverse's size.
    const precisions = inverse(result).map((row, i) => row[i]);
    const changes = inverseChange(result, matrix).map((row, i) =>
      row.map((value, j) => value / Math.sqrt(precisions[i] * precisions[j])),
    );
    expectZeroWhere(changes, isAcross, 1e-12 * Math.max(...precisions));
  });

  test('a target of 1 is refused as out of reach, and eased by next to nothing with closest', async () => {
    const request = {
      assetsCorrelationMatrix: symmetric(3, () => 0.3),
      targets: [{ assetsGroup: [1, 2], towardOne: 1 }],
      method: 'entropy',
    };
    expect(await attempt('/adjust', request)).toMatchObject({ code: 'infeasible', feasibleShare: 0.9999 });
    const answer = await call('/adjust', { ...request, ifImpossible: 'closest' });
    expectClose(answer.assetsCorrelationMatrix[0][1], 1 - 1e-4, 1e-10);
    expect(warningCodes(answer)).toEqual(['targets-eased']);
  });

  test('reverse stress changes the inverse by a multiple of xxᵀ within the group, and keeps the rest', () =>
    forMarkets('well-conditioned', 20, async ({ random, n, matrix, group }) => {
      const x = times(n, () => random.pick([-1, 1]) * random.uniform(0.2, 1));
      const book = {
        assetsCorrelationMatrix: matrix,
        assetsWeights: x,
        assetsVolatilities: times(n, () => 1),
      };
      const assetsGroup = positions(group);
      const { baseline, scenarios } = await call('/stress/var', {
        ...book,
        scenarios: [{ method: 'worstCase', assetsGroup }],
      });
      const valueAtRiskLimit =
        baseline.valueAtRisk + random.uniform(0.05, 0.95) * scenarios[0].valueAtRiskChange;
      const answer = await call('/stress/reverse', {
        ...book,
        assetsGroup,
        valueAtRiskLimit,
        method: 'entropy',
      });
      const result = answer.assetsCorrelationMatrix;
      expectClose(1.6448536269514722 * Math.sqrt(variance(result, x) / 252), valueAtRiskLimit, 1e-13);
      expectKept(result, matrix, (i, j) => !group.includes(i) || !group.includes(j));
      const multiples = select(
        inverseChange(result, matrix).map((row, i) => row.map((value, j) => value / (x[i] * x[j]))),
        group,
      );
      expect(multiples[0][1]).toBeLessThan(0);
      expectZeroWhere(
        multiples.map((row) => row.map((value) => value / multiples[0][1] - 1)),
        () => true,
        1e-7,
      );
      expectClose(answer.details.relativeEntropy, entropyOf(result, matrix), 1e-8);
    }));

  test.each(KINDS)('reverse stress reaches any limit up to the worst case, by either method: %s', (kind) =>
    forMarkets(kind, 25, async ({ random, n, matrix, group }) => {
      const book = {
        assetsCorrelationMatrix: matrix,
        assetsWeights: times(n, random.normal),
        assetsVolatilities: times(n, () => 0.2),
      };
      const assetsGroup = random.pick(['all', positions(group)]);
      const { baseline, scenarios } = await call('/stress/var', {
        ...book,
        scenarios: [{ method: 'worstCase', assetsGroup }],
      });
      const left = random.pick([0, 10 ** random.uniform(-12, -1), random.uniform()]);
      const valueAtRiskLimit = scenarios[0].valueAtRisk - left * scenarios[0].valueAtRiskChange;
      for (const method of baseline.valueAtRisk > 0 ? ['nearest', 'entropy'] : []) {
        const answer = await attempt('/stress/reverse', { ...book, assetsGroup, valueAtRiskLimit, method });
        if (method === 'entropy' && jacobi(matrix).values[0] < 2e-10 && answer.code === 'singular-baseline')
          continue;
        expect(answer.detail).toBeUndefined();
        expectValid(answer.assetsCorrelationMatrix);
        expectClose(answer.valueAtRisk / valueAtRiskLimit, 1, 1e-9);
      }
    }),
  );

  test.each([0.15, 0.8])('a completion with a share of %d unknown has zeros in its inverse there', (share) =>
    forSeeds(6, (random) => {
      const n = random.pick([5, 12, 45]);
      const { assetsReturns } = sectorHistory(random, { assets: n, sectors: 2, periods: 3 * n });
      const whole = pearson(withNearDuplicates(random, assetsReturns, random.integer(0, 2), 0.05));
      const partial = symmetric(n, (i, j) => (random.uniform() < share ? NaN : whole[i][j]));
      const { matrix, notices } = completeCorrelations(Matrix.fromRows(partial));
      const isUnknown = (i, j) => Number.isNaN(partial[i][j]);
      expect(notices).toEqual([]);
      expectValid(rowsOf(matrix));
      expectKept(rowsOf(matrix), partial, (i, j) => !isUnknown(i, j));
      expectZeroWhere(inverse(rowsOf(matrix)), isUnknown, 1e-6);
    }),
  );

  test.each([200, 25])(
    'series that begin and end at different dates are completed from %i returns',
    (periods) =>
      forSeeds(4, (random) => {
        const whole = pearson(sectorHistory(random, { assets: 50, sectors: 3, periods }).assetsReturns);
        const starts = times(50, () => random.uniform());
        const partial = symmetric(50, (i, j) => (Math.abs(starts[i] - starts[j]) > 0.6 ? NaN : whole[i][j]));
        const result = rowsOf(completeCorrelations(Matrix.fromRows(partial)).matrix);
        expectValid(result);
        expectKept(result, partial, (i, j) => !Number.isNaN(partial[i][j]));
        if (periods > 50) expectZeroWhere(inverse(result), (i, j) => Number.isNaN(partial[i][j]), 1e-10);
      }),
  );

  test('a completion is valid where the known pairs are singular', () =>
    forSeeds(10, (random) => {
      const whole = MARKET_KINDS[random.pick(['fewer observations than assets', 'duplicated assets'])](
        random,
        8,
      );
      const partial = symmetric(8, (i, j) => (random.uniform() < 0.2 ? NaN : whole[i][j]));
      const result = rowsOf(completeCorrelations(Matrix.fromRows(partial)).matrix);
      expectValid(result);
      expectKept(result, partial, (i, j) => !Number.isNaN(partial[i][j]));
    }));

  test('an unknown pair of a ring lies within the sum and the difference of the angles, either way round', () =>
    forSeeds(10, (random) => {
      const whole = MARKET_KINDS['well-conditioned'](random, 4);
      const partial = Matrix.fromRows(withPair(withPair(whole, 0, 2, NaN), 1, 3, NaN));
      const ways = [1, 3].map((by) => [Math.acos(whole[0][by]), Math.acos(whole[by][2])]);
      const { ranges } = rangesOfUnknown(partial, completeCorrelations(partial).matrix, [[0, 2]]);
      const exact = [
        Math.max(...ways.map(([a, b]) => Math.cos(a + b))),
        Math.min(...ways.map(([a, b]) => Math.cos(a - b))),
      ];
      expectClose(ranges[0], exact, 1e-8);
    }));
});
