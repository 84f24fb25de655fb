import { expect, test } from 'vitest';
import { historyOfReturns } from '../../src/engine/history/history.ts';
import { Matrix } from '../../src/engine/linalg/matrix.ts';
import { volatilityThroughTime } from '../../src/engine/risk/through-time.ts';
import { onEachBackEnd } from '../support/call.ts';
import { inner, randomReturns, seeded, times, total } from '../support/markets.ts';

const [PERIODS, LENGTH] = [2300, 700];

function deviation(values) {
  const mean = total(values) / values.length;
  const centred = values.map((value) => value - mean);
  return Math.sqrt(inner(centred, centred) / (values.length - 1));
}

/** Every seventh window, beside the deviation of the book's own profits in it. */
function expectOwnVolatilities(series, sizes, tolerance) {
  const weights = Float64Array.from(sizes);
  const book = { held: times(series.length), periods: times(PERIODS), weights, exposures: weights };
  const { withOwn, withToday } = volatilityThroughTime(
    historyOfReturns(Matrix.fromRows(series)),
    book,
    LENGTH,
  );
  expect(withOwn).toHaveLength(PERIODS - LENGTH + 1);
  for (let w = 0; w < withOwn.length; w += 7) {
    const parts = series.map((returns) => returns.slice(w, w + LENGTH));
    const profits = (held) => times(LENGTH, (t) => total(parts.map((part, i) => held[i] * part[t])));
    const perDeviation = sizes.map((size, i) => size / deviation(parts[i]));
    expect(Math.abs(withOwn[w] / deviation(profits(sizes)) - 1), `window ${w}`).toBeLessThan(tolerance);
    expect(Math.abs(withToday[w] / deviation(profits(perDeviation)) - 1)).toBeLessThan(tolerance);
  }
}

onEachBackEnd('long windows, whose shared periods are condensed', () => {
  const [a, b, c] = randomReturns(seeded(1), 3, PERIODS);

  test('keep their digits beside an outlier, a drift and a tiny unit', () => {
    const series = [a.with(900, 1e4), b.map((value) => value + 1), c.map((value) => value * 1e-9)];
    expectOwnVolatilities(series, [1, -2, 1e9], 1e-11);
  });

  test('and measure a hedge that leaves a billionth, which a covariance matrix could not', () => {
    expectOwnVolatilities([a, a.map((value, t) => value + 1e-9 * b[t])], [1, -1], 1e-4);
  });
});
