/** Advice is true: each figure and each option that a refusal offers is taken, and must give an answer. */
import jsonPatch from 'fast-json-patch';
import { expect, test } from 'vitest';
import { expectKept, expectValid, hasCholesky } from '../support/algebra.ts';
import { attempt, call, onEachBackEnd, warningCodes } from '../support/call.ts';
import { positions, randomReturns, seeded, symmetric, times } from '../support/markets.ts';
import { forMarkets, forSeeds, KINDS } from '../support/properties.ts';

const ROOMY = { minEigenvalue: 0.01 };

function randomTargets(random, n) {
  return times(random.integer(1, 4), () => {
    const [first, ...others] = positions(random.shuffle(times(n)).slice(0, random.pick([2, 2, 3, n])));
    const change = random.pick([
      { correlation: random.uniform(-1, 1) },
      { shift: random.uniform(-0.8, 0.8) },
      { scale: random.uniform(1, 3) },
    ]);
    const pairs =
      random.uniform() < 0.25
        ? { assetsGroup: [first], otherGroup: others }
        : { assetsGroup: [first, ...others] };
    return { ...pairs, ...change };
  });
}

function randomOptions(random, n) {
  return random.pick([
    {},
    {},
    { keep: 'allOthers' },
    { keep: 'none' },
    { method: 'entropy' },
    { method: 'angles' },
    { minEigenvalue: random.uniform(0, 0.3) },
    { decimals: 3 },
    { limits: [{ assetsGroup: [1], otherGroup: positions(times(n).slice(1)), minimum: -0.7, maximum: 0.7 }] },
  ]);
}

/** Each target at `share` of its way. A set correlation is written out pair by pair. */
function atShare({ targets, assetsCorrelationMatrix: today }, share) {
  return targets.flatMap(({ correlation, shift, scale, ...pairs }) => {
    if (shift !== undefined) return { ...pairs, shift: share * shift };
    if (scale !== undefined) return { ...pairs, scale: 1 + share * (scale - 1) };
    return pairs.assetsGroup.flatMap((i) =>
      (pairs.otherGroup ?? pairs.assetsGroup.filter((j) => j > i)).map((j) => ({
        assetsGroup: [i, j],
        correlation: today[i - 1][j - 1] + share * (correlation - today[i - 1][j - 1]),
      })),
    );
  });
}

function suggestedValues(detail) {
  const [, list = ''] = /They would hold with (.*?\d)\.( |$)/.exec(detail) ?? [];
  return [...list.matchAll(/asset (\d+)\/asset (\d+) at (-?[\d.]*\d)/g)].map(([, i, j, value]) => ({
    assetsGroup: [Number(i), Number(j)],
    correlation: Number(value),
  }));
}

/** By kind of advice, the request that takes it. A cure goes by the first field that it changes. */
function adviceIn({ detail, feasibleShare, cures = [] }, request) {
  const values = suggestedValues(detail);
  const easing = cures.some(
    ({ patch }) => patch.length > 1 && patch[1].path === '/ifImpossible' && patch[0].path !== '/method',
  );
  const withTargets = (targets) => ({ ...request, targets, ...(easing && { ifImpossible: 'closest' }) });
  return [
    feasibleShare > 0 && ['share', withTargets(atShare(request, feasibleShare))],
    values.length > 0 && !request.limits && ['values', withTargets([...request.targets, ...values])],
    ...cures.map(({ patch }) => [
      patch[0].path,
      jsonPatch.applyPatch(structuredClone(request), patch).newDocument,
    ]),
  ].filter(Boolean);
}

