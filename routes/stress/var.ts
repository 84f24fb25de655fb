import { z } from 'zod';
import { LIMITS } from '../../schemas/limits.ts';
import { boundedList, fields } from '../../schemas/primitives.ts';
import { portfolioShape, valueAtRiskResponse, type scenarioResult } from '../../schemas/risk.ts';
import type { Notice } from '../../src/engine/notices.ts';
import { exposuresOf, riskOf } from '../../src/engine/risk/portfolio.ts';
import { envelope } from '../market/market.ts';
import { readPortfolio, type Portfolio } from '../market/portfolio.ts';
import { assess } from '../methods/assess.ts';
import { methodNamed } from '../methods/index.ts';
import { scenario as scenarioFields, type Scenario } from '../methods/scenario.ts';
import { marketDemand } from '../operation/demand.ts';
import { defineOperation } from '../operation/operation.ts';
import * as samples from '../operation/samples.ts';

const valueAtRiskRequest = fields({
  ...portfolioShape,
  scenarios: boundedList(scenarioFields, 0, LIMITS.scenarios).default([]),
  includeMatrices: z.boolean().default(true).describe("Whether each scenario's matrix is returned."),
});

function runScenario(
  { market, volatilities, measure, baseline }: Portfolio,
  { assetsWeights, includeMatrices }: z.infer<typeof valueAtRiskRequest>,
  scenario: Scenario,
  at: number,
): { result: z.infer<typeof scenarioResult>; notices: Notice[] } {
  const method = methodNamed(scenario.method);
  const { name = method.name, stressedVolatilities = volatilities, volatilityMultiplier = 1 } = scenario;
  const path = ['scenarios', at];
  market.assets.requireCount(stressedVolatilities.length, [...path, 'stressedVolatilities']);
  const exposures = exposuresOf(assetsWeights, stressedVolatilities).map(
    (exposure) => exposure * volatilityMultiplier,
  );
  const opening = `Scenario ${at + 1} (${name}): `;
  const stress = assess(market, path, () => method.apply(scenario, { market, path, exposures }), opening);
  const { matrix, diagnostics, departure, details, solver } = stress;
  const risk = riskOf(matrix, exposures, measure);
  return {
    result: {
      name,
      method: method.name,
      ...risk,
      valueAtRiskChange: risk.valueAtRisk - baseline.valueAtRisk,
      assetsCorrelationMatrix: includeMatrices ? matrix : undefined,
      diagnostics,
      departure,
      details,
      solver,
    },
    notices: market.assets
      .warnings(stress.notices)
      .map(({ code, message }) => ({ code, wording: () => opening + message })),
  };
}

export const valueAtRisk = defineOperation({
  id: 'valueAtRisk',
  path: '/stress/var',
  tag: 'Risk',
  summary: 'Value at risk today and under scenarios, side by side',
  description:
    'Each scenario is one of the stress methods, a worst or best case, or a matrix of your own, and may stress the ' +
    'volatilities too. For each you get the volatility, value at risk, expected shortfall and what each asset contributes.',
  request: valueAtRiskRequest,
  response: valueAtRiskResponse,
  examples: {
    'A crash, three ways': {
      ...samples.portfolio,
      scenarios: [
        { name: 'Risky assets move together', method: 'nearest', targets: samples.crash },
        {
          name: 'And volatility doubles',
          method: 'nearest',
          targets: samples.crash,
          volatilityMultiplier: 2,
        },
        { name: 'The worst possible', method: 'worstCase' },
      ],
    },
  },
  demand: (request) =>
    marketDemand(request, (assets) => ({
      matrices: 1 + 3 * request.scenarios.length,
      isIterative: request.scenarios.some((scenario) => methodNamed(scenario.method).isIterative(scenario)),
      answerNumbers: request.scenarios.length * assets * (request.includeMatrices ? assets + 2 : 2),
      shrinkBy: 'Set includeMatrices to false, or send fewer scenarios.',
    })),
  run(request) {
    const portfolio = readPortfolio(request);
    const { market, baseline, assumptions } = portfolio;
    const outcomes = request.scenarios.map((scenario, at) => runScenario(portfolio, request, scenario, at));
    return {
      baseline,
      scenarios: outcomes.map(({ result }) => result),
      assumptions,
      diagnostics: market.diagnostics,
      ...envelope(market, ...outcomes.map(({ notices }) => notices)),
    };
  },
  table({ baseline, scenarios }) {
    const columns = [
      'name',
      'method',
      'volatility',
      'valueAtRisk',
      'expectedShortfall',
      'valueAtRiskChange',
    ] as const;
    const rows = [{ ...baseline, name: 'baseline', method: '', valueAtRiskChange: 0 }, ...scenarios];
    return [columns, ...rows.map((row) => columns.map((column) => row[column]))];
  },
});
