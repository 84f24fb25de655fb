import { z } from 'zod';
import { LIMITS } from '../../schemas/limits.ts';
import { fields } from '../../schemas/primitives.ts';
import { portfolioShape, returnsResponse } from '../../schemas/risk.ts';
import { completePeriods } from '../../src/engine/history/series.ts';
import { hasInnerGaps } from '../../src/engine/history/history.ts';
import type { Matrix } from '../../src/engine/linalg/matrix.ts';
import { indices } from '../../src/engine/linalg/vector.ts';
import { simulatedRisk } from '../../src/engine/risk/simulated.ts';
import { drawReturns, transformReturns } from '../../src/engine/stress/returns.ts';
import { Refusal, type Message } from '../../src/messages/message.ts';
import type { Unworded } from '../../src/messages/wording.ts';
import { nameAt, type Table } from '../../src/operation/csv.ts';
import { marketDemand } from '../../src/operation/demand.ts';
import { defineOperation } from '../../src/operation/operation.ts';
import { readBook } from '../../src/study/book/book.ts';
import { readMarket, type Market, requireVolatilities } from '../../src/study/market/market.ts';
import { annualFactor, readPast, withoutOverriddenFrequency } from '../../src/study/market/past.ts';
import { FEWEST_RETURNS, sampleFrequency } from '../../src/study/market/sample.ts';
import { stressedAnswer } from '../../src/study/methods/assess.ts';
import { usesOwnVolatilities } from '../../src/study/methods/historical.ts';
import { methodNamed } from '../../src/study/methods/index.ts';
import { runScenario, scenario } from '../../src/study/methods/scenario.ts';
import { monthlyBook } from './var-examples.ts';
import * as samples from '../samples.ts';

const DEFAULT_SEED = 1;

const returnsRequest = fields({
  ...portfolioShape,
  scenario,
  draws: z
    .int()
    .min(1)
    .max(LIMITS.numbers)
    .optional()
    .describe("This many random returns over `horizonDays`, in place of the sample's own."),
  seed: z
    .int()
    .min(0)
    .max(2 ** 32 - 1)
    .optional()
    .meta({ default: DEFAULT_SEED, description: 'Goes with `draws`. The same seed gives the same returns.' }),
});
type Request = z.infer<typeof returnsRequest>;
type Answer = z.infer<typeof returnsResponse>;

/** The sample's returns need no year, unless the request brings annual volatilities. Any year will then do. */
function readAnnualMarket(request: Request): { market: Market; periodsPerYear?: number } {
  const { draws, scenario: chosen, periodsPerYear, assetsVolatilities } = request;
  const usesFrequency = !draws || usesOwnVolatilities(chosen);
  const market = readMarket(usesFrequency ? withoutOverriddenFrequency(request) : request);
  if (!market.history || draws || periodsPerYear || assetsVolatilities || chosen.stressedVolatilities)
    return { market, periodsPerYear };
  const assumed = sampleFrequency(market.history) ?? 1;
  const volatilities = market.relativeVolatilities?.map((deviation) => deviation * Math.sqrt(assumed));
  return { market: { ...market, volatilities }, periodsPerYear: assumed };
}

function completeSample({ history, form, assets }: Market): { returns: Matrix; dates?: string[] } {
  if (!history)
    throw Refusal.at(
      ['draws'],
      `Is required beside ${form}: the number of random returns. Or send a history, whose returns are then stressed.`,
    );
  const { returns, dates } = history.sample;
  const periods = completePeriods(returns);
  if (periods.length < FEWEST_RETURNS) {
    throw Refusal.at(
      [form],
      `Only ${periods.length} of the sample's ${returns.columns} periods have a return for every asset. Send draws for random returns, or leave out the shortest series.`,
    );
  }
  return {
    returns: returns.select(indices(assets.count), periods),
    dates: dates && periods.map((t) => dates[t]),
  };
}

function unusedFields(request: Request, hasBook: boolean): Message[] {
  const differing = (
    names: readonly ('horizonDays' | 'daysPerYear' | 'confidenceLevel' | 'portfolioValue')[],
  ): string[] => names.filter((name) => request[name] !== portfolioShape[name].parse(undefined));
  const ofDraws = [
    ...(['seed', 'degreesOfFreedom'] as const).filter((name) => name in request),
    ...differing(['horizonDays', 'daysPerYear']),
  ];
  const unused = (field: string, reason: string): Message => ({
    code: 'unused-field',
    wording: () => `${field} has no effect ${reason}`,
  });
  return [
    ...(request.draws ? [] : ofDraws).map((field) =>
      unused(
        field,
        "without draws: the returns, and the simulated risk, are over the history's own periods.",
      ),
    ),
    ...(hasBook ? [] : differing(['confidenceLevel', 'portfolioValue'])).map((field) =>
      unused(field, 'without assetsWeights.'),
    ),
  ];
}

