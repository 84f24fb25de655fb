import { MARKET_KINDS, randomReturns, seeded, symmetric } from '../../support/markets.ts';
import { triple } from './matrices.ts';

const calm = triple(0.2, 0.3, 0.1);
const on = (path, assetsCorrelationMatrix, more) => ({ path, request: { assetsCorrelationMatrix, ...more } });
const adjust = (more, matrix = calm) => on('/adjust', matrix, more);
const nearest = (matrix, more) => on('/correlation/matrix/nearest', matrix, more);
const all = (correlation) => ({ targets: [{ assetsGroup: 'all', correlation }] });
const first = (correlation) => ({ targets: [{ assetsGroup: [1, 2], correlation }] });
const book = { assetsWeights: [1, 1, 1], assetsVolatilities: [1, 1, 1] };
const scenario = (only, more) => on('/stress/var', calm, { ...book, scenarios: [only], ...more });

const short = { assetsReturns: randomReturns(seeded(5), 12, 8), periodsPerYear: 12 };
const [a, b, c, d] = randomReturns(seeded(1), 4, 40);

export const METHODS = {
  infeasible: {
    path: '/v1/portfolio/optimization/equal-risk-contributions',
    request: { assetsCovarianceMatrix: calm, constraints: { minimumAssetsWeights: [0.5, 0.5, 0.5] } },
  },
  'infeasible/entries': [
    adjust(all(-0.9)),
    adjust({ ...all(-0.9), method: 'angles' }),
    adjust({ ...all(-0.9), method: 'entropy' }),
    adjust({ ...first(-0.95), keep: 'allOthers' }),
    adjust({ ...first(-0.9), limits: [{ assetsGroup: 'all', maximum: -0.8 }] }),
    scenario({ method: 'nearest', ...all(-0.9) }),
    on(
      '/correlation/matrix/completion',
      symmetric(4, (i, j) => (i < 3 && j < 3 ? -0.9 : null)),
    ),
  ],
  'infeasible/limits': [
    adjust({ ...first(0.9), limits: [{ assetsGroup: [1, 2], maximum: 0.5 }] }),
    nearest(calm, { decimals: 1, limits: [{ assetsGroup: [1, 2], minimum: 0.51, maximum: 0.59 }] }),
  ],
  'infeasible/floor': nearest(calm, { fixed: [{ assetsGroup: [1, 3] }], minEigenvalue: 0.8 }),
  'infeasible/decimals': nearest(triple(1, 0.333, 0.3), {
    fixed: [{ assetsGroup: [1], otherGroup: [2, 3] }],
    decimals: 1,
  }),
  'infeasible/singular': adjust({ ...first(1), method: 'entropy' }),
  'not-converged/solver': nearest(triple(1, -1e30, 1e9), { minEigenvalue: 0.5 }),
  'not-converged/rounding': on(
    '/finger',
    symmetric(3, () => -0.5 - 3e-11),
    { assetsGroup: 'all', theta: 0.9 },
  ),
  'invalid-request/factors': nearest(calm, { factors: 1, decimals: 2, fixed: [{ assetsGroup: [1, 2] }] }),
  'singular-result': adjust(first(1)),
  'stopped-early': on('/stress/reverse', triple(1 - 1e-8, 0.2, 0.2), {
    ...book,
    assetsWeights: [1, -1, 1],
    valueAtRiskLimit: 0.31,
    method: 'entropy',
  }),
  'fixed-not-rounded': adjust({ ...first(0.555), decimals: 1 }),
  'target-clipped': adjust(first(1.2)),
  'target-clipped/percent': adjust(first(80)),
  'targets-eased': adjust({ ...all(-0.9), ifImpossible: 'closest' }),
  'target-missed': [
    adjust({ ...first(-0.5), method: 'leon', step: 'longest' }),
    scenario({ method: 'finger', fit: 'single', ...first(-0.5) }),
  ],
  'no-step': adjust({ ...first(1), method: 'leon' }),
  'invalid-request/raw-basis': [
    on('/finger', calm, { ...first(0.5), basis: 'raw' }),
    on('/finger', calm, { ...first(0.5), basis: 'raw', assetsVolatilities: [0, 1, 1] }),
  ],
  'infeasible/cancelling': on('/finger', triple(-1, 0, 0), { assetsGroup: [1, 2], theta: 1 }),
  'riskless-member': {
    path: '/finger',
    request: { assetsReturns: [a, b, a.map(() => 0)], assetsGroup: 'all', theta: 0.5 },
  },
  'singular-baseline/entropy': [
    adjust({ ...first(0.5), method: 'entropy' }, triple(1, 0, 0)),
    { path: '/adjust', request: { ...short, ...first(0.5), method: 'entropy' } },
  ],
  'no-room': { path: '/bounds', request: { ...short, assetsGroup: [1, 2, 3] } },
  'no-room/to-fall': on('/bounds', triple(-0.5, -0.5, -0.5), { assetsGroup: 'all', neverRaise: true }),
  'partly-no-room': { path: '/bounds', request: { assetsReturns: [a, b, c, d, a], assetsGroup: [1, 2, 3] } },
  'little-room': on('/bounds', triple(0.99999, 0.99999, 0.99999), { assetsGroup: [1, 2] }),
  'lower-bounds-raise-pairs': on('/bounds', triple(-0.8, 0.2, 0.1), { assetsGroup: 'all' }),
  'infeasible/average': on('/shrinkage', calm, { targetBounds: 'lower', averageCorrelation: -0.9 }),
  'infeasible/band': scenario({
    method: 'worstCase',
    band: 0.1,
    limits: [{ assetsGroup: [1, 2], minimum: 0.8 }],
  }),
  'wide-gap': on('/stress/var', MARKET_KINDS['nearly singular'](seeded(146), 4), {
    assetsWeights: [-1, 1, -1, 1],
    assetsVolatilities: [1, 1, 1, 1],
    scenarios: [{ method: 'worstCase', band: 1e-4, fixed: [{ assetsGroup: [1, 3], otherGroup: [2, 4] }] }],
  }),
  'limit-already-broken': on('/stress/reverse', calm, { ...book, valueAtRiskLimit: 0.01 }),
  'infeasible/out-of-reach': on('/stress/reverse', calm, {
    ...book,
    assetsGroup: [1, 2],
    valueAtRiskLimit: 0.31,
  }),
  'no-risk-parity': on('/stress/sensitivity', calm, {
    assetsVolatilities: [1, 1, 1],
    portfolio: 'riskParity',
  }),
  'riskless-left-out': on('/stress/sensitivity', calm, {
    assetsVolatilities: [0, 1, 1],
    portfolio: 'riskParity',
  }),
};
