import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { expectClose, expectValid, lowestEigenvalue } from '../support/algebra.ts';
import { call, onEachBackEnd } from '../support/call.ts';
import { document } from '../support/contract.ts';
import { factorMarket, inner, symmetric, table, times, total } from '../support/markets.ts';
import { forMarkets } from '../support/properties.ts';
import { startServer } from '../support/server.ts';

const MATRIX = '/v1/assets/correlation/matrix';
const PARITY = '/v1/portfolio/optimization/equal-risk-contributions';
const equal = (n, level) => symmetric(n, () => level);

let server;
beforeAll(async () => void (server = await startServer()));
afterAll(() => server.stop());

test('the documented workflow runs on /v1 alone, and agrees with /stress/sensitivity', async () => {
  const post = async (path, request) => {
    const headers = { 'Content-Type': 'application/json', 'X-API-Key': 'ignored' };
    const body = JSON.stringify({ assets: 6, ...request });
    const response = await fetch(server.url + path, { method: 'POST', headers, body });
    expect(response.status, await response.clone().text()).toBe(200);
    return response.json();
  };
  const assetsVolatilities = [0.05, 0.08, 0.12, 0.16, 0.2, 0.25];
  const covarianceOf = (correlations) =>
    post('/v1/assets/covariance/matrix', { ...correlations, assetsVolatilities });
  const today = { assetsCorrelationMatrix: factorMarket(6) };
  const assetsGroup = [2, 5];

  const portfolio = await post(PARITY, await covarianceOf(today));
  const bounds = await post(`${MATRIX}/bounds`, { ...today, assetsGroup });
  const curve = [];
  for (const step of times(11)) {
    const stressed = await post(`${MATRIX}/shrinkage`, {
      assetsCorrelationMatrix: bounds.assetsCorrelationMatrixLowerBounds,
      targetCorrelationMatrix: bounds.assetsCorrelationMatrixUpperBounds,
      shrinkageFactor: step / 10,
    });
    const request = { ...(await covarianceOf(stressed)), portfolios: [portfolio] };
    curve.push((await post('/v1/portfolio/analysis/volatility', request)).portfolios[0].portfolioVolatility);
  }

  const { points } = await post('/stress/sensitivity', {
    ...today,
    ...portfolio,
    assetsVolatilities,
    assetsGroup,
  });
  expectClose(
    curve,
    points.map(({ volatility }) => volatility),
    1e-14,
  );
  expect(curve[10]).toBeGreaterThan(curve[0] + 0.005);
});

test.each([
  ['maximum weights below 1', { constraints: { maximumAssetsWeights: [0.4, 0.4] } }, /cannot sum to 1.*0\.8/],
  ['minimum weights above 1', { constraints: { minimumAssetsWeights: [0.6, 0.6] } }, /cannot sum to 1.*1\.2/],
  ['a correlation of 2', { assetsCovarianceMatrix: equal(2, 2) }, /not a covariance matrix/],
  ['a negative variance', { assetsCovarianceMatrix: table(2, 2, (i, j) => -Number(i === j)) }, /variance/],
  ['a wrong count', { assets: 3 }, /Says 3 assets/],
])('%s is a 400 with a message', async (_, change, message) => {
  const { status, body } = await server.post(PARITY, {
    assets: 2,
    assetsCovarianceMatrix: equal(2, 0.3),
    ...change,
  });
  expect([status, body.status]).toEqual([400, 400]);
  expect(body.message).toMatch(message);
});

test('unknown fields are ignored', async () => {
  const request = { assets: 2, assetsCorrelationMatrix: equal(2, 0.3), somethingNew: true };
  expect((await server.post(`${MATRIX}/validation`, request)).body).toEqual({
    message: 'valid correlation matrix',
  });
});

test('a route that is not mirrored says so, and the refusal and the docs list those that are', async () => {
  const { status, body } = await server.post('/v1/portfolio/optimization/maximum-return', {});
  const mirrored = Object.keys(document.paths).filter((path) => path.startsWith('/v1/'));
  expect([status, body.message]).toEqual([404, expect.stringMatching(/not this route.*docs\/mirror\.md/)]);
  expect(mirrored).toHaveLength(22);
  for (const path of mirrored) {
    expect(body.message).toContain(path);
    expect(readFileSync('docs/mirror.md', 'utf8')).toContain(`\`${path.slice('/v1'.length)}\``);
  }
});

