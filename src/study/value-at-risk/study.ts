/** A study: the risk of one book, today and under scenarios. */
import { z } from 'zod';
import { LIMITS } from '../../../schemas/limits.ts';
import { boundedList, fields } from '../../../schemas/primitives.ts';
import {
  portfolioShape,
  shocks,
  valueAtRiskResponse,
  windowLength,
  type portfolioResult,
  type ShockedRisk,
} from '../../../schemas/risk.ts';
import type { Unworded } from '../../messages/wording.ts';
import { readPortfolio } from '../book/portfolio.ts';
import { envelope } from '../market/market.ts';
import { readPast } from '../market/past.ts';
import { usesOwnVolatilities } from '../methods/historical.ts';
import { runScenario, scenario } from '../methods/scenario.ts';
import { implausibleMoves, measureBooks, readShocks } from './books.ts';
import { Exhibits } from './exhibits.ts';
import { readRiskHistory } from './risk-history.ts';

export const studyRequest = fields({
  ...portfolioShape,
  scenarios: boundedList(scenario, 0, LIMITS.scenarios).default([]),
  historyWindow: windowLength
    .optional()
    .describe('Adds `history`, the risk in every window of this many returns, and `historyPercentile`.'),
  shocks: shocks.optional(),
  includeMatrices: z.boolean().default(true).describe("Whether each scenario's matrix is returned."),
  title: z.string().max(LIMITS.nameLength).optional().describe('The heading of the report.'),
});

export type StudyRequest = z.infer<typeof studyRequest>;
export type Findings = z.infer<typeof valueAtRiskResponse> & { readonly exhibits?: Exhibits };

type Compared = z.infer<typeof portfolioResult>['scenarios'][number];

export function runStudy(request: StudyRequest, isForPage: boolean): Unworded<Findings> {
  const looksBack = request.historyWindow !== undefined || request.scenarios.some(usesOwnVolatilities);
  const portfolio = readPortfolio(request, { looksBack });
  const { market, weights, volatilities, assumptions } = portfolio;
  const past = readPast(market);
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
      request.shocks && moves ? implausibleMoves(request.shocks, moves, volatilities) : [],
      today.notices,
      windows?.notices ?? [],
      ...outcomes.map(({ notices }) => notices),
    ),
  };
}
