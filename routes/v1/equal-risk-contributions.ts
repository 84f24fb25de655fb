import { equalRiskRequest, equalRiskResponse } from '../../schemas/mirror.ts';
import { defineMirrorOperation } from '../../src/operation/operation.ts';
import { equalRiskWeights } from '../../src/study/mirror/portfolios.ts';
import { mirrorDemand } from './demand.ts';
import { covarying } from './samples.ts';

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
  run: equalRiskWeights,
});
