import { expect, test } from 'vitest';
import { expectClose, expectValid } from '../support/algebra.ts';
import { attempt, call, onEachBackEnd, warningCodes } from '../support/call.ts';
import { inner, pearson, randomReturns, seeded, table, times, total } from '../support/markets.ts';
import { forSeeds } from '../support/properties.ts';

const MATRIX = '/correlation/matrix';
const mean = (values) => total(values) / values.length;
const centred = (values) => values.map((value) => value - mean(values));
const toCorrelations = (covariance) =>
  covariance.map((row, i) => row.map((value, j) => value / Math.sqrt(covariance[i][i] * covariance[j][j])));

/** Each asset on its own scale; some rounded so coarsely that most values tie. */
function mixedReturns(random, assets, periods) {
  return randomReturns(random, assets, periods).map((series) => {
    const [scale, grid] = [random.uniform(0.2, 5), random.pick([0, 0, 100, 1000])];
    const values = series.map((value) => scale * (grid ? Math.round(value * grid) / grid : value));
    return new Set(values).size > 1 ? values : series;
  });
}

/** Appendices A and B of the paper, term by term. */
function plainLedoitWolf(returns) {
  const [n, periods] = [returns.length, returns[0].length];
  const x = returns.map(centred);
  const s = table(n, n, (i, j) => inner(x[i], x[j]) / periods);
  const r = toCorrelations(s);
  const overPairs = (term) => total(table(n, n, term).flat());
  const average = (overPairs((i, j) => r[i][j]) - n) / (n * (n - 1));
  const target = table(n, n, (i, j) => (i === j ? s[i][i] : average * Math.sqrt(s[i][i] * s[j][j])));
  const error = (i, j) => times(periods, (t) => x[i][t] * x[j][t] - s[i][j]);
  const pi = (i, j) => inner(error(i, j), error(i, j)) / periods;
  const theta = (i, j) => (Math.sqrt(s[j][j] / s[i][i]) * inner(error(i, i), error(i, j))) / periods;
  const rho = overPairs((i, j) => (i === j ? pi(i, i) : (average / 2) * (theta(i, j) + theta(j, i))));
  const gamma = overPairs((i, j) => (target[i][j] - s[i][j]) ** 2);
  const shrinkage = Math.max(0, Math.min(1, (overPairs(pi) - rho) / gamma / periods));
  const shrunk = table(n, n, (i, j) => shrinkage * target[i][j] + (1 - shrinkage) * s[i][j]);
  return { shrinkage, correlations: toCorrelations(shrunk) };
}

const averageRanks = (values) =>
  values.map((value) => total(values.map((other) => (1 + Math.sign(value - other)) / 2)));

function plainTau(x, y) {
  const signs = (values) => values.flatMap((value, t) => times(t, (u) => Math.sign(value - values[u])));
  const [a, b] = [signs(x), signs(y)];
  return inner(a, b) / Math.sqrt(inner(a, a) * inner(b, b));
}

