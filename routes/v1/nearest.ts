import { correlationResponse, nearestRequest } from '../../schemas/mirror.ts';
import { PairSet } from '../../src/engine/correlation/pair-set.ts';
import { nearestCorrelation } from '../../src/engine/nearest/nearest.ts';
import { assetsOf } from '../../src/study/market/data.ts';
import { defineMirrorOperation } from '../../src/operation/operation.ts';
import { invalidMarket } from '../samples.ts';
import { mirrorDemand } from './inputs.ts';

const FIELD = 'assetsApproximateCorrelationMatrix';

/** The floor that Portfolio Optimizer's published answers show. */
const EIGENVALUE_FLOOR = 1e-4;

export const nearest = defineMirrorOperation({
  id: 'v1Nearest',
  path: '/v1/assets/correlation/matrix/nearest',
  summary: 'The nearest correlation matrix',
  description:
    'Takes any square matrix, averages it with its transpose and sets the diagonal to 1. The result has no eigenvalue ' +
    'below 1e-4, unless the fixed correlations leave no room for that.',
  request: nearestRequest,
  response: correlationResponse,
  examples: {
    'One pair fixed': {
      assets: 3,
      [FIELD]: invalidMarket.assetsCorrelationMatrix,
      assetsFixedCorrelations: [[2, 3]],
    },
  },
  demand: (request) => mirrorDemand(request, FIELD, { isIterative: true }),
  run(request) {
    const assets = assetsOf(request, FIELD, request[FIELD]);
    const wanted = request[FIELD].symmetricPart().map((value, i, j) => (i === j ? 1 : value));
    const fixed = new PairSet(assets.count);
    request.assetsFixedCorrelations.forEach((pair, at) => {
      // The diagonal is fixed anyway, so naming it is no fault.
      if (pair.length !== 2 || pair[0] !== pair[1])
        fixed.add(...assets.pair(pair, ['assetsFixedCorrelations', at]));
    });
    const options = { fixed, preferredFloor: EIGENVALUE_FLOOR };
    return {
      assetsCorrelationMatrix: assets.blaming([FIELD], () => nearestCorrelation(wanted, options)).matrix,
    };
  },
});
