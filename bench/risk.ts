import { factorMarket, randomReturns, seeded, times } from '../test/support/markets.ts';
import { smallestEigenvalue, timeEigendecomposition, timeRoute, withServer } from './measure.ts';
import { printTable, rounded, target } from './report.ts';

export function risk() {
  const random = seeded(2);
  const book = {
    assetsCorrelationMatrix: factorMarket(1000),
    assetsVolatilities: times(1000, () => random.uniform(0.1, 0.4)),
    assetsWeights: times(1000, () => random.uniform(-0.5, 1.5) / 500),
  };
  return withServer({}, async (server) => {
    const eigenMs = await timeEigendecomposition(book.assetsCorrelationMatrix);
    const measure = async (name, path, request, atMost) => {
      const { ms, answer } = await timeRoute(server, path, { ...book, ...request });
      target(`${name}, ${rounded(ms)} ms, in eigendecompositions`, ms / eigenMs, { atMost });
      return answer;
    };
    await measure('pairs', '/stress/pairs', {}, 5);
    await measure('an 11-point risk parity sweep', '/stress/sensitivity', { portfolio: 'riskParity' }, 15);

    const worstCase = { ...book, scenarios: [{ method: 'worstCase' }], includeMatrices: false };
    const { baseline, scenarios } = (await server.post('/stress/var', worstCase)).body;
    for (const share of [0.1, 0.5, 0.9]) {
      const valueAtRiskLimit = baseline.valueAtRisk + share * scenarios[0].valueAtRiskChange;
      const name = `reverse stress, ${100 * share}% of the way to the worst case`;
      const answer = await measure(name, '/stress/reverse', { valueAtRiskLimit }, 60);
      const isMet = Math.abs(answer.valueAtRisk / valueAtRiskLimit - 1) < 1e-9;
      if (!isMet || smallestEigenvalue(answer.assetsCorrelationMatrix) < -1e-10)
        throw new Error('A wrong answer.');
    }
  });
}

export function rolling() {
  return withServer({}, async (server) => {
    const rows = [];
    for (const days of [2500, 25_000]) {
      const assetsReturns = randomReturns(seeded(3), 100, days);
      const row = { days: String(days) };
      for (const window of [20, 250, 1000])
        row[`window ${window}, ms`] = (
          await timeRoute(server, '/correlation/rolling', { assetsReturns, window })
        ).ms;
      rows.push(row);
    }
    printTable(rows);
    const [short, long] = rows.map((row) => Object.values(row).slice(1));
    target('rolling, ten times the days, times as long', long[0] / short[0], { atMost: 13 });
    target('rolling, the slowest window over the fastest', Math.max(...long) / Math.min(...long), {
      atMost: 1.5,
    });
  });
}