function dataNotices(
  { changes = 'simple', draws }: Request,
  { history }: Market,
  returns: Matrix,
): Message[] {
  const notices: Message[] = [];
  const periods = history?.sample.returns.columns ?? 0;
  if (!draws && returns.columns < periods) {
    const wording = (): string =>
      `Only the ${returns.columns} of ${periods} periods in which every asset has a return are given.` +
      (history && hasInnerGaps(history.sample)
        ? ` They are scaled to volatilities that count the moves across gaps. With missing: "complete" those moves stay in the returns.`
        : '');
    notices.push({ code: 'incomplete-periods-dropped', wording });
  }
  const ruinous = returns.data.reduce((count, value) => count + (value < -1 ? 1 : 0), 0);
  if (ruinous > 0 && changes === 'simple') {
    const wording = (): string =>
      `${ruinous} of the returns are below -1. As simple returns, they would take a price below zero; as log returns they would not.`;
    notices.push({ code: 'returns-below-minus-one', wording });
  }
  return notices;
}

function run(request: Request): Unworded<Answer> {
  const { draws, seed = DEFAULT_SEED, degreesOfFreedom, horizonDays, daysPerYear } = request;
  const { market, periodsPerYear } = readAnnualMarket(request);
  const sample = draws ? undefined : completeSample(market);
  const past = readPast({ ...request, periodsPerYear }, market);
  const perYear =
    past && sample ? annualFactor(past, 'beside annual volatilities') : Math.sqrt(daysPerYear / horizonDays);
  const weights = (request.assetsWeights ?? request.portfolios) && readBook(market, request).weights;
  const volatilities = requireVolatilities(market);
  const outcome = runScenario(request.scenario, { market, past, weights, volatilities, path: ['scenario'] });

  const { method, details, solver, matrix } = outcome;
  const deviations = outcome.volatilities.map((volatility) => volatility / perYear);
  const assetsReturns = sample
    ? market.assets.blaming([market.form], () => transformReturns(sample.returns, matrix, deviations))
    : drawReturns(matrix, deviations, { draws: draws ?? 0, seed, degreesOfFreedom });
  const notices = [
    ...unusedFields(request, weights !== undefined),
    ...outcome.notices,
    ...dataNotices(request, market, assetsReturns),
  ];
  return {
    assetsReturns,
    dates: sample?.dates,
    simulated: weights && simulatedRisk(assetsReturns, weights, request),
    method,
    details,
    solver,
    ...stressedAnswer({}, market, { ...outcome, notices }),
  };
}

/** One row per period, as a spreadsheet holds a history. */
function* table(answer: Answer): Table {
  const { assetsReturns, dates } = answer;
  const assets = indices(assetsReturns.rows);
  yield [...(dates ? ['date'] : []), ...assets.map((i) => nameAt(answer, i + 1))];
  for (let t = 0; t < assetsReturns.columns; t++)
    yield [...(dates ? [dates[t]] : []), ...assets.map((i) => assetsReturns.get(i, t))];
}

export const returns = defineOperation({
  id: 'stressedReturns',
  path: '/stress/returns',
  tag: 'Risk',
  takesBook: true,
  summary: 'Stressed returns for your own pricer',
  description:
    "For a portfolio with options, which a parametric figure cannot describe. By default these are the sample's " +
    "complete periods, changed as little as possible so that their covariance is exactly the scenario's, and each " +
    'asset keeps its mean. With `draws` they are random, and no history is needed.',
  request: returnsRequest,
  response: returnsResponse,
  examples: {
    'The history, with every pair half way to 1': {
      ...monthlyBook,
      scenario: { method: 'nearest', targets: [{ assetsGroup: 'all', towardOne: 0.5 }] },
    },
    'Random returns with fat tails': {
      ...samples.portfolio,
      scenario: { method: 'entropy', targets: samples.crash },
      draws: 500,
      degreesOfFreedom: 5,
    },
  },
  demand: (request) =>
    marketDemand(request, (assets, observations) => {
      const periods = request.draws ?? observations;
      const method = methodNamed(request.scenario.method);
      const search = method.searchCost?.(request.scenario, assets, observations) ?? 0;
      return {
        matrices: 7 + Math.min(assets, periods / assets) + search,
        isIterative: method.isIterative(request.scenario),
        answerNumbers: assets * (periods + assets),
        shrinkBy: request.draws
          ? 'Ask for fewer draws, and for the rest with another seed.'
          : 'Send a shorter history.',
      };
    }),
  run,
  table,
});
