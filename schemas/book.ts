/** The book of a risk request. */
import { z } from 'zod';
import { LIMITS } from './limits.ts';
import { boundedList, fields, numberList } from './primitives.ts';

const weights = numberList().describe('One per asset, of any sign and any sum.');
export const bookShape = {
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