onEachBackEnd('estimators', () => {
  test('ewma is the weighted covariance around the plain mean', () =>
    forSeeds(10, async (random) => {
      const [periods, decay] = [random.integer(5, 80), random.uniform(0.5, 0.999)];
      const assetsReturns = mixedReturns(random, 4, periods);
      const weights = times(
        periods,
        (t) => ((1 - decay) * decay ** (periods - 1 - t)) / (1 - decay ** periods),
      );
      const x = assetsReturns.map(centred);
      const covariance = table(4, 4, (i, j) => total(weights.map((weight, t) => weight * x[i][t] * x[j][t])));
      const answer = await call(MATRIX, { assetsReturns, estimator: 'ewma', decay, periodsPerYear: 252 });
      expectClose(
        [answer.assetsCorrelationMatrix, answer.assetsVolatilities],
        [toCorrelations(covariance), times(4, (i) => Math.sqrt(252 * covariance[i][i]))],
        1e-12,
      );
    }));

  test('ledoitWolf agrees with the formulas of the paper, and keeps the volatilities of the sample', () =>
    forSeeds(10, async (random) => {
      const request = {
        assetsReturns: mixedReturns(random, random.integer(3, 9), random.integer(4, 60)),
        periodsPerYear: 12,
      };
      const { shrinkage, correlations } = plainLedoitWolf(request.assetsReturns);
      const answer = await call(MATRIX, { ...request, estimator: 'ledoitWolf' });
      expectClose(
        [answer.estimate.shrinkage, answer.assetsCorrelationMatrix],
        [shrinkage, correlations],
        1e-11,
      );
      expect(answer.assetsVolatilities).toEqual((await call(MATRIX, request)).assetsVolatilities);
    }));

  test('spearman and kendall agree with their definitions, with ties in either series or both', () =>
    forSeeds(12, async (random) => {
      const assetsReturns = mixedReturns(random, 5, random.pick([2, 3, 31, 32, 33, 64, 65, 140]));
      // Values that differ beyond single precision only.
      assetsReturns[0] = assetsReturns[0].map((value) => 0.1 + 1e-7 * value);
      const rho = pearson(assetsReturns.map(averageRanks));
      const tau = table(5, 5, (i, j) => plainTau(assetsReturns[i], assetsReturns[j]));
      for (const [estimator, ranks, convert] of [
        ['spearman', rho, (value) => 2 * Math.sin((Math.PI * value) / 6)],
        ['kendall', tau, (value) => Math.sin((Math.PI * value) / 2)],
      ]) {
        const answer = await call(MATRIX, { assetsReturns, estimator });
        expectClose(
          [answer.rankCorrelations, answer.assetsCorrelationMatrix],
          [ranks, ranks.map((row) => row.map(convert))],
          1e-13,
        );
      }
    }));

  test.each(['sample', 'ewma', 'ledoitWolf', 'spearman', 'kendall'])(
    'cash changes nothing else for %s',
    async (estimator) => {
      const returns = randomReturns(seeded(1), 4, 30);
      const request = { estimator, periodsPerYear: 12 };
      const without = await call(MATRIX, { ...request, assetsReturns: returns });
      const answer = await call(MATRIX, { ...request, assetsReturns: [...returns, times(30, () => 0.003)] });
      expectClose(
        answer.assetsCorrelationMatrix,
        table(5, 5, (i, j) => without.assetsCorrelationMatrix[i]?.[j] ?? Number(i === j)),
        1e-14,
      );
      expect([answer.assetsVolatilities[4], warningCodes(answer)]).toEqual([0, ['zero-variance']]);
    },
  );

  test('with fewer observations than assets, the estimator that the warnings name gives room', async () => {
    const request = { assetsReturns: randomReturns(seeded(2), 20, 12), assetsGroup: [1, 2] };
    const { warnings } = await call('/bounds', request);
    expect(warnings.map(({ code }) => code)).toEqual(['no-room', 'few-observations']);
    for (const { message } of warnings) expect(message).toMatch(/estimator.*"ledoitWolf"/);

    const answer = await call('/bounds', { ...request, estimator: 'ledoitWolf' });
    expect([answer.warnings, answer.diagnostics.input.positiveDefinite]).toEqual([[], true]);
    const [lower, upper] = [
      answer.assetsCorrelationMatrixLowerBounds,
      answer.assetsCorrelationMatrixUpperBounds,
    ];
    expect(upper[0][1] - lower[0][1]).toBeGreaterThan(0.5);

    const stress = {
      assetsReturns: request.assetsReturns,
      method: 'entropy',
      targets: [{ assetsGroup: [1, 2], correlation: 0.9 }],
    };
    expect((await attempt('/adjust', stress)).detail).toContain('set estimator to "ledoitWolf"');
    expectValid((await call('/adjust', { ...stress, estimator: 'ledoitWolf' })).assetsCorrelationMatrix);
  });

  test('converted ranks that are not valid are reported as such, refused as a baseline, and mended by repair', async () => {
    const request = { assetsReturns: randomReturns(seeded(3), 12, 14), estimator: 'kendall' };
    expect(warningCodes(await call(MATRIX, request))).toEqual(['invalid-estimate']);
    const { detail } = await attempt('/correlation/matrix/decomposition', request);
    expect(detail).toMatch(/Rank correlations(?!.*"complete").*repair/);
    expectValid((await call(MATRIX, { ...request, repair: true })).assetsCorrelationMatrix);
  });
});

test('ledoitWolf is not offered where it cannot help', async () => {
  for (const estimator of ['sample', 'ledoitWolf']) {
    const { warnings } = await call(MATRIX, { assetsReturns: randomReturns(seeded(4), 5, 2), estimator });
    expect(warnings).toMatchObject([
      { code: 'few-observations', message: expect.not.stringContaining('ledoitWolf') },
    ]);
  }
});
