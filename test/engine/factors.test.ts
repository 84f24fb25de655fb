import { expect, test } from 'vitest';
import { expectValid } from '../support/algebra.ts';
import { attempt, call, onEachBackEnd } from '../support/call.ts';
import { inner, seeded, symmetric, table, times, total } from '../support/markets.ts';
import { forSeeds } from '../support/properties.ts';

const NEAREST = '/correlation/matrix/nearest';

async function fitted(assetsCorrelationMatrix, factors, more = {}) {
  const answer = await call(NEAREST, { assetsCorrelationMatrix, factors, ...more });
  const { assetsCorrelationMatrix: matrix, factorLoadings: loadings } = answer;
  expectValid(matrix);
  expect(loadings.map(({ length }) => length)).toEqual(matrix.map(() => factors));
  matrix.forEach((row, i) =>
    row.slice(0, i).forEach((value, j) => expect(value).toBeCloseTo(inner(loadings[i], loadings[j]), 13)),
  );
  return { ...answer, matrix, loadings };
}

onEachBackEnd('the nearest matrix with factors', () => {
  test('finds the factors of a matrix that has them, strongest first', async () => {
    const random = seeded(1);
    // The second factor takes each value with both signs where the first is the same, so the two are orthogonal.
    const known = times(10, () => [random.uniform(0.4, 0.8), random.uniform(0.1, 0.5)]).flatMap(([a, b]) => [
      [a, b],
      [a, -b],
    ]);
    const { loadings, departure, warnings } = await fitted(
      symmetric(20, (i, j) => inner(known[i], known[j])),
      2,
    );
    expect([departure.frobenius, warnings]).toEqual([expect.closeTo(0, 8), []]);
    const sign = Math.sign(loadings[0][1]);
    expect(loadings).toEqual(known.map(([a, b]) => [expect.closeTo(a, 8), expect.closeTo(sign * b, 8)]));
  });

  test('leaves no row that could move and come nearer', () =>
    forSeeds(25, async (random) => {
      const [n, floor] = [random.integer(6, 14), random.pick([0, 0.1])];
      const wanted = symmetric(n, () => random.uniform(-0.6, 1));
      const k = random.integer(1, 3);
      const { matrix, loadings, diagnostics } = await fitted(wanted, k, { minEigenvalue: floor });
      expect(diagnostics.result.minEigenvalue).toBeGreaterThan(floor - 1e-12);
      const pulls = table(n, k, (i, f) =>
        total(times(n, (j) => (wanted[i][j] - matrix[i][j]) * loadings[j][f])),
      );
      loadings.forEach((row, i) => {
        // A row of full length may be pulled straight outward, and any other not at all.
        const room = 1 - floor - inner(row, row);
        const outward = room < 1e-8 ? Math.max(0, inner(pulls[i], row) / (1 - floor)) : 0;
        expect(room).toBeGreaterThan(-1e-14);
        pulls[i].forEach((pull, f) => expect(pull).toBeCloseTo(outward * row[f], 7));
      });
    }));

  test.each([
    ['no correlation', symmetric(4, () => 0), 2, 0],
    ['one asset', [[1]], 1, 0],
    ['as many factors as assets', symmetric(3, () => -0.4), 3, 0],
    ['assets that move as one', symmetric(4, () => 1), 2, 0],
    ['entries past 1', symmetric(2, () => 1.5), 1, Math.SQRT1_2],
  ])('takes %s', async (_, wanted, k, distance) => {
    expect((await fitted(wanted, k)).departure.frobenius).toBeCloseTo(distance, 6);
  });
});

test('more factors than assets are refused', async () => {
  const { errors } = await attempt(NEAREST, { assetsCorrelationMatrix: symmetric(3, () => 0), factors: 4 });
  expect(errors).toEqual([{ pointer: '/factors', message: expect.stringContaining('at most 3') }]);
});
