import { z } from 'zod';
import { LIMITS } from '../../schemas/limits.ts';
import { boundedList, fields } from '../../schemas/primitives.ts';
import {
  portfolioShape,
  valueAtRiskResponse,
  type portfolioResult,
  type scenarioResult,
} from '../../schemas/risk.ts';
import type { Matrix } from '../../src/engine/linalg/matrix.ts';
import type { Notice } from '../../src/engine/notices.ts';
import { exposuresOf, riskOf, riskOfEach, type Risk } from '../../src/engine/risk/portfolio.ts';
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

interface Outcome {
  readonly result: z.infer<typeof scenarioResult>;
  readonly desks: readonly Risk[];
  readonly notices: Notice[];
}

function riskOfDesks({ desks = [], measure }: Portfolio, matrix: Matrix, volatilities: Float64Array): Risk[] {
  return riskOfEach(
    matrix,
    desks.map(({ assetsWeights }) => exposuresOf(assetsWeights, volatilities)),
    measure,
  );
}

function describeDesks(
  portfolio: Portfolio,
  outcomes: readonly Outcome[],
): z.infer<typeof portfolioResult>[] | undefined {
  const today = riskOfDesks(portfolio, portfolio.market.baseline, portfolio.volatilities);
  return portfolio.desks?.map(({ name }, at) => ({
    name,
    baseline: today[at],
    scenarios: outcomes.map(({ result, desks }) => ({
      name: result.name,
      method: result.method,
      valueAtRiskChange: desks[at].valueAtRisk - today[at].valueAtRisk,
      ...desks[at],
    })),
  }));
}

function runScenario(
  portfolio: Portfolio,
  includeMatrices: boolean,
  scenario: Scenario,
  at: number,
): Outcome {
  const { market, weights, volatilities, measure, baseline } = portfolio;
  const method = methodNamed(scenario.method);
  const { name = method.name, stressedVolatilities = volatilities, volatilityMultiplier = 1 } = scenario;
  const path = ['scenarios', at];
  market.assets.requireCount(stressedVolatilities.length, [...path, 'stressedVolatilities']);
  const exposures = exposuresOf(weights, stressedVolatilities).map(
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
    desks: riskOfDesks(
      portfolio,
      matrix,
      stressedVolatilities.map((each) => each * volatilityMultiplier),
    ),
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
    'Two desks, and each group +0.2': {
      ...samples.portfolio,
      assetsWeights: undefined,
      groups: samples.groups,
      portfolios: samples.desks,
      scenarios: [{ method: 'entropy', targets: [{ eachGroup: true, shift: 0.2 }], ifImpossible: 'closest' }],
    },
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
      answerNumbers:
        request.scenarios.length * assets * (request.includeMatrices ? assets + 2 : 2) +
        (request.portfolios?.length ?? 0) * (request.scenarios.length + 1) * assets,
      shrinkBy: 'Set includeMatrices to false, or send fewer scenarios or portfolios.',
    })),
  run(request) {
    const portfolio = readPortfolio(request);
    const { market, baseline, assumptions } = portfolio;
    const outcomes = request.scenarios.map((scenario, at) =>
      runScenario(portfolio, request.includeMatrices, scenario, at),
    );
    return {
      baseline,
      scenarios: outcomes.map(({ result }) => result),
      portfolios: describeDesks(portfolio, outcomes),
      assumptions,
      diagnostics: market.diagnostics,
      ...envelope(market, ...outcomes.map(({ notices }) => notices)),
    };
  },
  table(answer) {
    const columns = [
      'name',
      'method',
      'volatility',
      'valueAtRisk',
      'expectedShortfall',
      'valueAtRiskChange',
    ] as const;
    const rowsOf = ({
      baseline,
      scenarios,
    }: Omit<z.infer<typeof portfolioResult>, 'name'>): (string | number)[][] =>
      [{ ...baseline, name: 'baseline', method: '', valueAtRiskChange: 0 }, ...scenarios].map((row) =>
        columns.map((column) => row[column]),
      );
    if (!answer.portfolios) return [columns, ...rowsOf(answer)];
    const books = [{ ...answer, name: 'total' }, ...answer.portfolios];
    return [
      ['portfolio', ...columns],
      ...books.flatMap((book) => rowsOf(book).map((row) => [book.name, ...row])),
    ];
  },
});
