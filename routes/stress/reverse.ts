import { reverseRequest, reverseResponse } from '../../schemas/risk.ts';
import { matrixTable } from '../../src/operation/csv.ts';
import { marketDemand } from '../../src/operation/demand.ts';
import { defineOperation } from '../../src/operation/operation.ts';
import { breakLimit } from '../../src/study/matrix/reverse.ts';
import * as samples from '../samples.ts';

export const reverse = defineOperation({
  id: 'reverse',
  path: '/stress/reverse',
  tag: 'Risk',
  takesBook: true,
  summary: 'What would it take to break my limit?',
  description:
    "Finds the valid matrix nearest to today's at which value at risk reaches the limit, moving all pairs or those of " +
    'a group. If even the worst case stays below the limit, the refusal carries `worstCaseValueAtRisk`.',
  request: reverseRequest,
  response: reverseResponse,
  examples: {
    'A limit of 45,000': { ...samples.portfolio, valueAtRiskLimit: 45_000 },
    'The same by relative entropy': { ...samples.portfolio, valueAtRiskLimit: 45_000, method: 'entropy' },
  },
  demand: (request) => marketDemand(request, () => ({ matrices: 10, isIterative: true })),
  run: breakLimit,
  table: matrixTable,
});
