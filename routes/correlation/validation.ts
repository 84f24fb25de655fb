import { marketRequest, validationResponse } from '../../schemas/correlation.ts';
import { marketDemand } from '../../src/operation/demand.ts';
import { defineOperation } from '../../src/operation/operation.ts';
import { validate } from '../../src/study/matrix/inspect.ts';
import { invalidMarket, market } from '../samples.ts';

export const validation = defineOperation({
  id: 'validation',
  path: '/correlation/matrix/validation',
  tag: 'Correlation',
  summary: 'Is this a valid correlation matrix, and if not, where is the trouble?',
  description:
    'Answers 200 for any square matrix of numbers. For an invalid one it lists the problems, and names a small set of ' +
    'assets whose correlations cannot hold together. With `repair` it reports on the repaired matrix.',
  request: marketRequest,
  response: validationResponse,
  examples: { 'Three correlations that cannot hold together': invalidMarket, 'A valid matrix': market },
  demand: (request) => marketDemand(request, (assets) => ({ answerNumbers: assets })),
  run: validate,
});
