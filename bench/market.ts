import { parseOrRefuse } from '../schemas/wording.ts';
import { estimateFrom } from '../src/engine/history/estimators.ts';
import { bookProfits } from '../src/engine/history/profits.ts';
import { readPortfolio } from '../src/study/book/portfolio.ts';
import { checkRisk, checkSample } from '../src/study/checks/index.ts';
import { studyRequest } from '../src/study/value-at-risk/study.ts';
import { factorMarket, randomReturns, seeded, symmetric, times, total } from '../test/support/markets.ts';
import { pricesOf, weekday } from '../test/support/prices.ts';
import {
  smallestEigenvalue,
  timed,
  timeEigendecomposition,
  timeRoute,
  withServer,
  runPandas,
} from './measure.ts';
import { rounded, target } from './report.ts';

export function estimators() {
  const returns = randomReturns(seeded(4), 500, 2500);
  return withServer({}, async (server) => {
    const time = async (estimator) =>
      (await timeRoute(server, '/correlation/matrix', { assetsReturns: returns, estimator })).ms;
    for (const name of ['ewma', 'ledoitWolf', 'spearman']) {
      const [sampleMs, ms] = [await time('sample'), await time(name)];
      target(
        `${name}, 500 assets and 2,500 days, ${rounded(ms)} ms, over the sample estimate`,
        ms / sampleMs,
        { atMost: 2 },
      );
    }

    const assetsReturns = returns.slice(0, 100);
    const pandas = runPandas(
      'kendall',
      { returns: Float64Array.from(assetsReturns.flat()) },
      'pandas, scipy',
    );
    if (!pandas) return;
    const { ms, answer } = await timeRoute(server, '/correlation/matrix', {
      assetsReturns,
      estimator: 'kendall',
    });
    if (Math.abs(total(answer.rankCorrelations.flat()) - pandas.result) > 1e-9)
      throw new Error('A wrong answer.');
    target(
      `kendall, 100 assets and 2,500 days, ${rounded(ms)} ms, times as fast as pandas`,
      (1000 * pandas.seconds) / ms,
      { atLeast: 3 },
    );
  });
}

/** The checks cannot be switched off, so they are timed alone, and the rest is the request less that. */
export async function checks() {
  const request = {
    assetsPrices: randomReturns(seeded(6), 500, 2500).map((returns) =>
      pricesOf(returns).map((price) => Number(price.toFixed(4))),
    ),
    dates: times(2501, weekday),
    assetsWeights: times(500, (i) => (i % 3 ? 1 : -1)),
  };
  const { market, weights, exposures, volatilities, baseline } = readPortfolio(
    parseOrRefuse(studyRequest, request),
  );
  const { history } = market;
  const estimate = estimateFrom(history.sample);
  const risk = { asked: history.asked, watched: history.watched, history, volatilities, hasHorizon: true };
  const { ms: checksMs } = await timed(() => {
    checkSample(history, estimate);
    checkRisk(risk, {
      volatility: baseline.volatility / Math.sqrt(252),
      exposures,
      own: bookProfits(history.sample, weights),
    });
  });
  const { ms } = await withServer({}, (server) => timeRoute(server, '/stress/var', request));
  const name = `the checks of 500 assets and 2,500 days, ${rounded(checksMs)} ms, over the rest of a plain /stress/var`;
  target(name, checksMs / (ms - checksMs), { atMost: 0.1 });
}

export function completion() {
  const [random, full] = [seeded(5), factorMarket(500)];
  const assetsCorrelationMatrix = symmetric(500, (i, j) => (random.uniform() < 0.1 ? null : full[i][j]));
  return withServer({}, async (server) => {
    const eigenMs = await timeEigendecomposition(full);
    const { ms, answer } = await timeRoute(server, '/correlation/matrix/completion', {
      assetsCorrelationMatrix,
    });
    const name = `completion of 500 assets with a tenth of the pairs unknown, ${rounded(ms)} ms, in eigendecompositions`;
    target(name, ms / eigenMs, { atMost: 60 });
    const isKept = assetsCorrelationMatrix.every((row, i) =>
      row.every((value, j) => value === null || value === answer.assetsCorrelationMatrix[i][j]),
    );
    if (!isKept || smallestEigenvalue(answer.assetsCorrelationMatrix) <= 0)
      throw new Error('A wrong answer.');
  });
}