test.each([
  ['an unknown pair', symmetric(3, (i, j) => (i + j === 1 ? null : 0.3))],
  ['a slight asymmetry', table(3, 3, (i, j) => (i === j ? 1 : 0.3 + 0.002 * i))],
])('%s is refused, whatever the native routes would make of it', async (_, assetsCorrelationMatrix) => {
  const request = { assetsCorrelationMatrix, assetsGroup: [1, 2], repair: true };
  const { status, body } = await server.post(`${MATRIX}/bounds`, request);
  expect(status).toBe(400);
  expect(body.message).not.toMatch(/repair to true/);
});

onEachBackEnd("the mirror's mathematics", () => {
  // Matrices of equal correlations share their eigenvectors; the eigenvalues are 1 + (n - 1)ρ once, and 1 - ρ.
  const spectrum = (level) => [1 + 3 * level, 1 - level, 1 - level, 1 - level];

  test.each([
    [0.2, 0.7],
    [-1 / 3, 1],
    [0.4, 0.4],
  ])(
    'the distances between equal correlations of %f and %f have their closed forms',
    async (first, second) => {
      const [x, y] = [spectrum(first), spectrum(second)];
      const forms = {
        euclidean: Math.hypot(...x.map((value, at) => value - y[at])),
        correlationMatrix: 1 - inner(x, y) / Math.hypot(...x) / Math.hypot(...y),
        bures: Math.hypot(...x.map((value, at) => Math.sqrt(value) - Math.sqrt(y[at]))),
      };
      const request = {
        assetsCorrelationMatrix: equal(4, first),
        referenceCorrelationMatrix: equal(4, second),
      };
      for (const [distanceMetric, expected] of Object.entries(forms)) {
        const answer = await call(`${MATRIX}/distance`, { ...request, distanceMetric });
        expectClose(answer.assetsCorrelationMatrixDistance, expected, 1e-7, distanceMetric);
      }
    },
  );

  test.each([0, 0.5, 1, -1 / 3])(
    'the effective rank at %f is that of the known eigenvalues',
    async (level) => {
      const shares = spectrum(level).map((value) => value / 4);
      const entropy = -total(shares.map((share) => (share > 0 ? share * Math.log(share) : 0)));
      const answer = await call(`${MATRIX}/effective-rank`, { assetsCorrelationMatrix: equal(4, level) });
      expectClose(answer.assetsCorrelationMatrixEffectiveRank, Math.exp(entropy), 1e-12);
    },
  );

  test('covariances are divided by T', async () => {
    const assets = [{ assetReturns: [1, 3] }, { assetReturns: [4, 0] }];
    const { assetsCovarianceMatrix } = await call('/v1/assets/covariance/matrix', { assets });
    expectClose(assetsCovarianceMatrix.flat(), [1, -2, -2, 4], 1e-14);
  });

  test('nearest takes any square matrix, and has a floor of 1e-4', async () => {
    const assetsApproximateCorrelationMatrix = table(3, 3, (i, j) => (i < j ? -1 : -0.6));
    const { assetsCorrelationMatrix } = await call(`${MATRIX}/nearest`, {
      assetsApproximateCorrelationMatrix,
    });
    expectValid(assetsCorrelationMatrix);
    expectClose(lowestEigenvalue(assetsCorrelationMatrix), 1e-4, 1e-10);
  });

  test('a minimum weight on one of two assets is a maximum on its hedge', async () => {
    const assetsCovarianceMatrix = [
      [0.04, -0.005],
      [-0.005, 0.0025],
    ];
    const answer = await call(PARITY, {
      assetsCovarianceMatrix,
      constraints: { minimumAssetsWeights: [0.4, 0] },
    });
    expectClose(answer.assetsWeights, [0.4, 0.6], 1e-12);
  });

  test('under weight limits, free assets contribute equally, capped ones less and floored ones more', () =>
    forMarkets('well-conditioned', 40, async ({ random, n, matrix }) => {
      const volatilities = times(n, () => random.uniform(0.03, 0.4));
      const covariances = table(n, n, (i, j) => matrix[i][j] * (volatilities[i] * volatilities[j]));
      const [least, most] = [0.5 / n, 1.4 / n];
      const { assetsWeights: weights } = await call(PARITY, {
        assetsCovarianceMatrix: covariances,
        constraints: {
          minimumAssetsWeights: times(n, () => least),
          maximumAssetsWeights: times(n, () => most),
        },
      });
      expectClose(total(weights), 1, 1e-11);
      expect(weights.filter((weight) => weight < least || weight > most)).toEqual([]);
      const contributions = (isIncluded) =>
        weights.flatMap((weight, i) => (isIncluded(weight) ? [weight * inner(covariances[i], weights)] : []));
      const couldFall = contributions((weight) => weight > least + 1e-12);
      const couldRise = contributions((weight) => weight < most - 1e-12);
      expect(Math.max(...couldFall)).toBeLessThan(Math.min(...couldRise) + 1e-11);
    }));
});
