import { equalRiskRequest, equalRiskResponse } from '../../schemas/mirror.ts';
import {
  limitedRiskParityWeights,
  riskParityWeights,
  type WeightLimits,
} from '../../src/engine/risk/risk-parity.ts';
import { defineMirrorOperation } from '../../src/operation/operation.ts';
import { covarianceMarket, mirrorDemand } from './inputs.ts';
import { covarying } from './samples.ts';
import { sum } from '../../src/engine/linalg/vector.ts';
import { CORRELATION_NOISE } from '../../src/engine/tolerances.ts';
import { figure } from '../../src/messages/phrases.ts';
import type { Assets } from '../../src/study/market/assets.ts';
import { Refusal } from '../../src/messages/message.ts';

function checkLimits({ minimum, maximum }: WeightLimits, assets: Assets): void {
  const refuse = (text: string): never => {
    throw Refusal.at(['constraints'], text, 'infeasible');
  };
  const crossed = minimum.findIndex((limit, i) => limit > maximum[i]);
  if (crossed >= 0)
    refuse(`The minimum weight of ${assets.label(crossed)} is above its maximum. Swap or widen them.`);
  const [least, most] = [sum(minimum), sum(maximum)];
  if (least <= 1 + CORRELATION_NOISE && most >= 1 - CORRELATION_NOISE) return;
  const cause =
    least > 1
      ? `minimum weights add up to ${figure(least, 7)}`
      : `maximum weights add up to only ${figure(most, 7)}`;
  refuse(`The weights cannot sum to 1: the ${cause}. Widen the limits.`);
}

export const equalRiskContributions = defineMirrorOperation({
  id: 'v1EqualRiskContributions',
  path: '/v1/portfolio/optimization/equal-risk-contributions',
  summary: 'The risk parity portfolio',
  description:
    'Long-only weights that sum to 1, with every asset contributing the same risk. Under weight limits, the assets ' +
    'that no limit holds contribute equally.',
  request: equalRiskRequest,
  response: equalRiskResponse,
  examples: {
    'No limits': covarying,
    'At most 45% each': { ...covarying, constraints: { maximumAssetsWeights: [0.45, 0.45, 0.45] } },
  },
  demand: (request) => mirrorDemand(request, 'assetsCovarianceMatrix', { isIterative: true }),
  run(request) {
    const { assets, baseline, volatilities } = covarianceMarket(request);
    const riskless = volatilities.indexOf(0);
    if (riskless >= 0) {
      const message = `The variance of ${assets.label(riskless)} is 0, so it can contribute no risk. Leave it out.`;
      throw Refusal.at(['assetsCovarianceMatrix', riskless, riskless], message);
    }
    const limit = (
      field: 'minimumAssetsWeights' | 'maximumAssetsWeights',
      fallback: number,
    ): Float64Array => {
      const given = request.constraints?.[field] ?? volatilities.map(() => fallback);
      assets.requireCount(given.length, ['constraints', field]);
      return given;
    };
    const limits = { minimum: limit('minimumAssetsWeights', 0), maximum: limit('maximumAssetsWeights', 1) };
    if (request.constraints) checkLimits(limits, assets);
    const assetsWeights = request.constraints
      ? assets.blaming(['constraints'], () => limitedRiskParityWeights(baseline, volatilities, limits))
      : assets.blaming(['assetsCovarianceMatrix'], () => riskParityWeights(baseline, volatilities));
    if (assetsWeights) return { assetsWeights };
    const message = request.constraints
      ? 'The assets that hedge the minimum weights would need more than is left of 1 before they add any risk. Lower the minimum weights, or set maximum weights for those assets.'
      : 'Some long-only mix of these assets has no risk at all, so there is none to share equally. Leave out one of the assets that hedge each other fully.';
    throw Refusal.at([request.constraints ? 'constraints' : 'assetsCovarianceMatrix'], message, 'infeasible');
  },
});
