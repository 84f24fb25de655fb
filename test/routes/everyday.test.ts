/** The main job: sectors, desks and everyday scenarios, on generated markets and on real prices. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { expectClose, expectKept, expectValid, hasCholesky, variance } from '../support/algebra.ts';
import { attempt, call, onEachBackEnd, warningCodes } from '../support/call.ts';
import { corpus } from '../support/environment.ts';
import { everydayTargets } from '../support/everyday.ts';
import { sectorHistory, seeded, select, symmetric, times, withNearDuplicates } from '../support/markets.ts';

const scenariosFor = (method, targets) =>
  Object.entries(targets).map(([name, target]) => ({
    name,
    method,
    targets: [target],
    ifImpossible: 'closest',
  }));

const typedIn = ({ correlation, shift = 0, scale = 1 }, today) =>
  Math.max(-1, Math.min(1, correlation ?? today * scale + shift));

/** Every result is valid, and every sector, or the whole, whose targets are valid as typed has them exactly. */
async function expectAllAnswered(market, method, targets, sectors) {
  const today = (await call('/correlation/matrix', market)).assetsCorrelationMatrix;
  const n = today.length;
  const scenarios = scenariosFor(method, targets);
  const answer = await call('/stress/var', { ...market, assetsWeights: times(n, () => 1 / n), scenarios });
  answer.scenarios.forEach(({ name, assetsCorrelationMatrix: result }) => {
    expectValid(result);
    const target = targets[name];
    const blocks =
      target.assetsGroup === 'all'
        ? [times(n)]
        : target.eachGroup
          ? sectors
          : target.otherGroup
            ? []
            : [sectors[0]];
    for (const block of blocks) {
      const typed = symmetric(block.length, (a, b) => typedIn(target, today[block[a]][block[b]]));
      if (hasCholesky(typed, -1e-9)) expectKept(select(result, block), typed, () => true);
    }
  });
  return answer;
}

onEachBackEnd('everyday scenarios', () => {
  const generated = (periods, duplicates) => {
    const random = seeded(7);
    const { assetsReturns, groups } = sectorHistory(random, { assets: 60, sectors: 5, periods });
    return {
      assetsReturns: withNearDuplicates(random, assetsReturns, duplicates, 0.02),
      groups,
      periodsPerYear: 252,
    };
  };
  const sectors = times(5, (sector) => times(12, (member) => 12 * sector + member));

  test.each([
    ['sectors', 'nearest', generated(500, 0)],
    ['sectors', 'entropy', generated(500, 0)],
    ['near-duplicates', 'nearest', generated(500, 4)],
    ['near-duplicates', 'entropy', generated(500, 4)],
    ['too few observations', 'nearest', generated(40, 0)],
    ['too few observations', 'entropy', { ...generated(40, 0), estimator: 'ledoitWolf' }],
  ])('are all answered on a market with %s, by %s', async (_, method, market) => {
    const answer = await expectAllAnswered(market, method, everydayTargets('S1', 'S2'), sectors);
    expect(warningCodes(answer)).toContain('targets-eased');
  });

  describe.skipIf(!corpus)('on twenty stocks', () => {
    const groups = {
      Tech: ['GOOG', 'AAPL', 'AMZN', 'AMD'],
      Banks: ['BAC', 'JPM'],
      Energy: ['XOM', 'RRC'],
      Retail: ['WMT', 'BBY'],
    };
    const desks = {
      Growth: { GOOG: 8, AAPL: 9, AMZN: 6, AMD: -3 },
      Value: { BAC: 7, JPM: -5, XOM: 6, RRC: -2, WMT: 5, BBY: -2 },
    };
    const stocks = async () => ({
      ...(await call('/import', readFileSync(join(corpus, 'stock_prices.csv')))).market,
      groups,
      periodsPerYear: 252,
    });

    test.each(['nearest', 'entropy'])('all are answered by %s', async (method) => {
      const market = await stocks();
      const members = Object.values(groups).map((names) =>
        names.map((name) => market.assetsNames.indexOf(name)),
      );
      await expectAllAnswered(market, method, everydayTargets('Tech', 'Banks'), members);
    });

    test('everything times 1.3 is refused with the share that holds, and eased by under 0.001', async () => {
      const request = { ...(await stocks()), targets: [{ assetsGroup: 'all', scale: 1.3 }] };
      const { feasibleShare } = await attempt('/adjust', request);
      await call('/adjust', {
        ...request,
        targets: [{ assetsGroup: 'all', scale: 1 + 0.3 * feasibleShare }],
      });
      const { departure } = await call('/adjust', { ...request, ifImpossible: 'closest' });
      expect(departure.targeted.maxAbsolute).toBeGreaterThan(0);
      expect(departure.targeted.maxAbsolute).toBeLessThan(0.001);
    });

    test('each desk has its value at risk under the matrices of the whole', async () => {
      const market = await stocks();
      const { assetsVolatilities } = await call('/correlation/matrix', market);
      const portfolios = Object.entries(desks).map(([name, held]) => ({
        name,
        assetsWeights: market.assetsNames.map((asset) => 1e6 * (held[asset] ?? 0)),
      }));
      const { 'each sector +0.2': each, 'all times 1.3': all } = everydayTargets();
      const scenarios = ['nearest', 'entropy'].flatMap((method) => scenariosFor(method, { each, all }));
      const answer = await call('/stress/var', { ...market, portfolios, scenarios });
      const riskOf = (weights, matrix) =>
        1.6448536269514722 *
        Math.sqrt(
          variance(
            matrix,
            weights.map((weight, i) => weight * assetsVolatilities[i]),
          ) / 252,
        );
      const firm = portfolios[0].assetsWeights.map((weight, i) => weight + portfolios[1].assetsWeights[i]);
      answer.scenarios.forEach(({ assetsCorrelationMatrix: matrix, valueAtRisk }, at) => {
        expectClose(valueAtRisk, riskOf(firm, matrix), 1e-6);
        expectClose(
          answer.portfolios.map((desk) => desk.scenarios[at].valueAtRisk),
          portfolios.map(({ assetsWeights }) => riskOf(assetsWeights, matrix)),
          1e-6,
        );
      });
    });
  });
});
