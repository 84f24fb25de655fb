import { z } from 'zod';
import { LIMITS } from '../../schemas/limits.ts';
import { boundedList, fields } from '../../schemas/primitives.ts';
import {
  portfolioShape,
  shocks,
  valueAtRiskResponse,
  windowLength,
  type portfolioResult,
  type ShockedRisk,
} from '../../schemas/risk.ts';
import type { Unworded } from '../../src/messages/wording.ts';
import { marketDemand } from '../../src/operation/demand.ts';
import { defineOperation } from '../../src/operation/operation.ts';
import type { Findings } from '../../src/report/findings.ts';
import { writeReport } from '../../src/report/report.tsx';
import { riskTable } from '../../src/report/table.ts';
import { readPortfolio } from '../../src/study/book/portfolio.ts';
import { envelope } from '../../src/study/market/market.ts';
import { readPast, searchCost, withoutOverriddenFrequency } from '../../src/study/market/past.ts';
import { usesOwnVolatilities } from '../../src/study/methods/historical.ts';
import { methodNamed } from '../../src/study/methods/index.ts';
import { runScenario, scenario } from '../../src/study/methods/scenario.ts';
import { implausibleMoves, measureBooks, readShocks } from '../../src/study/value-at-risk/books.ts';
import { Exhibits } from '../../src/study/value-at-risk/exhibits.ts';
import { readRiskHistory } from '../../src/study/value-at-risk/risk-history.ts';
import { examples } from './var-examples.ts';

const valueAtRiskRequest = fields({
  ...portfolioShape,
  scenarios: boundedList(scenario, 0, LIMITS.scenarios).default([]),
  historyWindow: windowLength
    .optional()
    .describe('Adds `history`, the risk in every window of this many returns, and `historyPercentile`.'),
  shocks: shocks.optional(),
  includeMatrices: z.boolean().default(true).describe("Whether each scenario's matrix is returned."),
  title: z.string().max(LIMITS.nameLength).optional().describe('The heading of the report.'),
});

type Compared = z.infer<typeof portfolioResult>['scenarios'][number];

function run(request: z.infer<typeof valueAtRiskRequest>, isForPage: boolean): Unworded<Findings> {
  const looksBack = request.historyWindow !== undefined || request.scenarios.some(usesOwnVolatilities);
  const portfolio = readPortfolio(looksBack ? withoutOverriddenFrequency(request) : request);
  const { market, weights, volatilities, assumptions } = portfolio;
  const past = readPast(request, market);
  const moves = request.shocks && readShocks(request.shocks, market.assets);
  const windows = request.historyWindow ? readRiskHistory(portfolio, past, request.historyWindow) : undefined;
  const today = measureBooks(portfolio, market.baseline, volatilities, moves);

  const exhibits = isForPage ? new Exhibits(portfolio) : undefined;

  const outcomes = request.scenarios.map((each, at) => {
    const outcome = runScenario(each, { market, past, weights, volatilities, path: ['scenarios', at] }, at);
    const { name, method, matrix, diagnostics, departure, details, solver } = outcome;
    exhibits?.add(outcome);
    const books = measureBooks(portfolio, matrix, outcome.volatilities, moves);
    const compared = (risk: ShockedRisk, before: ShockedRisk): Compared => ({
      name,
      method,
      ...risk,
      valueAtRiskChange: risk.valueAtRisk - before.valueAtRisk,
    });
    return {
      result: {
        ...compared(books.total, today.total),
        historyPercentile: windows?.percentileOf(matrix),
        assetsCorrelationMatrix: request.includeMatrices ? matrix : undefined,
        diagnostics,
        departure,
        details,
        solver,
      },
      desks: books.desks.map((risk, desk) => compared(risk, today.desks[desk])),
      notices: [...outcome.notices, ...books.notices.map((each) => ({ ...each, ...outcome.circumstances }))],
    };
  });
  return {
    baseline: { ...today.total, historyPercentile: windows?.percentileOf(market.baseline) },
    scenarios: outcomes.map(({ result }) => result),
    portfolios: portfolio.desks?.map(({ name }, desk) => ({
      name,
      baseline: today.desks[desk],
      scenarios: outcomes.map(({ desks }) => desks[desk]),
    })),
    history: windows?.history,
    exhibits,
    assumptions,
    diagnostics: market.diagnostics,
    ...envelope(
      market,
      implausibleMoves(moves, volatilities),
      today.notices,
      windows?.notices ?? [],
      ...outcomes.map(({ notices }) => notices),
    ),
  };
}

export const valueAtRisk = defineOperation({
  id: 'valueAtRisk',
  path: '/stress/var',
  tag: 'Risk',
  takesBook: true,
  summary: 'Value at risk today and under scenarios, side by side',
  description:
    'Each scenario is one of the stress methods, a past period, a worst or best case, or a matrix of your own, and may ' +
    'stress the volatilities too. For each you get the volatility, value at risk, expected shortfall and what each asset ' +
    'contributes. `historyWindow` says where each stands in the history, and `shocks` what given moves would bring. ' +
    'With `Accept: text/html` the answer is a report to print.',
  request: valueAtRiskRequest,
  response: valueAtRiskResponse,
  examples,
  demand: (request) =>
    marketDemand(request, (assets, observations) => {
      const { scenarios, portfolios = [], historyWindow } = request;
      const risks = (1 + portfolios.length) * (1 + scenarios.length);
      const searches = scenarios.reduce(
        (total, each) => total + (methodNamed(each.method).searchCost?.(each, assets, observations) ?? 0),
        searchCost(historyWindow ?? 0, assets, observations),
      );
      return {
        matrices: (request.shocks ? 2 : 1) * (1 + 3 * scenarios.length) + searches,
        isIterative:
          historyWindow !== undefined || scenarios.some((each) => methodNamed(each.method).isIterative(each)),
        answerNumbers:
          risks * assets * (request.shocks ? 2 : 1) +
          scenarios.length * assets * (request.includeMatrices ? assets + 1 : 1) +
          (historyWindow ? 3 * observations : 0),
        shrinkBy: 'Set includeMatrices to false, or send fewer scenarios or portfolios.',
      };
    }),
  run,
  table: riskTable,
  page: writeReport,
});
