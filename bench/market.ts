import { factorMarket, randomReturns, seeded, symmetric } from '../test/support/markets.ts';
import { smallestEigenvalue, timeEigendecomposition, timeRoute, withServer } from './measure.ts';
import { rounded, target } from './report.ts';

export function estimators() {
  const returns = randomReturns(seeded(4), 500, 2500);
  return withServer({}, async (server) => {
    const time = async (assets, estimator) =>
      (await timeRoute(server, '/correlation/matrix', { assetsReturns: returns.slice(0, assets), estimator }))
        .ms;
    for (const [name, assets, atMost] of [
      ['ewma', 500, 2],
      ['ledoitWolf', 500, 2],
      ['spearman', 500, 2],
      ['kendall', 100, 5],
    ]) {
      const [sampleMs, ms] = [await time(assets, 'sample'), await time(assets, name)];
      target(
        `${name}, ${assets} assets and 2,500 days, ${rounded(ms)} ms, over the sample estimate`,
        ms / sampleMs,
        { atMost },
      );
    }
  });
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
