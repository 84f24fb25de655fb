/** A small history of prices, for the tests of what the market makes of one. */
import { randomReturns, seeded, times } from './markets.ts';

const assetsNames = ['Oak', 'Elm', 'Ash'];

export const randomPrices = (random, count) =>
  randomReturns(random, 3, count).map((series) => {
    let price = 50;
    return series.map((change) => (price *= 1 + change));
  });
export const simple = (prices) => prices.slice(1).map((price, t) => price / prices[t] - 1);
/** From Monday, 1 January 2024. */
export const day = (t) => new Date(Date.UTC(2024, 0, 1 + t)).toISOString().slice(0, 10);
export const weekday = (t) => day(t + 2 * Math.floor(t / 5));
export const messageOf = (answer, code) => answer.warnings.find((warning) => warning.code === code)?.message;

export const prices = randomPrices(seeded(1), 120);
export const daily = { assetsNames, assetsPrices: prices, dates: times(120, weekday) };

/** `daily`, with each price of one asset put through `change(price, t)`. */
export const edited = (asset, change) => ({
  ...daily,
  assetsPrices: prices.with(asset, prices[asset].map(change)),
});

export function pricesOf(returns) {
  let price = 50;
  return [price, ...returns.map((change) => (price *= 1 + change))];
}

/** One stock listed twice. The second exchange closes early, and so has 40% of each day's move on the next. */
export function laggedHedge(random, count) {
  const [market, ...own] = times(3, () => times(count + 1, () => 0.01 * random.normal()));
  const returns = [0, 0.4].map((late, i) =>
    times(count, (t) => (1 - late) * market[t + 1] + late * market[t] + 0.4 * own[i][t]),
  );
  return { assetsPrices: returns.map(pricesOf), dates: times(count + 1, weekday), assetsWeights: [1, -1] };
}
