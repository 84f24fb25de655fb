/** Stand-alone amounts, added through a correlation matrix: today's, and each scenario's. */
import { z } from 'zod';
import { LIMITS } from '../../schemas/limits.ts';
import { marketShape } from '../../schemas/market.ts';
import { boundedList, fields, numberList } from '../../schemas/primitives.ts';
import * as results from '../../schemas/results.ts';
import { scenarioDetails } from '../../schemas/risk.ts';
import { diagnose } from '../engine/correlation/diagnostics.ts';
import type { Matrix } from '../engine/linalg/matrix.ts';
import { sum } from '../engine/linalg/vector.ts';
import { nearestCorrelation } from '../engine/nearest/nearest.ts';
import { volatilityOf } from '../engine/risk/portfolio.ts';
import { message, Refusal, type Message } from '../messages/message.ts';
import type { Unworded } from '../messages/wording.ts';
import { asSent, envelope, readRawMarket, settleMarket, type Market } from './market/market.ts';
import { readPast } from './market/past.ts';
import { basel, prescribed, type BaselLevel } from './methods/basel.ts';
import { runScenario, scenario, type Scenario } from './methods/scenario.ts';

export const aggregateRequest = fields({
  ...marketShape,
  amounts: numberList().describe(
    'One for each asset, of any sign: capital charges, or weighted sensitivities.',
  ),
  scenarios: boundedList(scenario, 0, LIMITS.scenarios).default([]),
  includeMatrices: z
    .boolean()
    .default(true)
    .describe("Whether each scenario's matrix is returned, if it is valid."),
});
type Request = z.infer<typeof aggregateRequest>;

const aggregation = z
  .object({
    total: z.number().describe('√(sᵀCs) for the amounts s, or 0 where sᵀCs is negative.'),
    diversification: z.number().describe("The sum of the amounts' sizes, less the total."),
    contributions: results.vector.describe("Euler's: one for each asset. They sum to the total."),
    valid: z
      .boolean()
      .describe('False where the correlations were taken as prescribed, and are not a valid matrix.'),
    totalIfRepaired: z
      .number()
      .optional()
      .describe('Where they are not: the total under the nearest valid matrix.'),
  })
  .meta({ id: 'Aggregation' });
type Aggregation = z.infer<typeof aggregation>;

const scenarioAggregation = z
  .object({
    name: z.string(),
    method: z.string(),
    ...aggregation.shape,
    assetsCorrelationMatrix: results.matrix.optional(),
    details: scenarioDetails,
  })
  .meta({ id: 'ScenarioAggregation' });

export const aggregateResponse = z.object({
  baseline: aggregation,
  scenarios: z.array(scenarioAggregation),
  diagnostics: z.object(results.inputDiagnostics),
  ...results.envelope,
});

function aggregate(matrix: Matrix, amounts: Float64Array, valid: boolean): Aggregation {
  const { volatility: total, contributions } = volatilityOf(matrix, amounts);
  const repaired = valid ? undefined : nearestCorrelation(matrix).matrix;
  return {
    total,
    diversification: Math.max(0, sum(amounts.map(Math.abs)) - total),
    contributions,
    valid,
    totalIfRepaired: repaired && volatilityOf(repaired, amounts).volatility,
  };
}

function cautionOf({ total, totalIfRepaired }: Aggregation): Message[] {
  return totalIfRepaired === undefined ? [] : [message('invalid-aggregation', { total, totalIfRepaired })];
}

function isBasel(chosen: Scenario): chosen is Scenario & { level: BaselLevel } {
  return chosen.method === basel.name;
}

/**
 * A regulator's matrix may be invalid and still be the law, so Basel's rule starts from it as it was sent, even beside
 * `repair`. An estimate is no law, and other methods need a valid start.
 */
function readPrescribedMarket(request: Request): { market: Market; law: Matrix } {
  const raw = readRawMarket(request);
  const isLaw = !raw.history && !raw.unknown && raw.inspection.faults.length === 0;
  const stands = isLaw && !request.repair && request.scenarios.every(isBasel);
  const market = stands ? asSent(raw) : settleMarket(raw, request.repair);
  return { market, law: isLaw ? raw.inspection.tidied : market.baseline };
}

function refuseVolatilities(chosen: Scenario & { volatilities?: string }, at: number): void {
  const field =
    chosen.volatilities === 'then'
      ? 'volatilities'
      : (['stressedVolatilities', 'volatilityMultiplier'] as const).find((name) => name in chosen);
  if (field)
    throw Refusal.of('invalid-request/no-volatilities', { at, field }, { path: ['scenarios', at, field] });
}

export function aggregateAmounts(request: Request): Unworded<z.infer<typeof aggregateResponse>> {
  const { amounts, scenarios, includeMatrices } = request;
  scenarios.forEach(refuseVolatilities);
  const { market, law } = readPrescribedMarket(request);
  const { assets, baseline, diagnostics } = market;
  assets.requireCount(amounts.length, ['amounts']);
  assets.hold(amounts);
  const today = assets.blaming([market.form], () => aggregate(baseline, amounts, diagnostics.input.valid));
  // An amount stands where a weight times a volatility does.
  const setting = { market, past: readPast(market), weights: amounts, volatilities: amounts.map(() => 1) };

  const notices = cautionOf(today);
  const compared = scenarios.map((chosen, at) => {
    const { method = '', name = method } = chosen;
    const path = ['scenarios', at];
    const outcome = isBasel(chosen)
      ? { matrix: prescribed(law, chosen.level).edited, details: {}, notices: [] }
      : runScenario(chosen, { ...setting, path }, at);
    const { matrix, details } = outcome;
    const result = assets.blaming(path, () =>
      aggregate(matrix, amounts, !isBasel(chosen) || diagnose(matrix).valid),
    );
    // Amounts have no loss over a period, so none is missing.
    notices.push(...outcome.notices.filter(({ code }) => code !== 'in-full-omitted'));
    notices.push(...cautionOf(result).map((each) => ({ ...each, scenario: { at, name } })));
    const assetsCorrelationMatrix = includeMatrices && result.valid ? matrix : undefined;
    return { name, method, ...result, assetsCorrelationMatrix, details };
  });
  return { baseline: today, scenarios: compared, diagnostics, ...envelope(market, notices) };
}
