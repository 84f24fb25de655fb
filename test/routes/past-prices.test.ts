/** Scenarios from history on public prices, read from CORPUS_DIR. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { expectValid } from '../support/algebra.ts';
import { call } from '../support/call.ts';
import { corpus } from '../support/environment.ts';

test.skipIf(!corpus)('on real prices, the crisis of 2008 raises the risk of an even portfolio', async () => {
  const { market } = await call('/import', readFileSync(join(corpus, 'stock_prices.csv')));
  const answer = await call('/stress/var', {
    ...market,
    periodsPerYear: 252,
    sample: { last: 504 },
    assetsWeights: market.assetsNames.map(() => 0.05),
    scenarios: [{ method: 'historical', from: '2008-09', to: '2009-03' }],
  });
  const [{ details, valueAtRisk, assetsCorrelationMatrix }] = answer.scenarios;
  expect(details.proxied.map((position) => market.assetsNames[position - 1]).sort()).toEqual([
    'BABA',
    'FB',
    'GM',
  ]);
  expectValid(assetsCorrelationMatrix);
  expect(valueAtRisk).toBeGreaterThan(1.2 * answer.baseline.valueAtRisk);
});
