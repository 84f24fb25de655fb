import { correlationResponse, shrinkageRequest } from '../../schemas/mirror.ts';
import { assess } from '../../src/study/methods/assess.ts';
import { shrinkage as method } from '../../src/study/methods/shrinkage.ts';
import { exactlyOne } from '../../schemas/choice.ts';
import { defineMirrorOperation } from '../../src/operation/operation.ts';
import { mirrorDemand, mirrorMarket } from './inputs.ts';
import { correlated } from './samples.ts';

export const shrinkage = defineMirrorOperation({
  id: 'v1Shrinkage',
  path: '/v1/assets/correlation/matrix/shrinkage',
  summary: 'Blend a matrix with a target',
  description:
    'Moves the matrix by `shrinkageFactor` toward equal correlations, or toward another valid matrix.',
  request: shrinkageRequest,
  response: correlationResponse,
  examples: {
    'A quarter of the way to 1': {
      ...correlated,
      shrinkageFactor: 0.25,
      targetEquicorrelationMatrix: 'maximumEquicorrelationMatrix',
    },
  },
  demand: (request) => mirrorDemand(request, 'assetsCorrelationMatrix'),
  run(request) {
    // The native route's own refusal would offer targetBounds too.
    exactlyOne(request, ['targetEquicorrelationMatrix', 'targetCorrelationMatrix']);
    const market = mirrorMarket(request);
    const { matrix } = assess(market, [], () =>
      method.apply({ ...request, neverRaise: false }, { market, path: [] }),
    );
    return { assetsCorrelationMatrix: matrix };
  },
});
