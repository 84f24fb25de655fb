/** Requests at the very edge of what is possible: each gets its answer, or a refusal with a proof behind it. */
import { expect, test } from 'vitest';
import { expectKept, expectValid } from '../support/algebra.ts';
import { attempt, call, onEachBackEnd } from '../support/call.ts';
import { MARKET_KINDS, pearson, positions, randomReturns, symmetric, times } from '../support/markets.ts';
import { forSeeds } from '../support/properties.ts';

const MARKETS = {
  ...MARKET_KINDS,
  'near-duplicates': (random, n) => {
    const series = randomReturns(random, Math.max(2, n - random.integer(1, Math.ceil(n / 3))), 3 * n);
    while (series.length < n) {
      const [noise, sign] = [10 ** random.uniform(-9, -3), random.pick([1, 1, 1, -1])];
      series.push(random.pick(series).map((value) => sign * value + noise * random.normal()));
    }
    return pearson(random.shuffle(series));
  },
  sectors: (random, n) => {
    const [count, within] = [random.integer(2, 4), random.pick([0.6, 0.9, 0.999999, 1])];
    const across = random.uniform(0, 0.5);
    return symmetric(n, (i, j) => (i % count === j % count ? within : across));
  },
};

function marketAndGroup(random, kind, [fewest, most]) {
  const n = random.integer(fewest, most);
  const order = random.shuffle(times(n));
  const size = random.integer(2, n - 1);
  return { n, matrix: MARKETS[kind](random, n), group: order.slice(0, size), rest: order.slice(size) };
}

/** Every range holds 0, and a border of zeros is valid, so there is an answer. */
async function expectAnswer(random, kind, sizes) {
  const { n, matrix, group, rest } = marketAndGroup(random, kind, sizes);
  const lowest = -1 / (group.length - 1);
  const level = random.pick([1, 0.999999, 0.999, lowest, lowest + 1e-6]);
  const width = random.uniform(0.05, 0.6);
  const [minimum, maximum] = random.pick([
    [-1, width],
    [-width, width],
    [0, 1],
    [-1, 1],
  ]);
  const weight = random.pick([
    () => 1,
    () => random.uniform(1, 5),
    () => 1e4 ** random.uniform(),
    () => random.pick([0, 1, 3]),
  ]);
  const keep = random.pick(['outsideGroup', 'outsideGroup', 'none']);
  const { assetsCorrelationMatrix: result, solver } = await call('/adjust', {
    assetsCorrelationMatrix: matrix,
    targets: [{ assetsGroup: positions(group), correlation: level }],
    limits: [{ assetsGroup: positions(group), otherGroup: positions(rest), minimum, maximum }],
    confidenceWeights: symmetric(n, weight),
    keep,
  });
  expectValid(result);
  expectKept(
    result,
    symmetric(n, () => level),
    (i, j) => group.includes(i) && group.includes(j),
  );
  if (keep !== 'none') expectKept(result, matrix, (i, j) => rest.includes(i) && rest.includes(j));
  const border = group.flatMap((i) => rest.map((j) => result[i][j]));
  expect(border.filter((value) => value < minimum || value > maximum)).toEqual([]);
  return solver;
}

onEachBackEnd('at the edge of the possible', () => {
  test.each(Object.keys(MARKETS))('weights and limits get an answer on a baseline that is %s', (kind) =>
    forSeeds(8, (random) => expectAnswer(random, kind, [3, 12])),
  );

  test('so they do at 30 assets', () =>
    forSeeds(2, (random) => expectAnswer(random, 'near-duplicates', [30, 30])));

  test('neverRaise gets an answer among near-duplicates', () =>
    forSeeds(100, async (random) => {
      const { matrix, group } = marketAndGroup(random, 'near-duplicates', [3, 10]);
      const request = { assetsCorrelationMatrix: matrix, assetsGroup: positions(group), neverRaise: true };
      const lower = (await call('/bounds', request)).assetsCorrelationMatrixLowerBounds;
      expectValid(lower);
      expect(lower.every((row, i) => row.every((value, j) => value <= matrix[i][j]))).toBe(true);
    }));

  // The mean correlation between two groups is at most the product of the volatilities of their means.
  test.each([0.5, 0.999999, 1])(
    'a limit is met just inside its closed form, and refused just outside: %f',
    async (level) => {
      const most = Math.sqrt(((1 + 3 * level) / 4) * ((1 + 5 * 0.3) / 6));
      const withMinimum = (minimum) => ({
        assetsCorrelationMatrix: symmetric(10, () => 0.3),
        targets: [{ assetsGroup: [1, 2, 3, 4], correlation: level }],
        limits: [{ assetsGroup: [1, 2, 3, 4], otherGroup: [5, 6, 7, 8, 9, 10], minimum }],
        confidenceWeights: symmetric(10, (i, j) => 1 + ((i * j) % 7) ** 3),
      });
      expectValid((await call('/adjust', withMinimum(most - 1e-7))).assetsCorrelationMatrix);
      expect((await attempt('/adjust', withMinimum(most + 1e-7))).code).toBe('infeasible');
    },
  );
});
