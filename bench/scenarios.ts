import { factorMarket, pearson, randomReturns, seeded, times } from '../test/support/markets.ts';
import { smallestEigenvalue, timeEigendecomposition, timeRoute, withServer } from './measure.ts';
import { rounded, target } from './report.ts';

const VAR = '/stress/var';

export function throughTime() {
  const random = seeded(4);
  const assetsWeights = times(500, () => random.uniform(-0.5, 1.5) / 250);
  const additions = {
    worstWindow: { scenarios: [{ method: 'worstWindow' }] },
    historyWindow: { historyWindow: 250 },
  };
  return withServer({}, async (server) => {
    // Six decimals, as a price file gives, so that parsing long numbers does not flatter the ratio.
    const bookOver = (days) => ({
      assetsReturns: randomReturns(random, 500, days).map((series) =>
        series.map((value) => Number(value.toFixed(6))),
      ),
      assetsWeights,
      periodsPerYear: 252,
      includeMatrices: false,
    });
    const [short, long] = [2500, 10_000].map(bookOver);
    const plain = await timeRoute(server, VAR, short);
    for (const [name, addition] of Object.entries(additions)) {
      const { ms } = await timeRoute(server, VAR, { ...short, ...addition });
      target(`${name}, 500 assets and 2,500 days, ${rounded(ms)} ms, over the plain request`, ms / plain.ms, {
        atMost: 3,
      });
      const longer = await timeRoute(server, VAR, { ...long, ...addition });
      target(`${name}, four times the days, times as long`, longer.ms / ms, { atMost: 5 });
    }
  });
}

export function band() {
  const random = seeded(5);
  const book = {
    assetsVolatilities: times(200, () => random.uniform(0.1, 0.4)),
    assetsWeights: times(200, () => random.uniform(-0.5, 1.5) / 100),
  };
  const markets = {
    'five factors': factorMarket(200),
    '250 returns': pearson(randomReturns(random, 200, 250)),
    '100 returns': pearson(randomReturns(random, 200, 100)),
  };
  return withServer({}, async (server) => {
    const eigenMs = await timeEigendecomposition(markets['250 returns']);
    for (const [name, assetsCorrelationMatrix] of Object.entries(markets)) {
      for (const method of ['worstCase', 'bestCase']) {
        const scenarios = [{ method, band: 0.1 }];
        const { ms, answer } = await timeRoute(server, VAR, { ...book, assetsCorrelationMatrix, scenarios });
        const [{ solver, assetsCorrelationMatrix: result }] = answer.scenarios;
        if (solver.gap > 1e-3 || smallestEigenvalue(result) < -1e-10) throw new Error('A wrong answer.');
        const title = `${method} within 0.1, 200 assets, ${name}, ${solver.iterations} iterations, ${rounded(ms)} ms`;
        target(`${title}, in eigendecompositions`, ms / eigenMs, { atMost: 600 });
      }
    }
  });
}
