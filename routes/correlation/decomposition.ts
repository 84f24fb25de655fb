import { decompositionResponse, marketRequest } from '../../schemas/correlation.ts';
import { marketDemand } from '../../src/operation/demand.ts';
import { defineOperation } from '../../src/operation/operation.ts';
import { decompose } from '../../src/study/matrix/inspect.ts';
import * as samples from '../samples.ts';

export const decomposition = defineOperation({
  id: 'decomposition',
  path: '/correlation/matrix/decomposition',
  tag: 'Correlation',
  summary: 'The Cholesky factor and the correlative angles',
  description:
    'The factor L, with LLᵀ equal to the matrix, turns independent draws into correlated ones for a simulation. ' +
    'It works for singular matrices too, such as the bounds, where an ordinary Cholesky routine fails.',
  request: marketRequest,
  response: decompositionResponse,
  examples: { 'Five assets': samples.market },
  demand: (request) => marketDemand(request, (assets) => ({ matrices: 6, answerNumbers: 2 * assets ** 2 })),
  run: decompose,
});
