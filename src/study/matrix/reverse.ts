/** Which correlations would hurt a book: all at once, up to a limit, or pair by pair. */
import type { z } from 'zod';
import type { reverseRequest, reverseResponse, pairsRequest, pairsResponse } from '../../../schemas/risk.ts';
import { relativeEntropy } from '../../engine/entropy/solver.ts';
import { rankPairs } from '../../engine/risk/pairs.ts';
import { riskOf } from '../../engine/risk/portfolio.ts';
import { reverseStress } from '../../engine/risk/reverse.ts';
import { roomOf } from '../../engine/stress/room.ts';
import type { Unworded } from '../../messages/wording.ts';
import { readPortfolio } from '../book/portfolio.ts';
import { toPositions } from '../market/assets.ts';
import { envelope } from '../market/market.ts';
import { assess, stressedAnswer } from '../methods/assess.ts';

export function breakLimit(
  request: z.infer<typeof reverseRequest>,
): Unworded<z.infer<typeof reverseResponse>> {
  const { market, exposures, measure, baseline, assumptions } = readPortfolio(request);
  const { method } = request;
  const room = roomOf(market.baseline, market.assets.groupOrAll(request.assetsGroup, ['assetsGroup']));
  const stress = assess(market, ['valueAtRiskLimit'], () =>
    reverseStress(room, exposures, measure, request.valueAtRiskLimit, method),
  );
  const entropy = method === 'entropy' ? relativeEntropy(market.baseline, stress.matrix) : undefined;
  return {
    method,
    details: { relativeEntropy: entropy === Infinity ? null : entropy },
    ...riskOf(stress.matrix, exposures, measure),
    baseline,
    assumptions,
    ...stressedAnswer(request, market, stress),
  };
}

export function worstPairs(request: z.infer<typeof pairsRequest>): Unworded<z.infer<typeof pairsResponse>> {
  const { market, exposures, measure, baseline, assumptions } = readPortfolio(request);
  const ranked = rankPairs(market.baseline, exposures, measure, request.limit);
  return {
    baseline,
    pairs: ranked.map((pair) => ({ ...pair, assets: toPositions(pair.assets) })),
    assumptions,
    diagnostics: market.diagnostics,
    ...envelope(market),
  };
}
