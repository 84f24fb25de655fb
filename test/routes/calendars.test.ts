/** Today's sample and the past must agree about how long a period is, and about who was there. */
import { expect, test } from 'vitest';
import { expectClose } from '../support/algebra.ts';
import { attempt, call, warningCodes } from '../support/call.ts';
import { randomReturns, seeded } from '../support/markets.ts';

const prices = randomReturns(seeded(4), 3, 201).map((returns) => {
  let price = 100;
  return returns.map((change) => (price *= 1 + change));
});
const withGaps = (isMissing) =>
  prices.with(
    2,
    prices[2].map((price, t) => (isMissing(t) ? null : price)),
  );

test('an estimator that uses the shared dates makes the past use them too', async () => {
  const book = { assetsPrices: withGaps((t) => t % 5 > 0), periodsPerYear: 52, assetsWeights: [1, 1, 1] };
  const { baseline } = await call('/stress/var', { ...book, missing: 'complete' });
  const scenarios = [{ method: 'historical', volatilities: 'then' }];
  const answer = await call('/stress/var', { ...book, estimator: 'ledoitWolf', scenarios });
  expectClose(answer.scenarios[0].valueAtRisk, baseline.valueAtRisk, 1e-14);
});

test('an asset without returns in the sample stands in the way only if it is held', async () => {
  const market = { assetsPrices: withGaps((t) => t > 100), periodsPerYear: 252, sample: { last: 50 } };
  const answer = await call('/stress/var', { ...market, assetsWeights: [1, 2, 0] });
  const without = await call('/stress/var', {
    ...market,
    assetsPrices: prices.slice(0, 2),
    assetsWeights: [1, 2],
  });
  expectClose(answer.baseline.valueAtRisk, without.baseline.valueAtRisk, 1e-14);
  expect(warningCodes(answer)).toContain('no-returns');
  expect((await attempt('/stress/var', { ...market, assetsWeights: [1, 2, 1] })).errors[0].pointer).toBe(
    '/sample',
  );
});
