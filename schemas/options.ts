/** The options that several methods and routes share. */
import { z } from 'zod';
import { LIMITS } from './limits.ts';
import { assetGroup, boundedList, fields, finiteNumber, squareTable, textList } from './primitives.ts';

export type Options<Shape extends z.ZodRawShape> = z.infer<z.ZodObject<Shape>>;

const pairBlockShape = {
  assetsGroup: assetGroup
    .optional()
    .describe(
      'All pairs within this group: a list of assets, by position from 1 or by name; the name of one of `groups`; or "all".',
    ),
  otherGroup: assetGroup.optional().describe('With this, all pairs between the two groups instead.'),
  eachGroup: z
    .union([z.boolean(), textList], { error: 'Must be true, or a list of names from groups.' })
    .optional()
    .describe(
      'In place of `assetsGroup`: the pairs within each of `groups`, or of those named here. Groups of one asset are passed over.',
    ),
};
export type PairBlockFields = Options<typeof pairBlockShape>;

export const pairBlock = fields(pairBlockShape).meta({ id: 'PairBlock' });

const target = fields({
  ...pairBlockShape,
  correlation: finiteNumber().optional().describe('Set the pairs to this.'),
  shift: finiteNumber().optional().describe("Add this to the pairs' baseline correlations."),
  scale: finiteNumber().optional().describe("Multiply the pairs' baseline correlations by this."),
  towardOne: z
    .number()
    .min(0)
    .max(1)
    .optional()
    .describe('Move the pairs this share of the way to 1. For one group, or for all, it can always be met.'),
}).meta({
  id: 'Target',
  description: 'Takes exactly one of `correlation`, `shift`, `scale` and `towardOne`. Past ±1 it is clipped.',
});
export type TargetFields = z.infer<typeof target>;

export const targets = boundedList(target, 1, LIMITS.targets).describe(
  'A later item overrides an earlier one.',
);

const limit = fields({
  ...pairBlockShape,
  minimum: z.number().min(-1).max(1).optional(),
  maximum: z.number().min(-1).max(1).optional(),
}).meta({ id: 'Limit' });

export const solverShape = {
  minEigenvalue: z
    .number()
    .min(0)
    .max(1)
    .optional()
    .describe(
      "The least eigenvalue of the result. By default 1e-8, so that a client's Cholesky succeeds; the default drops " +
        'to 0, with a warning, when the fixed entries leave no room.',
    ),
  confidenceWeights: squareTable({ minimum: 0, nullable: true })
    .optional()
    .describe(
      'n × n. A pair with twice the weight moves about a quarter as much, and one of weight 0 is free. The diagonal is not used.',
    ),
  limits: boundedList(limit, 0, LIMITS.targets)
    .optional()
    .describe('Ranges that correlations must stay within.'),
  decimals: z
    .int()
    .min(0)
    .max(15)
    .optional()
    .describe('Round the result to this many decimals, and keep it valid.'),
};
export type SolverFields = Options<typeof solverShape>;

export const ifImpossible = z
  .enum(['refuse', 'closest'])
  .default('refuse')
  .describe(
    'With `closest`, targets that cannot hold are eased as little as possible, with a warning, and the others stay exact.',
  );

export const includeCovariance = z
  .boolean()
  .default(false)
  .describe('Adds `assetsCovarianceMatrix`, which is then what CSV gives.');

export const neverRaise = z
  .boolean()
  .default(false)
  .describe(
    "Keep every pair of the lower bounds at or below today's value, at the cost of a higher average.",
  );

export const optionalGroup = assetGroup
  .optional()
  .describe('The assets whose correlations may move. By default all.');

export const equicorrelationTarget = z.enum([
  'minimumEquicorrelationMatrix',
  'zeroEquicorrelationMatrix',
  'maximumEquicorrelationMatrix',
]);

export const shrinkageFactor = z.number().min(0).max(1).describe('0 is the baseline, 1 the target.');
