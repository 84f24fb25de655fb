import { boundsRequest, boundsResponse } from '../../schemas/mirror.ts';
import { defineMirrorOperation } from '../../src/operation/operation.ts';
import { boundsOf } from '../../src/study/mirror/correlations.ts';
import { mirrorDemand } from './demand.ts';
import { correlated } from './samples.ts';

export const bounds = defineMirrorOperation({
  id: 'v1Bounds',
  path: '/v1/assets/correlation/matrix/bounds',
  summary: "The bounds of a group's correlations",
  description:
    'The valid matrices in which the correlations of the group are lowest and highest while all others stay. For three ' +
    "or more assets the lower bounds have the lowest average, and may differ from Portfolio Optimizer's.",
  request: boundsRequest,
  response: boundsResponse,
  examples: { 'One pair': { ...correlated, assetsGroup: [1, 4] } },
  demand: (request) =>
    mirrorDemand(request, 'assetsCorrelationMatrix', {
      answerNumbers: 2 * request.assetsCorrelationMatrix.data.length,
    }),
  run: boundsOf,
});
