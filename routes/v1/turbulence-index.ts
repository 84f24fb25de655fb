import { turbulenceRequest, turbulenceResponse } from '../../schemas/mirror.ts';
import { addScaled } from '../../src/engine/linalg/vector.ts';
import { turbulence } from '../../src/engine/risk/indicators.ts';
import { defineMirrorOperation } from '../../src/operation/operation.ts';
import { covarianceMarket, mirrorDemand } from './inputs.ts';
import { covarying } from './samples.ts';
import { Refusal } from '../../src/messages/message.ts';

export const turbulenceIndex = defineMirrorOperation({
  id: 'v1TurbulenceIndex',
  path: '/v1/assets/analysis/turbulence-index',
  summary: "How unusual one period's returns are",
  description:
    'The squared Mahalanobis distance of the returns from their averages, over the number of assets. It is 1 on average.',
  request: turbulenceRequest,
  response: turbulenceResponse,
  examples: {
    'A bad year': {
      ...covarying,
      assetsAverageReturns: [0.02, 0.04, 0.07],
      assetsReturns: [-0.1, -0.12, -0.2],
    },
  },
  demand: (request) => mirrorDemand(request, 'assetsCovarianceMatrix'),
  run(request) {
    const { assets, baseline, volatilities } = covarianceMarket(request);
    for (const field of ['assetsReturns', 'assetsAverageReturns'] as const)
      assets.requireCount(request[field].length, [field]);
    const surprises = addScaled(request.assetsReturns, -1, request.assetsAverageReturns);
    const index = turbulence(baseline, volatilities, surprises);
    if (index === null)
      throw Refusal.at(
        ['assetsCovarianceMatrix'],
        'Is singular, so it has no inverse. Estimate it from more periods than it has assets, and leave out any asset ' +
          'that is a mix of the others.',
        'invalid-matrix',
      );
    if (Number.isFinite(index)) return { assetsTurbulenceIndex: index };
    const calmest = volatilities.indexOf(Math.min(...volatilities));
    throw Refusal.at(
      ['assetsCovarianceMatrix', calmest, calmest],
      `The variance of ${assets.label(calmest)} is 0, or too small to divide by. Leave that asset out.`,
      'invalid-matrix',
    );
  },
});
