/** The market, as every route outside /v1 takes it. */
import { z } from 'zod';
import { LIMITS } from './limits.ts';
import { namedGroups, numberList, positiveNumber, seriesTable, squareTable, textList } from './primitives.ts';

export const correlationTable = squareTable({ nullable: true });
export const volatilityList = numberList({ minimum: 0 });

export const marketShape = {
  assetsCorrelationMatrix: correlationTable
    .optional()
    .describe(
      'n × n. Send exactly one of this, `assetsCovarianceMatrix`, `assetsReturns` and `assetsPrices`. A null on the ' +
        'diagonal or in one of two mirrored cells is filled in, so a triangle is enough.',
    ),
  assetsCovarianceMatrix: correlationTable.optional().describe('n × n, annual. Gives the volatilities too.'),
  assetsReturns: seriesTable
    .optional()
    .describe(
      `One list per asset, oldest first, of up to ${LIMITS.observations} values; null is a missing value.`,
    ),
  assetsPrices: seriesTable
    .optional()
    .describe('Shaped like `assetsReturns`, and turned into simple returns.'),
  assetsVolatilities: volatilityList
    .optional()
    .describe('Annual, in any unit; results come in the same one. Overrides those derived from the data.'),
  periodsPerYear: positiveNumber()
    .optional()
    .describe(
      'Needed to derive volatilities from returns or prices: 252 for daily, 52 for weekly, 12 for monthly.',
    ),
  missing: z
    .enum(['pairwise', 'complete'])
    .default('pairwise')
    .describe('Use the periods that each pair shares, or only those in which every asset has a value.'),
  assets: z.int().min(1).optional().describe('The number of assets, as a check.'),
  assetsNames: textList.optional().describe('Unique names. With them, an asset may be referred to by name.'),
  groups: namedGroups
    .optional()
    .describe(
      'Named lists of assets, such as sectors. They may overlap. A name then stands wherever a group is taken.',
    ),
  dates: textList.optional().describe('One per return or price, oldest first.'),
  repair: z
    .boolean()
    .default(false)
    .describe('Replace an invalid baseline with its nearest valid matrix, and warn.'),
};

export type MarketFields = z.infer<z.ZodObject<typeof marketShape>>;