onEachBackEnd('advice', () => {
  const taken = new Set();

  test.each(KINDS)('on targets works when it is taken: %s', (kind) =>
    forMarkets(kind, 60, async ({ random, n, matrix }) => {
      const request = {
        assetsCorrelationMatrix: matrix,
        targets: randomTargets(random, n),
        ...randomOptions(random, n),
      };
      let problem = await attempt('/adjust', request);
      if (problem.code === 'singular-baseline') {
        const cured = await call('/correlation/matrix/nearest', {
          assetsCorrelationMatrix: matrix,
          ...ROOMY,
        });
        request.assetsCorrelationMatrix = cured.assetsCorrelationMatrix;
        problem = await attempt('/adjust', request);
      }
      if (!problem.code) return;
      expect(problem.code, problem.detail).toBe('infeasible');
      const offers = adviceIn(problem, request);
      expect(offers, problem.detail).not.toEqual([]);
      for (const [name, changed] of offers) {
        const answer = await attempt('/adjust', changed);
        expect(answer.detail, `${name} in: ${problem.detail} ${JSON.stringify(request)}`).toBeUndefined();
        expectValid(answer.assetsCorrelationMatrix);
        taken.add(name);
      }
    }),
  );

  test('and every kind of it came up', () => {
    expect([...taken].sort()).toEqual([
      '/decimals',
      '/ifImpossible',
      '/keep',
      '/limits',
      '/method',
      '/minEigenvalue',
      'share',
      'values',
    ]);
  });

  test('the share is the largest there is, for whole blocks', () =>
    forMarkets('well-conditioned', 20, async ({ matrix, group }) => {
      const request = {
        assetsCorrelationMatrix: matrix,
        targets: [{ assetsGroup: positions(group), shift: -0.9 }],
      };
      const { feasibleShare } = await attempt('/adjust', request);
      if (feasibleShare === undefined || group.some((i) => group.some((j) => matrix[i][j] < -0.1))) return;
      const more = await attempt('/adjust', { ...request, targets: atShare(request, feasibleShare + 1e-4) });
      expect(more.code).toBe('infeasible');
    }));

  test('on fixed pairs, and both ends of the range of a third correlation, work when they are taken', () =>
    forSeeds(40, async (random) => {
      const matrix = symmetric(3, () => random.uniform(-1, 1));
      if (hasCholesky(matrix)) return;
      const request = (values) => ({
        assetsCorrelationMatrix: symmetric(
          3,
          (i, j) =>
            values.find(({ assetsGroup }) => assetsGroup.join() === `${j + 1},${i + 1}`)?.correlation ??
            matrix[i][j],
        ),
        fixed: [{ assetsGroup: 'all' }],
      });
      const { detail } = await attempt('/correlation/matrix/nearest', request([]));
      const ends = /must lie between (\S+) and (\S+),/.exec(detail).slice(1);
      for (const values of [
        suggestedValues(detail),
        ...ends.map((end) => [{ assetsGroup: [2, 3], correlation: Number(end) }]),
      ]) {
        const sent = request(values);
        expectKept(
          (await call('/correlation/matrix/nearest', sent)).assetsCorrelationMatrix,
          sent.assetsCorrelationMatrix,
          () => true,
        );
      }
    }));

  test('with fewer observations than assets, the estimator that is named is the cure', async () => {
    const history = { assetsReturns: randomReturns(seeded(5), 12, 8), periodsPerYear: 12 };
    const cure = { estimator: 'ledoitWolf' };
    const entropy = {
      ...history,
      method: 'entropy',
      targets: [{ assetsGroup: [1, 2, 3], correlation: 0.8 }],
    };
    expect(await attempt('/adjust', entropy)).toMatchObject({
      status: 422,
      code: 'singular-baseline',
      detail: expect.stringContaining('estimator to "ledoitWolf"'),
    });
    expect(warningCodes(await call('/adjust', { ...entropy, ...cure }))).toEqual([]);

    const bounds = { ...history, assetsGroup: [1, 2, 3] };
    const { warnings } = await call('/bounds', bounds);
    expect(warnings.find(({ code }) => code === 'no-room').message).toContain('estimator to "ledoitWolf"');
    expect(warningCodes(await call('/bounds', { ...bounds, ...cure }))).not.toContain('no-room');
  });

  test('a limit beyond a group is offered all the assets only if they can reach it', async () => {
    const book = {
      assetsCorrelationMatrix: symmetric(3, () => 0),
      assetsWeights: [1, 1, 1],
      assetsVolatilities: [1, 1, 1],
    };
    const detailAt = async (valueAtRiskLimit) =>
      (await attempt('/stress/reverse', { ...book, assetsGroup: [1, 2], valueAtRiskLimit })).detail;
    expect(await detailAt(0.31)).toContain('leave out assetsGroup');
    expect((await call('/stress/reverse', { ...book, valueAtRiskLimit: 0.31 })).valueAtRisk).toBeCloseTo(
      0.31,
      12,
    );
    expect(await detailAt(0.32)).not.toContain('assetsGroup');
  });
});
