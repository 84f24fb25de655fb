/** Named groups, several portfolios, and results as covariances. */
import { expect, test } from 'vitest';
import * as samples from '../../routes/samples.ts';
import { expectClose, expectKept } from '../support/algebra.ts';
import { attempt, call, warningCodes } from '../support/call.ts';
import { symmetric } from '../support/markets.ts';
import { serverForTest } from '../support/server-for-test.ts';

const { assetsWeights, ...unweighted } = samples.portfolio;
const groups = { Risky: samples.riskyAssets, Safe: ['Bonds', 'Gold'], Lone: ['Gold'] };
const market = { ...samples.market, groups };

test.each([
  ['/bounds', (assetsGroup) => ({ assetsGroup })],
  ['/shrinkage', (assetsGroup) => ({ assetsGroup, targetBounds: 'upper', shrinkageFactor: 0.5 })],
  ['/finger', (assetsGroup) => ({ assetsGroup, theta: 0.3 })],
  ['/adjust', (otherGroup) => ({ targets: [{ assetsGroup: ['Gold'], otherGroup, shift: 0.1 }] })],
  ['/correlation/matrix/nearest', (assetsGroup) => ({ limits: [{ assetsGroup, maximum: 0.3 }] })],
  [
    '/stress/var',
    (assetsGroup) => ({ ...samples.portfolio, scenarios: [{ method: 'worstCase', assetsGroup }] }),
  ],
  ['/stress/sensitivity', (assetsGroup) => ({ ...samples.portfolio, assetsGroup })],
  ['/stress/reverse', (assetsGroup) => ({ ...samples.portfolio, assetsGroup, valueAtRiskLimit: 37_000 })],
])('%s takes a name, and "all", for a list', async (path, fieldsFor) => {
  for (const [name, list] of [
    ['Risky', samples.riskyAssets],
    ['all', samples.assetsNames],
  ])
    expect(await call(path, { ...market, ...fieldsFor(name) })).toEqual(
      await call(path, { ...market, ...fieldsFor(list) }),
    );
});

test.each([
  ['/adjust', 'targets', { towardOne: 0.5 }, {}],
  ['/correlation/matrix/nearest', 'limits', { maximum: 0.2 }, {}],
  ['/correlation/matrix/nearest', 'fixed', {}, { minEigenvalue: 0.28 }],
])('%s takes eachGroup in %s, and passes over a group of one', async (path, field, values, more) => {
  const answerTo = (blocks) =>
    call(path, { ...market, ...more, [field]: blocks.map((block) => ({ ...block, ...values })) });
  expect(await answerTo([{ eachGroup: true }])).toEqual(
    await answerTo([{ assetsGroup: 'Risky' }, { assetsGroup: 'Safe' }]),
  );
  expect(await answerTo([{ eachGroup: ['Safe', 'Lone'] }])).toEqual(
    await answerTo([{ assetsGroup: 'Safe' }]),
  );
});

test('a group may have any name', async () => {
  const request = { ...samples.market, groups: JSON.parse('{"__proto__": [1, 2]}') };
  await call('/bounds', { ...request, assetsGroup: '__proto__' });
  expect((await attempt('/bounds', { ...request, assetsGroup: 'constructor' })).detail).toContain(
    'no group named',
  );
});

test.each([
  [{ assetsGroup: 'Risk' }, {}, '/targets/0/assetsGroup', /closest is "Risky"/],
  [{ assetsGroup: 'Safe', otherGroup: 'Credit' }, {}, '/targets/0/otherGroup', /in a list: \["Credit"\]/],
  [{ assetsGroup: ['Safe', 'Credit'] }, {}, '/targets/0/assetsGroup/0', /is a group, not an asset/],
  [{ eachGroup: true }, { groups: undefined }, '/targets/0/eachGroup', /Needs groups/],
  [{ eachGroup: ['Lone'] }, {}, '/targets/0/eachGroup', /no pair/],
  [{ eachGroup: true, assetsGroup: 'all' }, {}, '/targets/0/eachGroup', /not both/],
  [{}, {}, '/targets/0/assetsGroup', /Is required/],
  [{ eachGroup: true }, { groups: { Odd: ['Golf'] } }, '/groups/Odd/0', /closest is "Gold"/],
  [{ eachGroup: true }, { groups: { all: [1, 2] } }, '/groups/all', /another name/],
])('a wrong group is refused at its place: %j %j', async (pairs, more, pointer, message) => {
  const { status, errors } = await attempt('/adjust', {
    ...market,
    ...more,
    targets: [{ ...pairs, shift: 0.1 }],
  });
  expect([status, errors[0]]).toEqual([400, { pointer, message: expect.stringMatching(message) }]);
});

