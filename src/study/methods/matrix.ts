import { correlationTable } from '../../../schemas/market.ts';
import { validMatrix } from '../market/matrices.ts';
import { defineMethod } from './method.ts';

export const matrix = defineMethod({
  name: 'matrix',
  description: 'A valid matrix of your own.',
  options: { stressedCorrelationMatrix: correlationTable },
  isIterative: () => false,
  apply: (options, { market, path }) => ({
    ...validMatrix(options.stressedCorrelationMatrix, market.assets, [...path, 'stressedCorrelationMatrix']),
    details: {},
  }),
});
