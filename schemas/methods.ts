/** Each stress method's options: the same on its own route and in a scenario. */
import { z } from 'zod';
import { LIMITS } from './limits.ts';
import { correlationTable } from './market.ts';
import { assetList, boundedList, fields, finiteNumber, numberOrList, squareTable } from './primitives.ts';

type Options<Shape extends z.ZodRawShape> = z.infer<z.ZodObject<Shape>>;

const pairBlockShape = {
  assetsGroup: assetList.describe(
    'All pairs within this group. Assets go by position, counted from 1, or by name.',
  ),
  otherGroup: assetList.optional().describe('With this, all pairs between the two groups instead.'),
};
export type PairBlockFields = Options<typeof pairBlockShape>;

export const pairBlock = fields(pairBlockShape).meta({ id: 'PairBlock' });

const target = fields({
  ...pairBlockShape,
  correlation: finiteNumber().optional().describe('Set the pairs to this.'),
  shift: finiteNumber().optional().describe("Add this to the pairs' baseline correlations."),
  scale: finiteNumber().optional().describe("Multiply the pairs' baseline correlations by this."),
}).meta({
  id: 'Target',
  description: 'Takes exactly one of `correlation`, `shift` and `scale`. Past ±1 it is clipped.',
});
export type TargetFields = z.infer<typeof target>;

const targets = boundedList(target, 1, LIMITS.targets).describe('A later item overrides an earlier one.');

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
      'n × n, positive. A pair with twice the weight moves about a quarter as much. The diagonal is not used.',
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

export const neverRaise = z
  .boolean()
  .default(false)
  .describe(
    "Keep every pair of the lower bounds at or below today's value, at the cost of a higher average.",
  );

export const optionalGroup = assetList
  .optional()
  .describe('The assets whose correlations may move. By default all.');

export const equicorrelationTarget = z.enum([
  'minimumEquicorrelationMatrix',
  'zeroEquicorrelationMatrix',
  'maximumEquicorrelationMatrix',
]);

export const shrinkageFactor = z.number().min(0).max(1).describe('0 is the baseline, 1 the target.');

export const shrinkageShape = {
  targetEquicorrelationMatrix: equicorrelationTarget
    .optional()
    .describe(
      'Toward every correlation at -1/(n - 1), 0 or 1. Send one of this, `targetCorrelationMatrix` and `targetBounds`.',
    ),
  targetCorrelationMatrix: correlationTable.optional().describe('Toward this valid matrix.'),
  targetBounds: z.enum(['lower', 'upper']).optional().describe('Toward the bounds of `assetsGroup`.'),
  assetsGroup: assetList.optional().describe('Goes with `targetBounds`.'),
  neverRaise,
  shrinkageFactor: shrinkageFactor.optional(),
  averageCorrelation: z
    .number()
    .min(-1)
    .max(1)
    .optional()
    .describe(
      'Instead of `shrinkageFactor`: go until the group, or else the whole matrix, has this average.',
    ),
};
export type ShrinkageFields = Options<typeof shrinkageShape>;

const fit = z.enum(['single', 'perAsset', 'average']);
const FITS = 'One theta or one per asset, by least squares; or one theta that makes the average error zero.';

const basis = z
  .enum(['standardized', 'raw'])
  .default('standardized')
  .describe("Whether members weigh alike in the group's mean, or by their volatility.");

export const fingerShape = {
  targets: targets.optional(),
  fit: fit.optional().describe(`Goes with \`targets\`; by default \`single\`. ${FITS}`),
  assetsGroup: assetList.optional().describe('Instead of `targets`: the group to mix, with `theta`.'),
  theta: numberOrList({ minimum: 0, maximum: 1 })
    .optional()
    .describe("The share of the group's mean in each member's return: one number, or one per member."),
  basis,
};
export type FingerFields = Options<typeof fingerShape>;

export const leastChangeShape = {
  targets,
  keep: z
    .enum(['outsideGroup', 'allOthers', 'none'])
    .default('outsideGroup')
    .describe('What else stays exactly: pairs of two untargeted assets, every untargeted pair, or nothing.'),
  ...solverShape,
};
export type LeastChangeFields = Options<typeof leastChangeShape>;

export const leonShape = {
  targets,
  fit: fit.default('perAsset').describe(FITS),
  basis,
  step: z
    .enum(['published', 'longest'])
    .default('published')
    .describe("How far to step back toward the baseline: the paper's safe step, or as far as stays valid."),
};
export type LeonFields = Options<typeof leonShape>;

export const anglesShape = { targets };
export type AnglesFields = Options<typeof anglesShape>;

const SHAPES = {
  nearest: leastChangeShape,
  shrinkage: shrinkageShape,
  finger: fingerShape,
  leon: leonShape,
  angles: anglesShape,
};

/** For a field that `method` does not take, but another does. */
export function otherMethodsOption(method: string): (key: string) => string | undefined {
  return (key) => {
    const owners = Object.entries(SHAPES).flatMap(([name, shape]) =>
      Object.hasOwn(shape, key) ? [`"${name}"`] : [],
    );
    if (owners.length === 0) return undefined;
    return `"${key}" is an option of the method ${owners.join(' or ')}, not of "${method}". Leave it out, or change the method.`;
  };
}
