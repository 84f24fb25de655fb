/** One suite for every method: valid after a JSON round trip, kept entries bit for bit, and no favour for any order. */
import { describe, test } from 'vitest';
import { methods } from '../../src/study/methods/index.ts';
import { expectClose, expectKept, expectValid, jacobi } from '../support/algebra.ts';
import { attempt, call, onEachBackEnd } from '../support/call.ts';
import { randomReturns, select, symmetric, times } from '../support/markets.ts';
import { forMarkets, KINDS } from '../support/properties.ts';

const outsideBlock = (inGroup) => (i, j) => !inGroup(i) || !inGroup(j);
const betweenOthers = (inGroup) => (i, j) => !inGroup(i) && !inGroup(j);
const nothing = () => () => false;
const toLevel = (assetsGroup, level) => [{ assetsGroup, correlation: level }];
const chain = (group, level) =>
  group.slice(1).map((name, at) => ({ assetsGroup: [group[at], name], correlation: level }));
const toBounds = (targetBounds, more) => (assetsGroup) => ({
  method: 'shrinkage',
  targetBounds,
  assetsGroup,
  shrinkageFactor: 1,
  ...more,
});
const targeting =
  (options, targets = toLevel) =>
  (group, level) => ({ ...options, targets: targets(group, level) });

const VARIANTS = {
  'upper bounds': [toBounds('upper'), outsideBlock],
  'lower bounds': [toBounds('lower'), outsideBlock],
  'lower bounds that never raise': [toBounds('lower', { neverRaise: true }), outsideBlock],
  'part of the way to the bounds': [toBounds('upper', { shrinkageFactor: 0.3 }), outsideBlock],
  'shrinkage to the minimum': [
    () => ({
      method: 'shrinkage',
      targetEquicorrelationMatrix: 'minimumEquicorrelationMatrix',
      shrinkageFactor: 0.7,
    }),
    nothing,
  ],
  'Finger, one theta': [targeting({ method: 'finger' }), betweenOthers],
  'Finger, per asset and raw': [
    targeting({ method: 'finger', fit: 'perAsset', basis: 'raw' }),
    betweenOthers,
  ],
  'Finger, on average': [targeting({ method: 'finger', fit: 'average' }, chain), betweenOthers],
  'Finger, a given theta': [(assetsGroup) => ({ method: 'finger', assetsGroup, theta: 0.4 }), betweenOthers],
  León: [targeting({ method: 'leon' }), betweenOthers],
  'León, the longest step': [targeting({ method: 'leon', step: 'longest', fit: 'single' }), betweenOthers],
  angles: [targeting({ method: 'angles' }), betweenOthers],
  'angles with linked pairs': [targeting({ method: 'angles' }, chain), betweenOthers],
  nearest: [targeting({ method: 'nearest' }), betweenOthers],
  'nearest, some pairs': [targeting({ method: 'nearest' }, chain), betweenOthers],
  'nearest, keeping none': [targeting({ method: 'nearest', keep: 'none' }), nothing],
  'a period in which the group did not trade': [() => ({ method: 'historical', to: '2000' }), nothing],
  'a period with gaps': [
    () => ({ method: 'historical', from: '2001', to: '2001', volatilities: 'then' }),
    nothing,
  ],
  'plausible worst': [() => ({ method: 'plausible', length: 4, level: 0.7 }), nothing],
  'worst window': [() => ({ method: 'worstWindow', length: 8 }), nothing],
  'worst case within a band': [
    (assetsGroup) => ({ method: 'worstCase', assetsGroup, band: 0.2 }),
    outsideBlock,
  ],
  'best case around a fixed group': [
    (assetsGroup) => ({ method: 'bestCase', band: 0.1, fixed: [{ assetsGroup }] }),
    (inGroup) => (i, j) => inGroup(i) && inGroup(j),
  ],
  'Basel, high': [() => ({ method: 'basel', level: 'high' }), nothing],
  'Basel, low': [() => ({ method: 'basel', level: 'low' }), nothing],
  'worst case': [(assetsGroup) => ({ method: 'worstCase', assetsGroup }), outsideBlock],
  'best case': [(assetsGroup) => ({ method: 'bestCase', assetsGroup }), outsideBlock],
};

/** A value for each option that a method may need, so that one without a variant above is tested too. */
const PLAIN_OPTIONS = {
  targets: toLevel,
  stressedCorrelationMatrix: (_group, level, n) => symmetric(n, () => level),
};

