import { describe, expect, test } from 'vitest';
import { expectClose, expectValid, withPair } from '../support/algebra.ts';
import { attempt, call, warningCodes } from '../support/call.ts';
import { factorMarket, symmetric } from '../support/markets.ts';

const assetsNames = ['Gilts', 'Equity', 'Gold'];
const matrix = [
  [1, -0.2, 0.25],
  [-0.2, 1, 0.1],
  [0.25, 0.1, 1],
];
const invalid = symmetric(3, (i, j) => (i + j === 3 ? -0.9 : 0.9));
const returns = [
  [0.01, -0.02, 0.03, 0.005],
  [0.02, 0.01, -0.01, 0],
  [-0.01, 0.02, 0.015, 0.03],
];
const valid = { assetsNames, assetsCorrelationMatrix: matrix, assetsGroup: [1, 2] };
const MATRIX = '/assetsCorrelationMatrix';
const asMatrix = (assetsCorrelationMatrix) => ({ assetsCorrelationMatrix });
const asReturns = (assetsReturns) => ({ assetsCorrelationMatrix: undefined, assetsReturns });
const scaled = (factor) => matrix.map((row) => row.map((value) => value * factor));

test.each([
  ['a flat list', asMatrix([1, 0.2, 1]), 400, `${MATRIX}/0`, /list of numbers, not 1/],
  ['a table that is not square', asMatrix(returns), 400, MATRIX, /square.*3 rows of 4.*assetsReturns/],
  ['a ragged row', asMatrix(matrix.with(1, [-0.2, 1])), 400, `${MATRIX}/1`, /Has 2 values/],
  ['a quoted number', asMatrix(withPair(matrix, 0, 2, '0.25')), 400, `${MATRIX}/0/2`, /not the text "0.25"/],
  ['a pair left empty', asMatrix(withPair(matrix, 0, 2, null)), 400, `${MATRIX}/0/2`, /Gilts\/Gold is null/],
  ['asymmetry', asMatrix(matrix.with(2, [0.3, 0.1, 1])), 422, `${MATRIX}/0/2`, /Gilts\/Gold is 0.25 .* 0.3/],
  ['percentages', asMatrix(scaled(100)), 422, `${MATRIX}/0/0`, /divide them by 100/],
  ['covariances', asMatrix(scaled(0.04)), 422, `${MATRIX}/0/0`, /assetsCovarianceMatrix/],
  ['an invalid matrix', asMatrix(invalid), 422, MATRIX, /Equity\/Gold must lie between 0.62 and 1.*repair/],
  ['an index from 0', { assetsGroup: [0, 1] }, 400, '/assetsGroup/0', /count from 1/],
  ['an index past the end', { assetsGroup: [1, 4] }, 400, '/assetsGroup/1', /from 1 to 3/],
  ['a repeated asset', { assetsGroup: [3, 'Gold'] }, 400, '/assetsGroup/1', /Gold is repeated/],
  ['an unknown asset', { assetsGroup: ['Gilts', 'Gould'] }, 400, '/assetsGroup/1', /closest is "Gold"/],
  ['a group of one', { assetsGroup: [1] }, 400, '/assetsGroup', /at least 2/],
  ['a repeated name', { assetsNames: ['A', 'B', 'A'] }, 400, '/assetsNames/2', /twice/],
  ['too few names', { assetsNames: ['A', 'B'] }, 400, '/assetsNames', /Names 2 assets, but .* has 3/],
  ['a wrong count', { assets: 4 }, 400, '/assets', /Says 4/],
  ['a misspelt field', { neverRise: true }, 400, '/neverRise', /closest is "neverRaise"/],
  ['no market', asMatrix(undefined), 400, '', /exactly one of/],
  ['two markets', { assetsReturns: returns }, 400, '/assetsReturns', /exactly one of/],
  [
    'a series of one return',
    asReturns(returns.with(1, [null, 1, null, null])),
    400,
    '/assetsReturns/1',
    /Equity has fewer than 2/,
  ],
  [
    'series that never overlap',
    asReturns([[0.01, 0.02, null, null], returns[1], [null, null, 0.01, 0.03]]),
    400,
    '/assetsReturns/0',
    /Gilts and Gold never overlap/,
  ],
  [
    'one row per date',
    asReturns(returns[0].map((_, t) => returns.map((series) => series[t]))),
    400,
    '/assetsNames',
    /one list per asset/,
  ],
  [
    'a price of zero',
    { ...asMatrix(undefined), assetsPrices: returns.map((_, i) => [3, 2 - i, 4, 5]) },
    400,
    '/assetsPrices/2/1',
    /Gold/,
  ],
])('%s is refused with the place and the cause', async (_, change, status, pointer, cause) => {
  const problem = await attempt('/bounds', { ...valid, ...change });
  expect([problem.status, problem.errors?.[0].pointer]).toEqual([status, pointer]);
  expect(problem.detail).toMatch(cause);
});

