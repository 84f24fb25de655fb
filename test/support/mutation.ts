/** Random damage to a request. */
import { times } from './markets.ts';

const NUMBERS = [0, 1, -1, 2, 3, 0.5, -0.5, 0.999999999, 1e-9, 1e-300, 5e-324, 100, 1e6, 1e49, -1e49, 1e308];
const OTHERS = [null, true, false, '', '1', 'Gold', '__proto__', '=1+1', [], [[]], [1], [1, 2], {}];
const OPTIONS = {
  repair: [true],
  neverRaise: [true],
  missing: ['complete'],
  keep: ['allOthers', 'none'],
  method: ['leon', 'angles', 'bestCase', 'finger', 'entropy'],
  ifImpossible: ['closest'],
  includeCovariance: [true],
  eachGroup: [true, ['Equities']],
  basis: ['raw'],
  fit: ['average', 'single'],
  portfolio: ['riskParity'],
  assetsGroup: [[1, 2], [3, 1, 2], 'all'],
  decimals: [0, 1, 15],
  minEigenvalue: [0, 0.3, 1],
  degreesOfFreedom: [2.0000001, 4, 1e6],
  confidenceLevel: [0.5000001, 0.9999999999999999],
};

function placesIn(holder) {
  return Object.entries(holder).flatMap(([key, value]) => [
    { holder, key },
    ...(typeof value === 'object' && value !== null ? placesIn(value) : []),
  ]);
}

const scaled = (value, factor) =>
  Array.isArray(value)
    ? value.map((item) => scaled(item, factor))
    : typeof value === 'number'
      ? value * factor
      : value;

const MUTATIONS = [
  (random, holder, key) => (holder[key] = random.pick(NUMBERS)),
  (random, holder, key) => (holder[key] = structuredClone(random.pick(OTHERS))),
  (random, holder, key) => (holder[key] = scaled(holder[key], random.pick(NUMBERS))),
  (_, holder, key) => (Array.isArray(holder) ? holder.splice(key, 1) : delete holder[key]),
  (random, holder, key) => (holder[key] = structuredClone(random.pick(Object.values(holder)))),
  function addOption(random, holder) {
    const [name, values] = random.pick(Object.entries(OPTIONS));
    if (!Array.isArray(holder)) holder[name] = structuredClone(random.pick(values));
  },
  // Symmetric, so that it gets past the checks and into the mathematics.
  function setPair(random, holder, key) {
    const rows = holder[key];
    if (!Array.isArray(rows) || rows.length < 2 || !rows.every(Array.isArray)) return;
    const [i, j] = random.shuffle(times(rows.length));
    rows[i][j] = rows[j][i] = random.pick([random.uniform(-1, 1), random.pick(NUMBERS)]);
  },
];

export function mutate(random, original) {
  const request = structuredClone(original);
  for (let count = random.integer(1, 3); count > 0; count--) {
    const places = placesIn(request);
    const topLevel = places.filter(({ holder }) => holder === request);
    if (places.length === 0) break;
    const { holder, key } = random.pick(random.pick([places, topLevel]));
    random.pick(MUTATIONS)(random, holder, key);
  }
  return request;
}