function plainVariant({ name, options }) {
  const needed = Object.keys(PLAIN_OPTIONS).filter((option) => option in options);
  const scenarioFor = (...given) => ({
    method: name,
    ...Object.fromEntries(needed.map((option) => [option, PLAIN_OPTIONS[option](...given)])),
  });
  return [name, [scenarioFor, nothing]];
}

const CASES = methods.flatMap((method) => {
  const variants = Object.entries(VARIANTS).filter(
    ([, [scenarioFor]]) => scenarioFor([]).method === method.name,
  );
  return variants.length > 0 ? variants : [plainVariant(method)];
});

const LOOK_BACK = methods.filter(({ looksBack }) => looksBack).map(({ name }) => name);

/**
 * Monthly returns. All but one of the group are missing in 2000, and each misses a month of 2001. From 2002 on, the
 * sample, their correlations are `matrix`: they are the columns of a square root of it, and their opposites.
 */
function historyEndingIn(random, matrix, group) {
  const { values, vectors } = jacobi(matrix);
  const returns = randomReturns(random, matrix.length, 24).map((early, i) => {
    const root = values.map((value, k) => 0.01 * Math.sqrt(Math.max(0, value)) * vectors[k][i]);
    const isMissing = (t) => (t < 12 && group.indexOf(i) > 0) || t === 12 + group.indexOf(i) + 1;
    return [...early.map((value, t) => (isMissing(t) ? null : value)), ...root, ...root.map((each) => -each)];
  });
  const dates = returns[0].map((_, t) => new Date(Date.UTC(2000, t, 28)).toJSON().slice(0, 10));
  return (order) => ({
    assetsReturns: order.map((i) => returns[i]),
    dates,
    periodsPerYear: 12,
    sample: { from: '2002' },
  });
}

/** The cure that a method names if it cannot work on a singular baseline. */
async function asAdvised(assetsCorrelationMatrix) {
  return (await call('/correlation/matrix/nearest', { assetsCorrelationMatrix, minEigenvalue: 0.01 }))
    .assetsCorrelationMatrix;
}

/** Near a singular matrix, answers move with the square root of a change in the input: rounding of 1e-16 in eigenvalues of 1e-12 shows as 1e-4. */
const orderTolerance = (kind) => (kind === 'well-conditioned' ? 1e-6 : 1e-4);

onEachBackEnd('every method', () => {
  describe.each(CASES)('%s', (title, [scenarioFor, keeps]) => {
    test.each(KINDS)('%s', (kind) =>
      forMarkets(kind, 12, async ({ random, n, matrix: sent, group }) => {
        const names = times(n, (i) => `A${i}`);
        const weights = times(n, random.normal);
        const volatilities = times(n, () => random.uniform(0.05, 0.4));
        const scenario = scenarioFor(
          group.map((i) => names[i]),
          random.uniform(0.3, 0.97),
          n,
        );
        const historyIn = LOOK_BACK.includes(scenario.method) && historyEndingIn(random, sent, group);
        const requestIn = (order, matrix) => ({
          ...(historyIn ? historyIn(order) : { assetsCorrelationMatrix: select(matrix, order) }),
          assetsNames: order.map((i) => names[i]),
          assetsWeights: order.map((i) => weights[i]),
          assetsVolatilities: order.map((i) => volatilities[i]),
          scenarios: [scenario],
        });
        const { code } = await attempt('/stress/var', requestIn(times(n), sent));
        const matrix = code === 'singular-baseline' ? await asAdvised(sent) : sent;
        const resultIn = async (order) => (await call('/stress/var', requestIn(order, matrix))).scenarios[0];

        const { assetsCorrelationMatrix: result, volatility } = await resultIn(times(n));
        expectValid(result);
        expectKept(
          result,
          matrix,
          keeps((i) => group.includes(i)),
        );
        if (title.startsWith('angles')) return;
        const order = random.shuffle(times(n));
        const shuffled = await resultIn(order);
        // Within a band, many matrices can reach the extreme: only the volatility is determined.
        if (scenario.band) expectClose(shuffled.volatility, volatility, orderTolerance(kind));
        else expectClose(shuffled.assetsCorrelationMatrix, select(result, order), orderTolerance(kind));
      }),
    );
  });
});
