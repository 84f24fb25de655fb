import { boundsRequest, boundsResponse } from '../../schemas/mirror.ts';
import { certify } from '../../src/engine/correlation/certify.ts';
import { lowerBounds, upperBounds } from '../../src/engine/stress/bounds.ts';
import { roomOf } from '../../src/engine/stress/room.ts';
import { defineMirrorOperation } from '../../src/operation/operation.ts';
import { mirrorDemand, mirrorMarket } from './inputs.ts';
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
  run(request) {
    const { assets, baseline } = mirrorMarket(request);
    const room = roomOf(baseline, assets.group(request.assetsGroup, ['assetsGroup']));
    const [lower, upper] = [lowerBounds(room).matrix, upperBounds(room).matrix];
    assets.blaming(['assetsGroup'], () => [lower, upper].forEach(certify));
    return { assetsCorrelationMatrixLowerBounds: lower, assetsCorrelationMatrixUpperBounds: upper };
  },
});
