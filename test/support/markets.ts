/** Seeded random markets, built without the engine. */

/** Mulberry32. */
export function seeded(seed) {
  let state = seed >>> 0;
  const uniform = (low = 0, high = 1) => {
    state = (state + 0x6d2b79f5) >>> 0;
    let bits = Math.imul(state ^ (state >>> 15), state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return low + (((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32) * (high - low);
  };
  const integer = (low, high) => Math.floor(uniform(low, high + 1));
  return {
    uniform,
    integer,
    normal: () => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(uniform(0, 2 * Math.PI)),
    pick: (items) => items[integer(0, items.length - 1)],
    shuffle: (items) =>
      items
        .map((item) => [uniform(), item])
        .sort(([a], [b]) => a - b)
        .map(([, item]) => item),
  };
}

export const times = (count, make = (i) => i) => Array.from({ length: count }, (_, i) => make(i));
export const table = (rows, columns, entry) => times(rows, (i) => times(columns, (j) => entry(i, j)));
export const total = (values) => values.reduce((sum, value) => sum + value, 0);
export const inner = (x, y) => x.reduce((sum, value, i) => sum + value * y[i], 0);
export const select = (matrix, order) => order.map((i) => order.map((j) => matrix[i][j]));
export const positions = (assets) => assets.map((asset) => asset + 1);

export function symmetric(n, entry) {
  const lower = times(n, (i) => times(i, (j) => entry(i, j)));
  return table(n, n, (i, j) => (i === j ? 1 : lower[Math.max(i, j)][Math.min(i, j)]));
}

function cosines(vectors) {
  const lengths = vectors.map((vector) => Math.sqrt(inner(vector, vector)));
  return symmetric(vectors.length, (i, j) =>
    Math.max(-1, Math.min(1, inner(vectors[i], vectors[j]) / lengths[i] / lengths[j])),
  );
}

export function pearson(series) {
  return cosines(series.map((values) => values.map((value) => value - total(values) / values.length)));
}

export function randomReturns(random, assets, periods) {
  const market = times(periods, random.normal);
  return times(assets, () => {
    const beta = random.uniform(-0.5, 1.2);
    return market.map((move) => 0.01 * (beta * move + random.normal()));
  });
}

export const MARKET_KINDS = {
  'well-conditioned': (random, n) => pearson(randomReturns(random, n, 5 * n)),
  'nearly singular': (random, n) => {
    const noise = 10 ** random.uniform(-7, -2);
    const common = table(n, random.integer(1, n - 1), random.normal);
    return cosines(common.map((loadings) => [...loadings, ...times(n, () => noise * random.normal())]));
  },
  'fewer observations than assets': (random, n) => pearson(randomReturns(random, n, random.integer(3, n))),
  'duplicated assets': (random, n) => {
    const series = randomReturns(random, n - random.integer(1, Math.min(2, n - 2)), 5 * n);
    while (series.length < n) {
      const sign = random.pick([1, 1, -1]);
      series.push(random.pick(series).map((value) => sign * value));
    }
    return pearson(random.shuffle(series));
  },
};

/** Five factors and some risk of each asset's own. With `noise`, every pair is then disturbed by up to that much. */
export function factorMarket(n, noise = 0, seed = 1) {
  const random = seeded(seed);
  const loadings = times(n, () => [random.uniform(0.3, 0.7), ...times(4, () => random.uniform(-0.3, 0.3))]);
  return symmetric(n, (i, j) =>
    Math.max(-1, Math.min(1, inner(loadings[i], loadings[j]) + random.uniform(-noise, noise))),
  );
}

/** Daily returns with a market factor and one for each sector, and those sectors as `groups`. */
export function sectorHistory(random, { assets, sectors, periods }) {
  const [market, ...factors] = table(sectors + 1, periods, random.normal);
  const sectorOf = (i) => Math.floor((i * sectors) / assets);
  const assetsReturns = times(assets, (i) => {
    const [beta, own] = [random.uniform(0.4, 1.2), random.uniform(0.2, 2) ** 1.5];
    return market.map((move, t) => 0.01 * (beta * move + own * factors[sectorOf(i)][t] + random.normal()));
  });
  const members = (sector) => positions(times(assets).filter((i) => sectorOf(i) === sector));
  return {
    assetsReturns,
    groups: Object.fromEntries(times(sectors, (sector) => [`S${sector + 1}`, members(sector)])),
  };
}

/** Makes `count` assets copies of others but for `noise`, as two share classes of one company are. */
export function withNearDuplicates(random, returns, count, noise) {
  const order = random.shuffle(times(returns.length));
  const copies = [...returns];
  for (let at = 0; at < count; at++) {
    const original = at % 2 === 0 ? order[at] ^ 1 : order[count + at];
    copies[order[at]] = (returns[original] ?? returns[0]).map(
      (value) => value + 0.01 * noise * random.normal(),
    );
  }
  return copies;
}
