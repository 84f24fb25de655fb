/** Large markets with a few distinct values, in whose sums rounding does not average out. */
import { beforeAll, describe, expect, test } from 'vitest';
import { PairSet } from '../../src/engine/correlation/pair-set.ts';
import { useBackEnd } from '../../src/engine/linalg/kernels.ts';
import { Matrix } from '../../src/engine/linalg/matrix.ts';
import { solveByDualNewton } from '../../src/engine/nearest/newton/solver.ts';
import { Search } from '../../src/engine/solvers/search.ts';
import { expectClose } from '../support/algebra.ts';
import { call } from '../support/call.ts';
import { lapack } from '../support/environment.ts';
import { seeded, symmetric, times } from '../support/markets.ts';

const ASSETS = 800;

function sectorMarket(seed, highest) {
  const random = seeded(seed);
  const across = symmetric(4, () => Math.round(random.uniform(0.3, highest) * 100) / 100);
  return symmetric(ASSETS, (i, j) => (i % 4 === j % 4 ? 0.65 : across[i % 4][j % 4]));
}

describe.skipIf(!lapack)('a market of four sectors', () => {
  beforeAll(() => useBackEnd(lapack));

  test.each([1, 9, 10])('is repaired in a few steps, alike for all members of a sector: %i', async (seed) => {
    const market = sectorMarket(seed, 0.9);
    const problem = {
      wanted: Matrix.fromRows(market),
      fixed: new PairSet(ASSETS),
      floor: 1e-8,
      relativeGap: 0,
    };
    const newton = solveByDualNewton(new Search(problem, []));
    expect(newton.report.iterations).toBeLessThan(6);

    const answer = await call('/correlation/matrix/nearest', { assetsCorrelationMatrix: market });
    expectClose(answer.assetsCorrelationMatrix[0], [...newton.matrix.row(0)], 1e-8);
    expectClose(answer.diagnostics.result.minEigenvalue, 1e-8, 1e-10);
    const [first] = answer.assetsCorrelationMatrix;
    expectClose(first.slice(4, 8), first.slice(-4), 1e-10);
  });

  test.each([1, 2, 3])('has risk parity all the way to its upper bounds: %i', async (seed) => {
    const { points } = await call('/stress/sensitivity', {
      assetsCorrelationMatrix: sectorMarket(seed, 0.4),
      assetsVolatilities: times(ASSETS, () => 0.2),
      portfolio: 'riskParity',
      from: 'baseline',
    });
    for (const { valueAtRisk, valueAtRiskContributions } of points)
      expectClose(
        valueAtRiskContributions,
        times(ASSETS, () => valueAtRisk / ASSETS),
        1e-14,
      );
  });
});
