/** The mirror's estimates and indicators, against closed forms and each other. */
import { expect, test } from 'vitest';
import { expectClose, expectValid } from '../support/algebra.ts';
import { attempt, call, onEachBackEnd } from '../support/call.ts';
import { inner, MARKET_KINDS, symmetric, table, times, total } from '../support/markets.ts';
import { forMarkets, forSeeds } from '../support/properties.ts';

const COVARIANCE = '/v1/assets/covariance/matrix';
const DENOISED = '/v1/assets/correlation/matrix/denoised';
const ABSORPTION = '/v1/assets/analysis/absorption-ratio';
const TURBULENCE = '/v1/assets/analysis/turbulence-index';
const DIVERSIFICATION = '/v1/portfolio/analysis/diversification-ratio';

const diagonal = (values) => table(values.length, values.length, (i, j) => (i === j ? values[i] : 0));
const scaled = (matrix, factor) => matrix.map((row) => row.map((value) => value * factor));
const compounded = (returns) =>
  returns.reduce((prices, each) => [...prices, prices.at(-1) * (1 + each)], [100]);

onEachBackEnd("the mirror's analysis", () => {
  test('denoising keeps two sectors, and levels the eigenvalues within them', async () => {
    // Within each sector of five, the eigenvalues are 1 + 4ρ once, and 1 - ρ, whose mean over both is 0.3.
    const levels = [0.6, 0.8];
    const sectors = (of) => symmetric(10, (i, j) => (i < 5 === j < 5 ? of(levels[Number(i >= 5)]) : 0));
    const request = {
      assetsCorrelationMatrix: sectors((level) => level),
      assetsCorrelationMatrixAspectRatio: 0.1,
    };
    const shared = (level) => (1 + 4 * level - 0.3) / 5;
    const expected = sectors((level) => shared(level) / (shared(level) + 0.3));
    expectClose((await call(DENOISED, request)).assetsCorrelationMatrix, expected, 1e-13);
  });

  test.each(Object.keys(MARKET_KINDS))('a denoised matrix is valid: %s', (kind) =>
    forMarkets(kind, 20, async ({ random, matrix }) => {
      const assetsCorrelationMatrixAspectRatio = 10 ** random.uniform(-3, 1);
      const answer = await call(DENOISED, {
        assetsCorrelationMatrix: matrix,
        assetsCorrelationMatrixAspectRatio,
      });
      expectValid(answer.assetsCorrelationMatrix);
    }),
  );

  test.each([1e-30, 1, 1e30])('covariances in units of %d are judged alike', async (unit) => {
    const variances = [4, 1, 9, 2, 3, 1];
    const request = { assetsCovarianceMatrix: scaled(diagonal(variances), unit) };
    const entropy = -total(variances.map((variance) => (variance / 20) * Math.log(variance / 20)));
    const { assetsCovarianceMatrixEffectiveRank } = await call(`${COVARIANCE}/effective-rank`, request);
    expectClose(assetsCovarianceMatrixEffectiveRank, Math.exp(entropy), 1e-13);
    // A fifth of six assets, rounded up, is two.
    expectClose((await call(ABSORPTION, request)).assetsAbsorptionRatio, 13 / 20, 1e-15);

    const verdicts = [
      [diagonal([1, 0]), 'valid covariance matrix'],
      [symmetric(3, () => 1), 'valid covariance matrix'],
      [symmetric(3, () => -0.6), 'invalid covariance matrix - non positive semi-definite matrix'],
      [diagonal([1, -1]), 'invalid covariance matrix - non positive diagonal elements'],
      [table(2, 2, (i, j) => (i < j ? 0.5 : 1)), 'invalid covariance matrix - non symmetric matrix'],
    ];
    for (const [matrix, message] of verdicts) {
      const answer = await call(`${COVARIANCE}/validation`, { assetsCovarianceMatrix: scaled(matrix, unit) });
      expect(answer).toEqual({ message });
    }
  });

  test('from prices on, the routes agree with each other', () =>
    forSeeds(10, async (random) => {
      const [n, periods] = [4, 12];
      const returns = table(n, periods, (i) => random.uniform(-0.02, 0.02) * (i + 1));
      const prices = returns.map((series) => ({ assetPrices: compounded(series) }));
      const histories = await call('/v1/assets/returns', { assets: prices });
      const covariances = await call(`${COVARIANCE}/estimation/empirical`, histories);

      const volatilitiesOf = async (request) =>
        (await call('/v1/assets/volatility', request)).assets.map(({ assetVolatility }) => assetVolatility);
      expectClose(await volatilitiesOf(covariances), await volatilitiesOf(histories), 1e-15);
      const hardlyWeighted = await call(`${COVARIANCE}/exponentially-weighted`, {
        ...histories,
        decayFactor: 1 - 1e-12,
      });
      expectClose(hardlyWeighted.assetsCovarianceMatrix, covariances.assetsCovarianceMatrix, 1e-13);

      // Over the very periods of the estimate, the squared distances average the number of assets.
      const assetsAverageReturns = returns.map((series) => total(series) / periods);
      const periodsReturns = times(periods, (t) => returns.map((series) => series[t]));
      let turbulence = 0;
      for (const assetsReturns of periodsReturns) {
        const answer = await call(TURBULENCE, { ...covariances, assetsAverageReturns, assetsReturns });
        turbulence += answer.assetsTurbulenceIndex / periods;
      }
      expectClose(turbulence, 1, 1e-11);

      const assetsWeights = times(n, () => random.uniform(-0.2, 0.6));
      const portfolioValues = compounded(periodsReturns.map((period) => inner(assetsWeights, period)));
      const cash = { assetPrices: times(periods + 1, () => 1) };
      const fromValues = await call(DIVERSIFICATION, {
        assets: [...prices, cash],
        portfolios: [{ portfolioValues }],
      });
      const fromWeights = await call(DIVERSIFICATION, { ...covariances, portfolios: [{ assetsWeights }] });
      expectClose(
        ...[fromValues, fromWeights].map(({ portfolios }) => portfolios[0].portfolioDiversificationRatio),
        1e-10,
      );
    }));
});

