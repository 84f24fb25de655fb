import { pearson, sectorHistory, seeded, times } from '../test/support/markets.ts';
import { timeEigendecomposition, timeRoute, withServer } from './measure.ts';
import { rounded, target } from './report.ts';

const VAR = '/stress/var';
const [ASSETS, DAYS] = [500, 2520];

/** From Monday, 7 January 2008: ten years that hold three of the standard crises. */
const weekday = (t) => new Date(Date.UTC(2008, 0, 7 + t + 2 * Math.floor(t / 5))).toJSON().slice(0, 10);

export function study() {
  const random = seeded(6);
  const { assetsReturns, groups } = sectorHistory(random, { assets: ASSETS, sectors: 11, periods: DAYS });
  const book = {
    // Six decimals, as a price file gives, so that parsing long numbers does not flatter the ratio.
    assetsReturns: assetsReturns.map((series) => series.map((value) => Number(value.toFixed(6)))),
    dates: times(DAYS, weekday),
    groups,
    assetsWeights: times(ASSETS, () => random.uniform(-1, 1.5) / 250),
    confidenceLevel: 0.99,
  };
  return withServer({}, async (server) => {
    const eigenMs = await timeEigendecomposition(pearson(book.assetsReturns));
    const samples = { 'all ten years': undefined, 'the last two': { last: 504 } };
    for (const [name, sample] of Object.entries(samples)) {
      const { ms, answer } = await timeRoute(server, VAR, { ...book, sample, scenarios: 'standard' });
      const title = `standard study of ${answer.scenarios.length} scenarios, today from ${name}, ${rounded(ms)} ms`;
      target(`${title}, in eigendecompositions`, ms / eigenMs, { atMost: 120 });
    }
    const plain = await timeRoute(server, VAR, book);
    const { ms } = await timeRoute(server, VAR, { ...book, backtest: {} });
    target(`backtest, ${rounded(ms)} ms, over the plain request`, ms / plain.ms, { atMost: 1.25 });
  });
}
