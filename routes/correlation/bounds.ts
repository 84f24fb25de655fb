import { boundsRequest, boundsResponse } from '../../schemas/correlation.ts';
import { certify } from '../../src/engine/correlation/certify.ts';
import { entrywiseMinimum, lowerBounds, upperBounds } from '../../src/engine/stress/bounds.ts';
import { roomOf } from '../../src/engine/stress/room.ts';
import type { Assets } from '../../src/study/market/assets.ts';
import { envelope, readMarket } from '../../src/study/market/market.ts';
import { withinGroupOf } from '../../src/study/market/unknown.ts';
import { marketDemand } from '../../src/operation/demand.ts';
import { defineOperation } from '../../src/operation/operation.ts';
import * as samples from '../samples.ts';
import { withOrigin } from '../../src/study/methods/assess.ts';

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
  run(request) {
    const readGroup = (assets: Assets): number[] => assets.group(request.assetsGroup, ['assetsGroup']);
    const market = readMarket(request, withinGroupOf(readGroup));
    const group = readGroup(market.assets);
    return market.assets.blaming(['assetsGroup'], () => {
      const room = roomOf(market.baseline, group);
      const [lower, upper] = [lowerBounds(room, request.neverRaise), upperBounds(room)];
      return {
        assetsCorrelationMatrixLowerBounds: lower.matrix,
        assetsCorrelationMatrixUpperBounds: upper.matrix,
        groupEntrywiseMinimum: entrywiseMinimum(room, group),
        diagnostics: {
          lowerBounds: certify(lower.matrix),
          upperBounds: certify(upper.matrix),
          ...market.diagnostics,
        },
        ...envelope(
          market,
          room.notices.map((each) => withOrigin(market, each)),
          lower.notices,
        ),
      };
    });
  },
});
