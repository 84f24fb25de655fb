import { returnsRequest, returnsResponse } from '../../schemas/mirror.ts';
import { sum } from '../../src/engine/linalg/vector.ts';
import { defineMirrorOperation, type Description, type Operation } from '../../src/operation/operation.ts';
import { returnsOfPrices } from '../../src/study/mirror/inputs.ts';
import { seriesDemand } from './demand.ts';
import { prices } from './samples.ts';

function defineReturns(
  changes: 'simple' | 'log',
  naming: Pick<Description, 'id' | 'path' | 'summary'>,
): Operation {
  return defineMirrorOperation({
    ...naming,
    description: "From each asset's prices, oldest first. The series may have different lengths.",
    request: returnsRequest,
    response: returnsResponse,
    examples: { 'Three assets': prices },
    demand: ({ assets }) =>
      seriesDemand(assets, {
        matrices: 0,
        answerNumbers: sum(assets.map(({ assetPrices }) => assetPrices.length)),
      }),
    run: ({ assets }) => ({
      assets: assets.map(({ assetPrices }, at) => ({
        assetReturns: returnsOfPrices(assetPrices, ['assets', at, 'assetPrices'], `asset ${at + 1}`, changes),
      })),
    }),
  });
}

export const simpleReturns = defineReturns('simple', {
  id: 'v1Returns',
  path: '/v1/assets/returns',
  summary: 'Simple returns from prices',
});

export const logReturns = defineReturns('log', {
  id: 'v1LogReturns',
  path: '/v1/assets/returns/logarithmic',
  summary: 'Logarithmic returns from prices',
});