test('a misspelt "targets" is refused at any depth, and never gives an unstressed answer', async () => {
  const target = [{ assetsGroup: [1, 2], correlation: 0.9 }];
  const direct = await attempt('/adjust', { ...asMatrix(matrix), target });
  expect(direct.detail).toMatch(/^\/target: .*closest is "targets"/);
  const nested = await attempt('/stress/var', {
    ...asMatrix(matrix),
    assetsVolatilities: [1, 1, 1],
    assetsWeights: [1, 1, 1],
    scenarios: [{ method: 'finger', target }],
  });
  expect(nested.detail).toMatch(/^\/scenarios\/0\/target: .*closest is "targets"/);
});

test("another method's option is named as such", async () => {
  const request = {
    ...asMatrix(matrix),
    targets: [{ assetsGroup: [1, 2], shift: 0 }],
    method: 'angles',
    decimals: 2,
  };
  expect((await attempt('/adjust', request)).detail).toMatch(
    /option of the method "nearest", not of "angles"/,
  );
});

test('prices sent as returns get a warning, and impossible covariances are not called percentages', async () => {
  const prices = await call('/correlation/matrix', {
    assetsReturns: [
      [100, 101, 103, 102],
      [50, 51, 49, 52],
    ],
  });
  expect(warningCodes(prices)).toEqual(['returns-look-like-prices']);
  const { detail } = await attempt('/correlation/matrix', {
    assetsCovarianceMatrix: symmetric(2, () => 2.5),
  });
  expect(detail).toMatch(/not a covariance matrix(?!.*percent)/);
});

test('the bound that a refusal names is itself taken', async () => {
  const targets = [
    { assetsGroup: [1, 2], correlation: 0.95 },
    { assetsGroup: [2, 3], correlation: 0.99 },
  ];
  const portfolio = { assetsVolatilities: [0.1, 0.2, 0.3], assetsWeights: [0.3, 0.3, 0.4] };
  for (const [path, options, field, bound] of [
    ['/adjust', { targets }, 'minEigenvalue', /lower it to (\S+)/],
    ['/stress/reverse', portfolio, 'valueAtRiskLimit', /(\S+) in the worst case/],
    [
      '/shrinkage',
      { targetBounds: 'upper', assetsGroup: [2, 3] },
      'averageCorrelation',
      /(\S+) at the target/,
    ],
  ]) {
    const request = { ...asMatrix(matrix), ...options };
    const { detail } = await attempt(path, { ...request, [field]: 0.999 });
    expect(
      (await attempt(path, { ...request, [field]: Number(bound.exec(detail)[1]) })).detail,
    ).toBeUndefined();
  }
});

test('limits that contradict each other are quoted as they were sent', async () => {
  const request = { ...asMatrix(invalid), limits: [{ assetsGroup: [1, 2, 3], maximum: -0.6 }] };
  const { detail, errors } = await attempt('/correlation/matrix/nearest', request);
  expect([errors[0].pointer, detail]).toEqual([
    '/limits',
    expect.stringMatching(/at -0\.6 .* would hold with .* at -0\.5/),
  ]);
});

test('risk from a history asks for periodsPerYear', async () => {
  const problem = await attempt('/stress/var', { assetsReturns: returns, assetsWeights: [1, 1, 1] });
  expect(problem.errors[0].pointer).toBe('/periodsPerYear');
});

test('a triangle is filled in, and rounding is tidied with a warning', async () => {
  const triangle = matrix.map((row, i) => row.map((value, j) => (j < i ? value : null)));
  expect((await call('/correlation/matrix', asMatrix(triangle))).assetsCorrelationMatrix).toEqual(matrix);
  const tidied = await call('/correlation/matrix', asMatrix(matrix.with(0, [0.9999995, -0.2000008, 0.25])));
  expectClose(tidied.assetsCorrelationMatrix[0], [1, -0.2000004, 0.25], 1e-16);
  expect(warningCodes(tidied)).toEqual(['rounding-tidied']);
});

