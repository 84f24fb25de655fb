/** The requests and answers of the routes under /correlation. */
import { z } from 'zod';
import { LIMITS } from './limits.ts';
import { marketShape } from './market.ts';
import * as options from './options.ts';
import { assetGroup, assetList, boundedList, fields } from './primitives.ts';
import * as results from './results.ts';

const { diagnostics, envelope, inputDiagnostics, matrix, matrixWithGaps, positions, vector } = results;

export const marketRequest = fields(marketShape);

export const matrixRequest = fields({ ...marketShape, includeCovariance: options.includeCovariance });
export const matrixResponse = z.object({
  assetsCorrelationMatrix: matrix,
  assetsCovarianceMatrix: results.resultCovariance,
  assetsVolatilities: vector.optional().describe('Annual, where they are known.'),
  rankCorrelations: matrix
    .optional()
    .describe("`spearman`, `kendall`: Spearman's rho or Kendall's tau-b, unconverted."),
  diagnostics: z.object({ ...inputDiagnostics, result: diagnostics }),
  ...envelope,
});

export const validationResponse = z.object({
  valid: z.boolean(),
  problems: z.array(
    z.object({
      code: z.enum(['asymmetric', 'diagonal-not-one', 'out-of-range', 'not-positive-semi-definite']),
      message: z.string(),
    }),
  ),
  eigenvalues: vector.describe('Ascending. Of the symmetric part, if the matrix is not symmetric.'),
  conflict: results.conflict.nullable(),
  diagnostics: z.object(inputDiagnostics),
  ...envelope,
});

export const decompositionResponse = z.object({
  choleskyFactor: matrix.describe('Lower triangular. Where a pivot is zero, so is its column.'),
  correlativeAngles: matrix.describe('In radians, below the diagonal.'),
  diagnostics: z.object(inputDiagnostics),
  ...envelope,
});

export const boundsRequest = fields({
  ...marketShape,
  assetsGroup: assetGroup.describe(
    'The 2 to n assets whose correlations may move: a list, the name of one of `groups`, or "all".',
  ),
  neverRaise: options.neverRaise,
});

export const boundsResponse = z.object({
  assetsCorrelationMatrixLowerBounds: matrix.describe(
    'The valid matrix with the lowest average in the group.',
  ),
  assetsCorrelationMatrixUpperBounds: matrix.describe(
    'The valid matrix with every pair of the group at its maximum.',
  ),
  groupEntrywiseMinimum: matrix.describe(
    "k × k, in the group's order: each pair's own minimum. Not a valid matrix.",
  ),
  diagnostics: z.object({ ...inputDiagnostics, lowerBounds: diagnostics, upperBounds: diagnostics }),
  ...envelope,
});

export const stressedShape = {
  assetsCorrelationMatrix: matrix,
  assetsCovarianceMatrix: results.resultCovariance,
  departure: results.departure,
  diagnostics: z.object({ ...inputDiagnostics, ...results.stressDiagnostics }),
  ...envelope,
};

export const shrinkageResponse = z.object({ shrinkageFactor: z.number(), ...stressedShape });

export const fingerResponse = z.object({
  theta: vector.describe('One per asset, 0 if untouched.'),
  modifiedReturns: matrixWithGaps
    .optional()
    .describe('Given returns or prices: the mixed returns of all assets.'),
  normalizedReturns: matrixWithGaps
    .optional()
    .describe('The same, scaled back to the old standard deviations.'),
  ...stressedShape,
});

const MOST_FACTORS = 100;

export const nearestRequest = fields({
  ...marketShape,
  fixed: boundedList(options.pairBlock, 0, LIMITS.targets)
    .optional()
    .describe('Pairs that come back bit for bit.'),
  ...options.solverShape,
  factors: z
    .int()
    .min(1)
    .max(MOST_FACTORS)
    .optional()
    .describe(
      'The nearest matrix with this many factors: a local least. Each asset keeps `minEigenvalue` of its variance as its own. ' +
        'It does not go with `fixed`, `limits`, `confidenceWeights` or `decimals`.',
    ),
  includeCovariance: options.includeCovariance,
});
export const nearestResponse = z.object({
  solver: results.solver,
  factorLoadings: matrix
    .optional()
    .describe(
      'With `factors`: a row for each asset, and a column for each factor, the strongest first. A correlation is the product of two rows.',
    ),
  ...stressedShape,
});

export const pairLimit = z
  .int()
  .min(1)
  .max(LIMITS.listedPairs)
  .default(20)
  .describe('How many pairs to list.');

export const completionRequest = fields({
  ...marketShape,
  limit: pairLimit,
  includeCovariance: options.includeCovariance,
});
export const completionResponse = z.object({
  assetsCorrelationMatrix: matrix,
  assetsCovarianceMatrix: results.resultCovariance,
  unknownCount: z.int().describe('How many pairs were unknown.'),
  unknown: z
    .array(
      z.object({
        assets: positions,
        correlation: z.number().describe('As in the completed matrix.'),
        minimum: z.number().describe('The lowest value that any valid completion gives this pair.'),
        maximum: z.number().describe('The highest.'),
      }),
    )
    .describe('The first unknown pairs, row by row. They cannot all be at their ends at once.'),
  diagnostics: z.object({ ...inputDiagnostics, result: diagnostics }),
  ...envelope,
});

export const rollingRequest = fields({
  ...marketShape,
  window: z.int().min(2).describe('The number of returns in each window.'),
  limit: pairLimit,
  series: boundedList(assetList, 0, LIMITS.series)
    .default([])
    .describe('Pairs whose whole path is wanted, each as two assets.'),
});
export const rollingResponse = z.object({
  minimum: matrixWithGaps.describe(
    'n × n; null for a pair without a usable window. A table, not a correlation matrix.',
  ),
  maximum: matrixWithGaps,
  latest: matrixWithGaps.describe("Of each pair's last usable window."),
  pairs: z
    .array(
      z.object({
        assets: positions,
        minimum: z.number(),
        maximum: z.number(),
        latest: z.number(),
        minimumDate: z
          .string()
          .optional()
          .describe('Given `dates`: the last date of the window with the minimum.'),
        maximumDate: z.string().optional().describe('The same for the maximum.'),
        rise: z.number().describe('The maximum less the latest.'),
      }),
    )
    .describe('By greatest rise.'),
  series: z.array(
    z.object({
      assets: positions,
      correlations: results.vectorWithGaps.describe('One per window; null if skipped.'),
    }),
  ),
  dates: z.array(z.string()).optional().describe('With `series`: the last date of each window.'),
  diagnostics: z.object({}).describe('Empty: none of these tables is a correlation matrix.'),
  ...envelope,
});
