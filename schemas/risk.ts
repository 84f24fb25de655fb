/** The requests and answers of the routes under /stress. */
import { z } from 'zod';
import { pairLimit, stressedShape } from './correlation.ts';
import { LIMITS } from './limits.ts';
import { marketShape } from './market.ts';
import { includeCovariance, optionalGroup } from './options.ts';
import { boundedList, fields, numberList, positiveNumber } from './primitives.ts';
import * as results from './results.ts';

const { envelope, inputDiagnostics, vector } = results;

const measureShape = {
  confidenceLevel: z.number().gt(0.5).lt(1).default(0.95).describe('A fraction: 0.99, not 99.'),
  horizonDays: z.number().min(1e-6).max(1e6).default(1).describe('In trading days: a month is 21.'),
  daysPerYear: z.number().min(1).max(1e6).default(252),
  portfolioValue: positiveNumber().default(1).describe('Losses are multiplied by this.'),
  degreesOfFreedom: z
    .number()
    .gt(2)
    .max(1e6)
    .optional()
    .describe("Student's t at the same variance. Normal if absent."),
};
export type MeasureFields = z.infer<z.ZodObject<typeof measureShape>>;

const weights = numberList().describe('One per asset, of any sign and any sum.');
const bookShape = {
  assetsWeights: weights.optional(),
  portfolios: boundedList(
    fields({ name: z.string().min(1).max(LIMITS.nameLength), assetsWeights: weights }),
    1,
    LIMITS.desks,
  )
    .optional()
    .describe('In place of `assetsWeights`: several, such as desks. The answer is that of their sum.'),
};
export type BookFields = z.infer<z.ZodObject<typeof bookShape>>;

export const portfolioShape = { ...marketShape, ...bookShape, ...measureShape };

const riskShape = {
  volatility: z.number().describe('Annual.'),
  valueAtRisk: z.number().describe('A loss, as a positive number.'),
  expectedShortfall: z.number().describe('The mean loss beyond the value at risk.'),
  valueAtRiskContributions: vector.describe('One per asset; they sum to the value at risk.'),
};
const risk = z.object(riskShape).meta({ id: 'Risk' });

const assumptions = z
  .object(measureShape)
  .meta({ id: 'Assumptions', description: 'The measure that was used.' });
const riskEnvelope = { assumptions, diagnostics: z.object(inputDiagnostics), ...envelope };

const riskUnderScenario = {
  name: z.string(),
  method: z.string(),
  ...riskShape,
  valueAtRiskChange: z.number().describe("The scenario's value at risk less the baseline's."),
};

export const portfolioResult = z
  .object({ name: z.string(), baseline: risk, scenarios: z.array(z.object(riskUnderScenario)) })
  .meta({ id: 'PortfolioResult' });

export const scenarioResult = z
  .object({
    ...riskUnderScenario,
    assetsCorrelationMatrix: results.matrix.optional(),
    diagnostics: z.object(results.stressDiagnostics),
    departure: results.departure,
    details: results.methodDetails,
    solver: results.solver.optional(),
  })
  .meta({ id: 'ScenarioResult' });

export const valueAtRiskResponse = z.object({
  baseline: risk,
  scenarios: z.array(scenarioResult),
  portfolios: z
    .array(portfolioResult)
    .optional()
    .describe('Each of `portfolios`, under the same matrices as their sum.'),
  ...riskEnvelope,
});

export const sensitivityRequest = fields({
  ...portfolioShape,
  assetsGroup: optionalGroup,
  points: z.int().min(2).max(LIMITS.points).default(11),
  from: z.enum(['lower', 'baseline']).default('lower'),
  to: z.enum(['upper', 'baseline', 'lower']).default('upper'),
  portfolio: z
    .enum(['fixed', 'riskParity'])
    .default('fixed')
    .describe('Hold `assetsWeights`, or solve for equal risk contributions at each point.'),
});

export const holding = z.object({
  volatility: riskShape.volatility.nullable(),
  valueAtRisk: riskShape.valueAtRisk.nullable(),
  expectedShortfall: riskShape.expectedShortfall.nullable(),
  valueAtRiskContributions: riskShape.valueAtRiskContributions.nullable(),
  assetsWeights: vector.nullable().describe('Null, like the figures, where no risk parity portfolio exists.'),
});

export const sensitivityResponse = z.object({
  baseline: holding,
  points: z.array(
    holding.extend({ shrinkageFactor: z.number(), averageCorrelation: z.number().describe('Of the group.') }),
  ),
  ...riskEnvelope,
});

export const pairsRequest = fields({ ...portfolioShape, limit: pairLimit });
export const pairsResponse = z.object({
  baseline: risk,
  pairs: z
    .array(
      z.object({
        assets: results.positions,
        correlation: z.number(),
        lowerBound: z.number(),
        upperBound: z.number(),
        worstValueAtRisk: z.number().describe('With this pair alone at its worse bound.'),
        valueAtRiskSlope: z
          .number()
          .describe('The change in value at risk per unit of this correlation, today.'),
      }),
    )
    .describe('The worst first.'),
  ...riskEnvelope,
});

export const reverseRequest = fields({
  ...portfolioShape,
  valueAtRiskLimit: positiveNumber().describe('In the same unit as `valueAtRisk`.'),
  assetsGroup: optionalGroup,
  method: z
    .enum(['nearest', 'entropy'])
    .default('nearest')
    .describe(
      'What "nearest to today" means: the least sum of squared changes, or the least relative entropy.',
    ),
  includeCovariance,
});
export const reverseResponse = z.object({
  method: z.enum(['nearest', 'entropy']),
  details: results.methodDetails,
  ...riskShape,
  baseline: risk,
  assumptions,
  ...stressedShape,
});
