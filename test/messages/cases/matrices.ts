import { symmetric, times } from '../../support/markets.ts';

const matrix = (assetsCorrelationMatrix, more = {}) => ({
  path: '/correlation/matrix',
  request: { assetsCorrelationMatrix, ...more },
});
const pair = (first, second) => [first, second];
export const triple = (first, second, third) => [
  [1, first, second],
  [first, 1, third],
  [second, third, 1],
];

/** Each pair is seen in periods of its own, and all three only in the last five. */
const x = [0.1, -0.2, 0.15, -0.1, 0.2, -0.15];
const [y, none] = [x.map((value) => -value), x.map(() => null)];
const disagreeing = {
  assetsReturns: [
    [...x, ...x, ...none, 0.01, 0.02, -0.01, 0, 0.01],
    [...x, ...none, ...x, 0.02, -0.01, 0, 0.01, 0.01],
    [...none, ...x, ...y, -0.01, 0.01, 0.02, 0, -0.02],
  ],
};

/** The second and third assets have prices on every other day, and so no return in common. */
const everyOther = (prices) => prices.map((price, t) => (t % 2 === 0 ? price : null));
const staggered = {
  assetsPrices: [
    times(15, (t) => 100 + ((t * t) % 7)),
    everyOther(times(15, (t) => 50 + ((t * 3) % 5)))
      .with(1, 51)
      .with(3, 53),
    everyOther(times(15, (t) => 20 + ((t * t) % 11)))
      .with(11, 25)
      .with(13, 21),
  ],
};

export const MATRICES = {
  asymmetric: matrix(pair([1, 0.5], [0.505, 1])),
  'diagonal-not-one': matrix(pair([4, 0.5], [0.5, 1])),
  'out-of-range': matrix(pair([1, 50], [50, 1])),
  'not-positive-semi-definite': matrix(triple(0.9, 0.9, -0.9)),
  'invalid-matrix': {
    path: '/v1/assets/analysis/turbulence-index',
    request: {
      assetsCovarianceMatrix: pair([1, 1], [1, 1]),
      assetsReturns: [1, 0],
      assetsAverageReturns: [0, 0],
    },
  },
  'invalid-matrix/faults': [
    matrix(triple(0.9, 0.9, -0.9)),
    matrix(pair([1, 0.5], [0.505, 1])),
    { path: '/correlation/matrix/decomposition', request: disagreeing },
  ],
  'invalid-matrix/variance': {
    path: '/correlation/matrix',
    request: { assetsCovarianceMatrix: pair([-1, 0], [0, 1]) },
  },
  'zero-variance': { path: '/correlation/matrix', request: { assetsCovarianceMatrix: pair([0, 0], [0, 1]) } },
  'rounding-tidied': matrix(pair([1, 0.5], [0.5000001, 1])),
  'baseline-repaired': matrix(triple(0.9, 0.9, 0.6), { repair: true }),
  'baseline-repaired/far': matrix(triple(0.9, 0.9, -0.9), { repair: true }),
  'invalid-request/unknown-pairs': [
    matrix(triple(0.5, 0.5, null)),
    { path: '/correlation/matrix', request: staggered },
  ],
  'baseline-completed': { path: '/correlation/matrix', request: { ...staggered, repair: true } },
  'unknown-pairs': { path: '/correlation/matrix/completion', request: staggered },
  'ranges-understated': {
    path: '/correlation/matrix/completion',
    // A ring has no closed form, and too many unknown pairs for a search.
    request: {
      assetsCorrelationMatrix: symmetric(80, (i, j) => ([1, 79].includes(Math.abs(i - j)) ? 0.3 : null)),
    },
  },
};
