import { expect, test } from 'vitest';
import { expectClose, expectValid } from '../support/algebra.ts';
import { attempt, call, onEachBackEnd, warningCodes } from '../support/call.ts';
import { pearson, randomReturns, seeded, table, times } from '../support/markets.ts';
import { forSeeds } from '../support/properties.ts';

const MATRIX = '/correlation/matrix';
const withGaps = (random, returns, share) =>
  returns.map((series) => series.map((value) => (random.uniform() < share ? null : value)));

function sharedCorrelation(x, y) {
  const shared = times(x.length).filter((t) => x[t] !== null && y[t] !== null);
  return pearson([x, y].map((series) => shared.map((t) => series[t])))[0][1];
}

function windowCorrelations(x, y, window) {
  return times(x.length - window + 1, (t) => {
    const parts = [x, y].map((series) => series.slice(t, t + window));
    return parts.some((part) => part.includes(null) || new Set(part).size === 1)
      ? null
      : pearson(parts)[0][1];
  });
}

onEachBackEnd('estimation', () => {
  test('with gaps, each pair has the correlation of the periods that it shares', () =>
    forSeeds(15, async (random) => {
      const returns = withGaps(random, randomReturns(random, 6, 40), 0.25);
      // A level far from the rest, in a period that another series lacks, must not cost accuracy.
      [returns[0][0], returns[1][0]] = [1e6, null];
      const { assetsCorrelationMatrix } = await call(MATRIX, { assetsReturns: returns });
      expectClose(
        assetsCorrelationMatrix,
        table(6, 6, (i, j) => sharedCorrelation(returns[i], returns[j])),
        1e-11,
      );
    }));

  test('the four forms of one market agree', async () => {
    const returns = randomReturns(seeded(3), 4, 30);
    const fromReturns = await call(MATRIX, { assetsReturns: returns, periodsPerYear: 12 });
    const { assetsCorrelationMatrix: matrix, assetsVolatilities: volatilities } = fromReturns;
    const forms = [
      {
        assetsPrices: returns.map((series) =>
          series.reduce((prices, value) => [...prices, prices.at(-1) * (1 + value)], [50]),
        ),
        periodsPerYear: 12,
      },
      {
        assetsCovarianceMatrix: table(4, 4, (i, j) =>
          j > i ? null : matrix[i][j] * volatilities[i] * volatilities[j],
        ),
      },
      {
        assetsCorrelationMatrix: table(4, 4, (i, j) => (j > i ? matrix[i][j] : null)),
        assetsVolatilities: volatilities,
      },
    ];
    for (const form of forms) {
      const answer = await call(MATRIX, form);
      expectClose(
        [answer.assetsCorrelationMatrix, answer.assetsVolatilities],
        [pearson(returns), volatilities],
        1e-12,
      );
    }
  });

  test('an invalid pairwise estimate is reported as it is, refused as a baseline, and mended by repair', async () => {
    const [up, down, none] = [
      [1, 2, 3],
      [3, 2, 1],
      [null, null, null],
    ];
    const assetsReturns = [
      [...up, ...up, ...none],
      [...up, ...none, ...up],
      [...none, ...up, ...down],
    ].map((series) => series.map((percent) => percent && percent / 100));
    const estimate = await call(MATRIX, { assetsReturns });
    expectClose(
      estimate.assetsCorrelationMatrix,
      [
        [1, 1, 1],
        [1, 1, -1],
        [1, -1, 1],
      ],
      1e-15,
    );
    expect([estimate.diagnostics.result.valid, warningCodes(estimate)]).toEqual([
      false,
      ['missing-values', 'invalid-estimate'],
    ]);
    expect(await attempt('/bounds', { assetsReturns, assetsGroup: [1, 2] })).toMatchObject({
      code: 'invalid-matrix',
      conflict: { assets: [1, 2, 3] },
    });
    const mended = await call(MATRIX, { assetsReturns, repair: true });
    expectValid(mended.assetsCorrelationMatrix);
    expectClose(mended.assetsCorrelationMatrix[0], [1, 0.5, 0.5], 1e-7);
  });

  test('missing: complete uses the periods without gaps', async () => {
    const random = seeded(4);
    const returns = withGaps(random, randomReturns(random, 3, 30), 0.1);
    const complete = times(30).filter((t) => returns.every((series) => series[t] !== null));
    const answer = await call(MATRIX, { assetsReturns: returns, missing: 'complete' });
    expectClose(
      answer.assetsCorrelationMatrix,
      pearson(returns.map((series) => complete.map((t) => series[t]))),
      1e-14,
    );
  });
});

test('rolling correlations equal those of each window on its own, around gaps and flat stretches', () =>
  forSeeds(30, async (random) => {
    const [periods, window] = [random.integer(20, 70), random.integer(3, 20)];
    const returns = withGaps(random, randomReturns(random, 3, periods), 0.03);
    returns[1].fill(0.004, 5, 12);
    const answer = await call('/correlation/rolling', { assetsReturns: returns, window, series: [[2, 1]] });
    const path = windowCorrelations(returns[0], returns[1], window);
    expectClose(answer.series[0].correlations, path, 1e-12);
    const usable = path.filter((value) => value !== null);
    const range =
      usable.length > 0 ? [Math.min(...usable), Math.max(...usable), usable.at(-1)] : [null, null, null];
    expectClose([answer.minimum[0][1], answer.maximum[0][1], answer.latest[0][1]], range, 1e-12);
    const rises = answer.pairs.map(({ maximum, latest }) => maximum - latest);
    expect(answer.pairs.map(({ rise }) => rise)).toEqual(rises.sort((a, b) => b - a));
  }));

test('rolling correlations lose no accuracy over a long history, nor after an outlier', async () => {
  const returns = randomReturns(seeded(5), 2, 50_000).map((series) =>
    series.map((value) => 5 + value).with(100, 1e9),
  );
  const { series } = await call('/correlation/rolling', {
    assetsReturns: returns,
    window: 30,
    series: [[1, 2]],
  });
  for (const start of [101, 49_900]) {
    const [x, y] = returns.map((values) => values.slice(start, start + 100));
    expectClose(series[0].correlations.slice(start, start + 71), windowCorrelations(x, y, 30), 1e-12);
  }
});
