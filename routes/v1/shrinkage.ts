import { correlationResponse, shrinkageRequest } from '../../schemas/mirror.ts';
import { defineMirrorOperation } from '../../src/operation/operation.ts';
import { shrunk } from '../../src/study/mirror/correlations.ts';
import { mirrorDemand } from './demand.ts';
import { correlated } from './samples.ts';

export const shrinkage = defineMirrorOperation({
  id: 'v1Shrinkage',
  path: '/v1/assets/correlation/matrix/shrinkage',
  summary: 'Blend a matrix with a target',
  description:
    'Moves the matrix by `shrinkageFactor` toward equal correlations, or toward another valid matrix.',
  request: shrinkageRequest,
  response: correlationResponse,
  examples: {
    'A quarter of the way to 1': {
      ...correlated,
      shrinkageFactor: 0.25,
      targetEquicorrelationMatrix: 'maximumEquicorrelationMatrix',
    },
  },
  demand: (request) => mirrorDemand(request, 'assetsCorrelationMatrix'),
  run: shrunk,
});