test('volatilities come from series of unequal lengths, each divided by its own', async () => {
  const assets = [{ assetReturns: [1, 3] }, { assetReturns: [0, 0, 4, 4] }, { assetVariance: 9 }];
  expect((await call('/v1/assets/volatility', { assets })).assets).toEqual(
    [1, 2, 3].map((assetVolatility) => ({ assetVolatility })),
  );
});

test("a portfolio's own groups take the place of the request's", async () => {
  const assetsWeights = [1, 1, 1, 1];
  const { portfolios } = await call('/v1/portfolio/analysis/contributions/risk', {
    assetsCovarianceMatrix: diagonal([1, 1, 1, 1]),
    assetsGroups: [[1]],
    portfolios: [{ assetsWeights, assetsGroups: [[1, 2, 3], [4]] }, { assetsWeights }],
  });
  expect(portfolios.map((each) => each.assetsGroupsRiskContributions)).toEqual([[1.5, 0.5], [0.5]]);
});

const covarying = (assetsCovarianceMatrix, rest) => ({ assetsCovarianceMatrix, ...rest });
const period = { assetsAverageReturns: [0, 0], assetsReturns: [1, 0] };
const retaining = (eigenvectorsRetained) => ({
  assetsCovarianceMatrixEigenvectors: { eigenvectorsRetained },
});
const valued = (series, portfolioValues) => ({
  assets: series.map((assetPrices) => ({ assetPrices })),
  portfolios: [{ portfolioValues }],
});

test.each([
  [
    TURBULENCE,
    covarying(
      symmetric(2, () => 1),
      period,
    ),
    /Is singular/,
  ],
  [TURBULENCE, covarying(diagonal([1, 0]), period), /variance of .*2 is 0/],
  [TURBULENCE, covarying(diagonal([1, 1, 1]), period), /^\/assetsReturns/],
  [ABSORPTION, covarying(diagonal([1, 1]), retaining(2)), /at most 1/],
  [ABSORPTION, covarying(diagonal([1])), /at least 2 assets/],
  [`${COVARIANCE}/effective-rank`, covarying(diagonal([0, 0])), /all zeros/],
  [
    `${COVARIANCE}/exponentially-weighted`,
    { assets: [{ assetReturns: [1, 2] }], decayFactor: 1 },
    /^\/decayFactor/,
  ],
  ['/v1/assets/returns/logarithmic', valued([[1, 0]]), /^\/assets\/0\/assetPrices\/1: Must be positive/],
  [
    DIVERSIFICATION,
    covarying(
      symmetric(2, () => 1),
      { portfolios: [{ assetsWeights: [1, -1] }] },
    ),
    /no volatility/,
  ],
  [DIVERSIFICATION, valued([[1, 2, 3]], [1, 1, 1]), /no volatility/],
  [DIVERSIFICATION, valued([[1, 2, 3]], [1, 2]), /Has 2 values.*has 3/],
  [
    DIVERSIFICATION,
    valued(
      table(2, 3, (i, t) => i + t + 1),
      [1, 2, 3],
    ),
    /two more prices/,
  ],
])('%s refuses what has no answer: %#', async (path, request, cause) => {
  expect((await attempt(path, request)).detail).toMatch(cause);
});
