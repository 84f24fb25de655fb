/** The options for reading files, and the answer of /import. */
import { z } from 'zod';
import { KINDS } from '../src/tables/reading.ts';
import { fields } from './primitives.ts';
import { matrix, matrixWithGaps, warning } from './results.ts';

export const fileOptions = fields({
  kind: z.enum(KINDS).optional().describe('What the file holds. Detected if absent.'),
  sheet: z.string().max(100).optional().describe("A workbook's sheet, by name or counted from 1."),
  dateOrder: z.enum(['dmy', 'mdy', 'ymd']).optional().describe('For dates such as 01/02/2024.'),
  decimal: z.enum(['point', 'comma']).optional().describe('For numbers such as 1.250.'),
  encoding: z
    .string()
    .max(40)
    .optional()
    .describe('For text that is neither Unicode nor Windows-1252, such as windows-1250.'),
});

export const importResponse = z.object({
  kind: z.enum(KINDS),
  market: z
    .object({
      assetsNames: z.array(z.string()).optional(),
      dates: z.array(z.string()).optional().describe('ISO, ascending.'),
      assetsCorrelationMatrix: matrix.optional(),
      assetsCovarianceMatrix: matrix.optional(),
      assetsReturns: matrixWithGaps.optional(),
      assetsPrices: matrixWithGaps.optional(),
      assetsWeights: z.array(z.number()).optional(),
      assetsVolatilities: z.array(z.number()).optional(),
    })
    .describe('Request fields, ready to merge into a request.'),
  warnings: z.array(warning).describe('What was assumed or left out.'),
});
