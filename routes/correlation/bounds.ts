import { boundsRequest, boundsResponse } from '../../schemas/correlation.ts';
import { marketDemand } from '../../src/operation/demand.ts';
import { defineOperation } from '../../src/operation/operation.ts';
import { boundsOfGroup } from '../../src/study/matrix/stress.ts';
import * as samples from '../samples.ts';

export const bounds = defineOperation({
  id: 'bounds',
  path: '/correlation/matrix/bounds',
  shortPath: '/bounds',
  tag: 'Stress',
  summary: "How far a group's correlations can move while all others stay",
  description:
    'Returns two valid matrices. In the upper bounds every pair of the group is as high as it can be. In the lower ' +
    "bounds the group's average is as low as it can be; with three or more assets, not every pair can be at its own " +
    'minimum at once. Every correlation outside the group comes back exactly as it was.',
  request: boundsRequest,
  response: boundsResponse,
  examples: { 'Credit and equities': { ...samples.market, assetsGroup: samples.riskyAssets } },
  demand: (request) =>
    marketDemand(request, (assets) => ({
      isIterative: request.neverRaise,
      answerNumbers:
        2 * assets ** 2 +
        Math.min(assets, Array.isArray(request.assetsGroup) ? request.assetsGroup.length : assets) ** 2,
    })),
  run: boundsOfGroup,
});
