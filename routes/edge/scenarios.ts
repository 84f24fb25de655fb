/** The one place that knows every method by name. */
import type { Path } from '../../schemas/problem.ts';
import type { Scenario } from '../../schemas/scenario.ts';
import { extremeCase } from '../../src/engine/risk/extremes.ts';
import { roomOf } from '../../src/engine/stress/room.ts';
import type { Market } from './market.ts';
import { validMatrix } from './matrices.ts';
import { byAngles, byFinger, byLeastChange, byLeon, byShrinkage } from './methods.ts';
import type { Stress } from './stress.ts';

/** `exposures` are the portfolio's under the scenario's own volatilities. */
export function applyScenario(
  market: Market,
  scenario: Scenario,
  path: Path,
  exposures: Float64Array,
): Stress {
  const { assets, baseline } = market;
  switch (scenario.method) {
    case 'nearest':
      return byLeastChange(market, scenario, path);
    case 'shrinkage':
      return byShrinkage(market, scenario, path);
    case 'finger':
      return byFinger(market, scenario, path);
    case 'leon':
      return byLeon(market, scenario, path);
    case 'angles':
      return byAngles(market, scenario, path);
    case 'worstCase':
    case 'bestCase': {
      const room = roomOf(baseline, assets.groupOrAll(scenario.assetsGroup, [...path, 'assetsGroup']));
      return {
        ...extremeCase(room, exposures, scenario.method === 'worstCase' ? 'worst' : 'best'),
        details: {},
      };
    }
    case 'matrix':
      return {
        ...validMatrix(scenario.stressedCorrelationMatrix, assets, [...path, 'stressedCorrelationMatrix']),
        details: {},
      };
    case 'unchanged':
      return { matrix: baseline, notices: [], details: {} };
  }
}

/** Whether a scenario runs a solver or a fit, and so has no fixed cost. */
export function isIterative(scenario: Scenario): boolean {
  if (scenario.method === 'shrinkage') return scenario.neverRaise;
  return !['worstCase', 'bestCase', 'matrix', 'unchanged'].includes(scenario.method);
}
