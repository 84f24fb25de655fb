/** Cures that change the whole history, and what the standard study makes of awkward ones. */
import jsonPatch from 'fast-json-patch';
import { expect, test } from 'vitest';
import { expectClose } from '../support/algebra.ts';
import { attempt, call, warningCodes } from '../support/call.ts';
import { randomReturns, seeded, times } from '../support/markets.ts';
import { pricesOf, weekday } from '../support/prices.ts';

const VAR = '/stress/var';
const patched = (request, { patch }) => jsonPatch.applyPatch(structuredClone(request), patch).newDocument;
const withCode = ({ warnings }, code) => warnings.filter((each) => each.code === code);

function book(seed, days) {
  const assetsPrices = randomReturns(seeded(seed), 3, days).map(pricesOf);
  return { assetsPrices, dates: times(days + 1, weekday), assetsWeights: [2, 1, -1] };
}

test('every cure of a stale price is answered, and ends the caution in every scenario', async () => {
  const spoilers = [
    (t) => t - (t % 5),
    (t) => t - (t % 20),
    (t) => Math.max(t, 150),
    (t) => Math.min(t, 280),
    (t) => (t > 20 && t < 50 ? 20 : t),
  ];
  const studies = [
    { scenarios: 'standard' },
    { scenarios: [{ method: 'historical', from: '2024-02', to: '2024-02' }], sample: { last: 100 } },
    { scenarios: [{ method: 'worstWindow', length: 60 }], missing: 'complete' },
  ];
  const clean = book(3, 320);
  let cured = 0;
  for (const [at, first] of spoilers.entries())
    for (const second of [(t) => t, ...spoilers.slice(at + 1)])
      for (const study of studies) {
        const assetsPrices = [first, second, (t) => t].map((from, i) =>
          times(321, (t) => clean.assetsPrices[i][from(t)]),
        );
        const request = { ...clean, assetsPrices, ...study };
        for (const { cures = [] } of withCode(await call(VAR, request), 'stale-prices'))
          for (const cure of cures) {
            expect(warningCodes(await call(VAR, patched(request, cure)))).not.toContain('stale-prices');
            cured++;
          }
      }
  expect(cured).toBeGreaterThan(25);
});

test('a price that is stale throughout is one caution, not one for each scenario', async () => {
  const request = { ...book(4, 400), scenarios: 'standard' };
  request.assetsPrices[0] = request.assetsPrices[0].map((_, t, all) => all[t - (t % 5)]);
  expect(withCode(await call(VAR, request), 'stale-prices')).toHaveLength(1);
});

test('shrinking is offered only where it ends the message', async () => {
  const offered = [];
  for (let seed = 0; seed < 20; seed++) {
    const assetsReturns = randomReturns(seeded(seed), 4, 3 + (seed % 2));
    if (seed % 4 === 1) assetsReturns[2][0] = assetsReturns[3][1] = null;
    const request = { assetsReturns, periodsPerYear: 252, assetsWeights: [1, 1, 0, 0], repair: true };
    const [{ cures: [cure] = [] }] = withCode(await call(VAR, request), 'few-observations');
    offered.push(!!cure);
    if (cure) expect(warningCodes(await call(VAR, patched(request, cure)))).not.toContain('few-observations');
  }
  expect(new Set(offered).size).toBe(2);
});

test('months of missing rows are named, and the cure measures from after them', async () => {
  const clean = book(5, 500);
  const isKept = (_, t) => t < 100 || t >= 250;
  const assetsPrices = clean.assetsPrices.map((each) => each.filter(isKept));
  const request = { ...clean, assetsPrices, dates: clean.dates.filter(isKept) };
  const [{ level, message, cures }] = withCode(await call(VAR, request), 'doubtful-dates');
  expect(level).toBe('caution');
  expect(message).toContain(`between ${weekday(99)} and ${weekday(250)}`);
  const [after, right] = [patched(request, cures[0]), { ...clean, sample: { last: 250 } }];
  expectClose(
    (await call(VAR, after)).baseline.valueAtRisk,
    (await call(VAR, right)).baseline.valueAtRisk,
    1e-12,
  );
});

test('a suspension that makes every asset skip months is named, under any estimator of shared dates', async () => {
  const request = book(5, 500);
  request.assetsPrices[1] = request.assetsPrices[1].map((price, t) => (t > 300 && t < 480 ? null : price));
  expect(withCode(await call(VAR, request), 'doubtful-dates')).toEqual([]);
  for (const shared of [{ estimator: 'ewma' }, { missing: 'complete' }]) {
    const asked = { ...request, ...shared };
    const [{ assets, cures }] = withCode(await call(VAR, asked), 'doubtful-dates');
    expect([assets, cures.length]).toEqual([[2], 2]);
    for (const cure of cures)
      expect(withCode(await call(VAR, patched(asked, cure)), 'doubtful-dates')).toEqual([]);
  }
});

test('on a monthly history the standard plausible worst is not the noise of six returns', async () => {
  const dates = times(241, (t) => new Date(Date.UTC(2001, t + 1, 0)).toISOString().slice(0, 10));
  const request = { ...book(6, 240), dates };
  const standard = await call(VAR, { ...request, scenarios: 'standard' });
  const typed = await attempt(VAR, { ...request, scenarios: [{ method: 'plausible' }] });
  // These correlations never change, so all of the typical change is noise, which falls with the root of the length.
  expect(standard.scenarios[0].details.length).toBe(20);
  expect(typed.scenarios[0].details.typicalChange).toBeGreaterThan(
    1.5 * standard.scenarios[0].details.typicalChange,
  );
  expect(withCode(typed, 'few-observations')).toMatchObject([{ level: 'caution' }]);
  expect(withCode(standard, 'few-observations')).toEqual([]);
  expect(withCode(standard, 'crisis-omitted')[0].message).toContain(
    '"Financial crisis, 2008–09" and "Covid, 2020"',
  );
});