test('with closest, a target gives way to a limit, and with allOthers to the kept pairs', async () => {
  const request = {
    ...market,
    ifImpossible: 'closest',
    targets: [{ assetsGroup: 'Safe', correlation: 0.99 }],
  };
  const limited = await call('/adjust', { ...request, limits: [{ assetsGroup: 'Safe', maximum: 0.6 }] });
  expect([limited.assetsCorrelationMatrix[0][4], warningCodes(limited)]).toEqual([0.6, ['targets-eased']]);

  const kept = (await call('/adjust', { ...request, keep: 'allOthers' })).assetsCorrelationMatrix;
  const bounds = await call('/bounds', { ...market, assetsGroup: 'Safe' });
  expectClose(kept, bounds.assetsCorrelationMatrixUpperBounds, 1e-7);
  expectKept(kept, samples.correlations, (i, j) => Math.abs(i - j) !== 4);
});

test('with closest, a target of weight 0 gives way alone, and only as far as it must', async () => {
  const { assetsCorrelationMatrix: result } = await call('/adjust', {
    assetsCorrelationMatrix: symmetric(3, () => 0.3),
    confidenceWeights: symmetric(3, (i) => i - 1),
    targets: [{ assetsGroup: 'all', correlation: -0.6 }],
    ifImpossible: 'closest',
  });
  expectClose([result[0][1], result[0][2], result[1][2]], [2 * 0.6 ** 2 - 1, -0.6, -0.6], 1e-4);
});

test.each([
  ['/stress/var', {}],
  ['/stress/pairs', {}],
  ['/stress/sensitivity', {}],
  ['/stress/reverse', { valueAtRiskLimit: 45_000 }],
])('%s answers for the sum of the portfolios', async (path, more) => {
  const answer = await call(path, { ...unweighted, portfolios: samples.desks, ...more });
  expect({ ...answer, portfolios: undefined }).toEqual(
    await call(path, { ...unweighted, assetsWeights, ...more }),
  );
});

test("a desk takes the scenario's volatilities, and its figures are those that it has alone", async () => {
  const scenarios = [{ method: 'nearest', targets: samples.crash, volatilityMultiplier: 2 }];
  const { portfolios } = await call('/stress/var', { ...unweighted, portfolios: samples.desks, scenarios });
  const alone = await call('/stress/var', {
    ...unweighted,
    assetsWeights: samples.desks[1].assetsWeights,
    scenarios,
  });
  for (const field of ['valueAtRisk', 'valueAtRiskChange', 'valueAtRiskContributions'])
    expectClose(portfolios[1].scenarios[0][field], alone.scenarios[0][field], 1e-8);
});

test.each([
  [{ portfolios: samples.desks, assetsWeights }, '/portfolios'],
  [{ portfolios: [samples.desks[0], samples.desks[0]] }, '/portfolios/1/name'],
  [{ portfolios: [{ name: 'Short', assetsWeights: [1] }] }, '/portfolios/0/assetsWeights'],
  [{}, '/assetsWeights'],
])('a wrong book is refused at its place: %#', async (book, pointer) => {
  expect((await attempt('/stress/var', { ...unweighted, ...book })).errors[0].pointer).toBe(pointer);
});

test('a covariance comes back in its own unit, with its variances and kept entries bit for bit', async () => {
  const daily = samples.correlations.map((row, i) =>
    row.map(
      (value, j) => (value * (unweighted.assetsVolatilities[i] * unweighted.assetsVolatilities[j])) / 252,
    ),
  );
  const { assetsCovarianceMatrix: result } = await call('/adjust', {
    assetsCovarianceMatrix: daily,
    covariancePeriodsPerYear: 252,
    targets: [{ assetsGroup: [1, 4], correlation: 0.95 }],
    includeCovariance: true,
  });
  expectKept(result, daily, (i, j) => i === j || ![i, j].some((asset) => asset === 0 || asset === 3));
  expectClose(result[0][3], (0.95 * 0.06 * 0.16) / 252, 1e-19);
  const refused = await attempt('/adjust', { ...market, targets: samples.crash, includeCovariance: true });
  expect(refused.errors[0].pointer).toBe('/assetsVolatilities');
});

test('CSV gives the covariances when they are asked for, and a first column for the portfolios', async () => {
  const server = await serverForTest();
  const rowsOf = async (path, request) =>
    (await server.post(path, request, { headers: { accept: 'text/csv' } })).text
      .trim()
      .split(/\r?\n/)
      .map((line) => line.split(','));
  const covariances = await rowsOf('/correlation/matrix/nearest', {
    assetsCovarianceMatrix: samples.covariances,
    includeCovariance: true,
  });
  expect(covariances.slice(1).map((row) => row.slice(1).map(Number))).toEqual(samples.covariances);
  const risks = await rowsOf('/stress/var', { ...unweighted, portfolios: samples.desks });
  expect(risks.map((row) => row.slice(0, 2).join())).toEqual([
    'portfolio,name',
    'total,baseline',
    'Rates,baseline',
    'Macro,baseline',
  ]);
});
