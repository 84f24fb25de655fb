/** The stresses whose answer is more than one matrix. */
import type { z } from 'zod';
import type { boundsRequest, boundsResponse, fingerResponse } from '../../../schemas/correlation.ts';
import type { MarketFields } from '../../../schemas/market.ts';
import type { Options } from '../../../schemas/options.ts';
import { certify } from '../../engine/correlation/certify.ts';
import { entrywiseMinimum, lowerBounds, upperBounds } from '../../engine/stress/bounds.ts';
import { mixReturns } from '../../engine/stress/finger.ts';
import { roomOf } from '../../engine/stress/room.ts';
import type { Unworded } from '../../messages/wording.ts';
import type { Assets } from '../market/assets.ts';
import type { CovarianceFields } from '../market/covariance.ts';
import { envelope, readMarket } from '../market/market.ts';
import { amongAllPeriods } from '../market/sample.ts';
import { withinGroupOf } from '../market/unknown.ts';
import { withOrigin, assess, stressedAnswer } from '../methods/assess.ts';
import { finger as method } from '../methods/finger.ts';
import { setByTargets } from '../methods/targets.ts';

export function boundsOfGroup(
  request: z.infer<typeof boundsRequest>,
): Unworded<z.infer<typeof boundsResponse>> {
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
}

export function mixByFinger(
  request: MarketFields & CovarianceFields & Options<typeof method.options>,
): Unworded<z.infer<typeof fingerResponse>> {
  const market = readMarket(request, setByTargets(request));
  const stress = assess(market, [request.targets ? 'targets' : 'theta'], () =>
    method.apply(request, { market, path: [] }),
  );
  const mixed = market.history && mixReturns(amongAllPeriods(market.history), stress.groups);
  return {
    theta: stress.theta,
    ...stressedAnswer(request, market, {
      ...stress,
      notices: [...stress.notices, ...(mixed?.notices ?? [])],
    }),
    modifiedReturns: mixed?.modified,
    normalizedReturns: mixed?.normalized,
  };
}