test('targets set, shift and scale; a later one overrides; past 1 is clipped', async () => {
  const answer = await call('/adjust', {
    ...asMatrix(symmetric(4, () => 0.25)),
    targets: [
      { assetsGroup: [1, 2], correlation: -0.9 },
      { assetsGroup: [1, 2], shift: 0.25 },
      { assetsGroup: [1], otherGroup: [3, 4], scale: 0.5 },
      { assetsGroup: [3, 4], scale: 5 },
    ],
  });
  const [first, , third] = answer.assetsCorrelationMatrix;
  expect([first, third[3]]).toEqual([[1, 0.5, 0.125, 0.125], 1]);
  expect(warningCodes(answer)).toContain('target-clipped');
});

describe('validation', () => {
  const validate = (table) => call('/correlation/matrix/validation', { assetsNames, ...asMatrix(table) });

  test.each([
    [matrix, [], null],
    [invalid, ['not-positive-semi-definite'], [1, 2, 3]],
    [matrix.with(2, [0.3, 0.1, 1]), ['asymmetric'], [1, 3]],
    [withPair(matrix, 1, 1, 2), ['diagonal-not-one'], [2]],
    [withPair(matrix, 1, 2, 1.5), ['out-of-range'], [2, 3]],
  ])('answers 200 and names the assets: %#', async (table, codes, conflict) => {
    const answer = await validate(table);
    expect(answer.valid).toBe(codes.length === 0);
    expect(answer.problems.map(({ code }) => code)).toEqual(codes);
    expect(answer.conflict?.assets ?? null).toEqual(conflict);
  });

  test('has the closed-form diagnostics of equal correlations', async () => {
    const { eigenvalues, diagnostics } = await validate(symmetric(3, () => 0.5));
    expectClose([...eigenvalues, diagnostics.input.conditionNumber], [0.5, 0.5, 2, 4], 1e-14);
    expect(diagnostics.input).toMatchObject({ positiveDefinite: true, rank: 3, averageCorrelation: 0.5 });
    const singular = await validate(symmetric(3, () => 1));
    expect(singular.diagnostics.input).toMatchObject({ valid: true, rank: 1, conditionNumber: null });
  });
});

test('a repaired baseline leaves a pair hardly any room, and bounds say so', async () => {
  const answer = await call('/bounds', {
    assetsCorrelationMatrix: factorMarket(30, 0.5),
    repair: true,
    assetsGroup: [1, 2],
  });
  const [lower, upper] = [
    answer.assetsCorrelationMatrixLowerBounds,
    answer.assetsCorrelationMatrixUpperBounds,
  ];
  expect(upper[0][1] - lower[0][1]).toBeLessThan(1e-4);
  expect(warningCodes(answer)).toEqual(['baseline-repaired', 'little-room']);
});

const book = { assetsVolatilities: [0.1, 0.2, 0.3], assetsWeights: [1, 1, 1] };
test.each([
  ['/correlation/matrix', {}],
  ['/correlation/matrix/decomposition', {}],
  ['/bounds', { assetsGroup: [1, 2] }],
  ['/shrinkage', { targetEquicorrelationMatrix: 'zeroEquicorrelationMatrix', shrinkageFactor: 0.5 }],
  ['/finger', { assetsGroup: [1, 2], theta: 0.5 }],
  ['/adjust', { targets: [{ assetsGroup: [1, 2], correlation: 0.7 }] }],
  ['/stress/var', book],
  ['/stress/pairs', book],
  ['/stress/sensitivity', book],
  ['/stress/reverse', { ...book, valueAtRiskLimit: 0.05 }],
])('%s refuses an invalid baseline, and takes it with repair', async (path, options) => {
  const request = { ...asMatrix(invalid), ...options };
  expect(await attempt(path, request)).toMatchObject({
    code: 'invalid-matrix',
    conflict: { assets: [1, 2, 3] },
    diagnostics: { input: { valid: false, negativeEigenvalues: 1 } },
  });
  const answer = await call(path, { ...request, repair: true });
  expect(warningCodes(answer)).toContain('baseline-repaired');
  // By symmetry the nearest valid matrix has ±0.5 where this one has ±0.9, and eigenvalues 0, 1.5 and 1.5.
  expectClose(answer.diagnostics.input.maxEigenvalue, 1.5, 1e-7);
  if (answer.assetsCorrelationMatrix) expectValid(answer.assetsCorrelationMatrix);
});
