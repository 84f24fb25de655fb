/** Public data, read from CORPUS_DIR through /import. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { distance, expectClose, expectKept, expectValid, hasCholesky, variance } from '../support/algebra.ts';
import { call, onEachBackEnd } from '../support/call.ts';
import { corpus } from '../support/environment.ts';
import { factorMarket, positions, times } from '../support/markets.ts';

const read = (file) => readFileSync(join(corpus, file));
const published = corpus ? Object.entries(JSON.parse(read('expected.json').toString())) : [];
const NEAREST = '/correlation/matrix/nearest';

/** The distances are published to nine decimals. The largest matrix is the benchmark's. */
const small = published.filter(([, { assets }]) => assets <= 100);

describe.skipIf(!corpus)('public data', () => {
  onEachBackEnd('repairs', () => {
    test.for(small)('%s', async ([file, figures]) => {
      const { market } = await call('/import', read(file));
      const sent = market.assetsCorrelationMatrix;
      const exact = await call(NEAREST, { ...market, minEigenvalue: 0 });
      expect(sent).toHaveLength(figures.assets);
      expectClose(exact.diagnostics.input.minEigenvalue, figures.minEigenvalue, 1e-9);
      expectClose(distance(exact.assetsCorrelationMatrix, sent), figures.nearestDistance, 1e-9);
      expectValid(exact.assetsCorrelationMatrix);
      expect(hasCholesky((await call(NEAREST, market)).assetsCorrelationMatrix)).toBe(true);
    });

    test.for(small.filter(([, figures]) => figures.fixedBlocks))(
      '%s with fixed blocks',
      async ([file, figures]) => {
        const { market } = await call('/import', read(file));
        const sent = market.assetsCorrelationMatrix;
        const blocks = figures.fixedBlocks.map(([first, last]) =>
          times(last - first + 1, (at) => first + at),
        );
        const fixed = blocks.map((assetsGroup) => ({ assetsGroup }));
        const { assetsCorrelationMatrix: result } = await call(NEAREST, {
          ...market,
          fixed,
          minEigenvalue: 0,
        });
        expectValid(result);
        expectKept(result, sent, (i, j) =>
          blocks.some((block) => block.includes(i + 1) && block.includes(j + 1)),
        );
        expectClose(distance(result, sent), figures.nearestDistanceWithFixedBlocks, 1e-9);
      },
    );

    test('twenty stocks go from prices to bounds for the banks and a stressed value at risk', async () => {
      const market = { ...(await call('/import', read('stock_prices.csv'))).market, periodsPerYear: 252 };
      const [goog, aapl, bac, jpm] = ['GOOG', 'AAPL', 'BAC', 'JPM'].map((name) =>
        market.assetsNames.indexOf(name),
      );
      const estimate = await call('/correlation/matrix', market);
      const { assetsCorrelationMatrix: today, assetsVolatilities } = estimate;
      expectClose(
        [
          today[goog][aapl],
          today[bac][jpm],
          estimate.diagnostics.result.minEigenvalue,
          assetsVolatilities[aapl],
        ],
        [0.4549122003, 0.7186091752, 0.2266598691, 0.4555621858],
        1e-10,
      );

      // Apple really lost half of its price on 29 September 2000, which looks like a split.
      expect(estimate.warnings.map(({ code }) => code)).toEqual(['suspect-price', 'missing-values']);
      expect(estimate.warnings[0].assets).toContain(aapl + 1);

      const assetsGroup = ['BAC', 'JPM'];
      const upper = (await call('/bounds', { ...market, assetsGroup })).assetsCorrelationMatrixUpperBounds;
      expectValid(upper);
      expect(upper[bac][jpm]).toBeGreaterThan(0.99);
      const { scenarios } = await call('/stress/var', {
        ...market,
        assetsWeights: times(20, () => 0.05),
        scenarios: [{ method: 'worstCase', assetsGroup }],
      });
      const exposures = assetsVolatilities.map((volatility) => 0.05 * volatility);
      expectClose(
        scenarios[0].valueAtRisk,
        1.6448536269514722 * Math.sqrt(variance(upper, exposures) / 252),
        1e-14,
      );
    });
  });
});

onEachBackEnd('at size', (backEnd) => {
  const n = backEnd === 'lapack' ? 1000 : 150;
  test(`bounds for 50 of ${n} assets are valid, and keep the rest`, async () => {
    const matrix = factorMarket(n);
    const group = times(50, (at) => 3 * at);
    const answer = await call('/bounds', { assetsCorrelationMatrix: matrix, assetsGroup: positions(group) });
    const isMember = times(n, (i) => group.includes(i));
    for (const bounds of [
      answer.assetsCorrelationMatrixLowerBounds,
      answer.assetsCorrelationMatrixUpperBounds,
    ]) {
      expectValid(bounds);
      expectKept(bounds, matrix, (i, j) => !isMember[i] || !isMember[j]);
    }
  });
});
