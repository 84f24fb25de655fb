import { distanceRequest, distanceResponse } from '../../schemas/mirror.ts';
import { defineMirrorOperation } from '../../src/operation/operation.ts';
import { distanceBetween } from '../../src/study/mirror/correlations.ts';
import { mirrorDemand } from './demand.ts';
import { correlated } from './samples.ts';

const allOnes = correlated.assetsCorrelationMatrix.map((row) => row.map(() => 1));

export const distance = defineMirrorOperation({
  id: 'v1Distance',
  path: '/v1/assets/correlation/matrix/distance',
  summary: 'The distance between two correlation matrices',
  description:
    '`euclidean` is the Frobenius distance, `correlationMatrix` is 1 less the cosine between the two, and `bures` is ' +
    'the Wasserstein distance between normal returns with those correlations.',
  request: distanceRequest,
  response: distanceResponse,
  examples: {
    'From a market that moves as one': {
      ...correlated,
      referenceCorrelationMatrix: allOnes,
      distanceMetric: 'bures',
    },
  },
  demand: (request) => mirrorDemand(request, 'assetsCorrelationMatrix', { matrices: 6 }),
  run: distanceBetween,
});
