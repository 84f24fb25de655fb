/** The requests and answers under /v1, with Portfolio Optimizer's field names. Unknown fields are ignored here. */
import { z } from 'zod';
import { LIMITS } from './limits.ts';
import { volatilityList } from './market.ts';
import { equicorrelationTarget, shrinkageFactor } from './options.ts';
import { assetList, boundedList, numberList, squareTable } from './primitives.ts';
import { matrix, vector } from './results.ts';

/** Beyond any MAX_ASSETS, so that the refusal for too many assets is the one that names the setting. */
const MOST_SERIES = 100_000;

const table = squareTable();
const count = z.int().min(1).optional().describe('The number of assets, as a check.');
const histories = boundedList(z.object({ assetReturns: numberList() }), 1, MOST_SERIES);
const countOrHistories = z
  .union([z.int().min(1), histories], { error: 'Must be the number of assets, or a list of {assetReturns}.' })
  .optional()
  .describe("The number of assets, or each asset's returns.");
const correlationShape = { assets: count, assetsCorrelationMatrix: table };
const covarianceShape = { assets: count, assetsCovarianceMatrix: table };

export type Histories = z.infer<typeof histories>;

export const correlationRequest = z.object({
  assets: countOrHistories,
  assetsCovarianceMatrix: table.optional(),
});
export const correlationResponse = z.object({ assetsCorrelationMatrix: matrix });

export const matrixRequest = z.object(correlationShape);

export const boundsRequest = z.object({ ...correlationShape, assetsGroup: assetList });
export const boundsResponse = z.object({
  assetsCorrelationMatrixLowerBounds: matrix,
  assetsCorrelationMatrixUpperBounds: matrix,
});

export const shrinkageRequest = z.object({
  ...correlationShape,
  shrinkageFactor,
  targetEquicorrelationMatrix: equicorrelationTarget.optional(),
  targetCorrelationMatrix: table.optional(),
});

export const nearestRequest = z.object({
  assets: count,
  assetsApproximateCorrelationMatrix: table,
  assetsFixedCorrelations: boundedList(assetList, 0, LIMITS.listedPairs)
    .default([])
    .describe('Pairs [i, j], counted from 1.'),
});

export const validationResponse = z.object({ message: z.string() });

export const distanceRequest = z.object({
  ...correlationShape,
  referenceCorrelationMatrix: table,
  distanceMetric: z.enum(['euclidean', 'correlationMatrix', 'bures']).default('euclidean'),
});
export const distanceResponse = z.object({ assetsCorrelationMatrixDistance: z.number() });

export const effectiveRankResponse = z.object({ assetsCorrelationMatrixEffectiveRank: z.number() });

export const covarianceRequest = z.object({
  assets: countOrHistories,
  assetsCorrelationMatrix: table.optional(),
  assetsVolatilities: volatilityList.optional(),
  assetsVariances: volatilityList.optional(),
});
export const covarianceResponse = z.object({ assetsCovarianceMatrix: matrix });

export const volatilityRequest = z.object({
  assets: count,
  assetsCovarianceMatrix: table.optional(),
  portfolios: boundedList(
    z.object({ assetsWeights: numberList().optional(), portfolioValues: numberList().optional() }),
    1,
    LIMITS.portfolios,
  ),
});
export const volatilityResponse = z.object({
  portfolios: z.array(z.object({ portfolioVolatility: z.number() })),
});

export const contributionsRequest = z.object({
  ...covarianceShape,
  assetsGroups: boundedList(assetList, 0, LIMITS.targets).optional(),
  portfolios: boundedList(z.object({ assetsWeights: numberList() }), 1, LIMITS.portfolios),
});
export const contributionsResponse = z.object({
  portfolios: z.array(
    z.object({ assetsRiskContributions: vector, assetsGroupsRiskContributions: vector.optional() }),
  ),
});

const weightLimit = numberList({ minimum: 0, maximum: 1 }).optional();
export const equalRiskRequest = z.object({
  ...covarianceShape,
  constraints: z.object({ minimumAssetsWeights: weightLimit, maximumAssetsWeights: weightLimit }).optional(),
});
export const equalRiskResponse = z.object({ assetsWeights: vector });
