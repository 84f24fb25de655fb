import { completionRequest, completionResponse } from '../../schemas/correlation.ts';
import { matrixTable } from '../../src/operation/csv.ts';
import { marketDemand } from '../../src/operation/demand.ts';
import { defineOperation } from '../../src/operation/operation.ts';
import { completeMatrix } from '../../src/study/matrix/inspect.ts';

export const completion = defineOperation({
  id: 'completion',
  path: '/correlation/matrix/completion',
  tag: 'Correlation',
  summary: 'Fill in unknown correlations, and see what they could be',
  description:
    'A pair is unknown if it is null in both of its cells, or if its two series never overlap. The completion of ' +
    'maximum determinant keeps the known pairs exactly, and gives an unknown pair no correlation beyond what they ' +
    'imply. Known pairs that contradict each other are refused; with `repair` they move as little as possible.',
  request: completionRequest,
  response: completionResponse,
  examples: {
    'Two assets that are each known against a third': {
      assetsNames: ['Equity', 'Credit', 'Property'],
      assetsCorrelationMatrix: [
        [1, 0.8, 0.7],
        [0.8, 1, null],
        [0.7, null, 1],
      ],
    },
  },
  demand: (request) =>
    marketDemand(request, (assets) => ({
      // Each range may be a search of its own, until their budget is spent.
      matrices: 3 + 10 * Math.min(request.limit, 2),
      isIterative: true,
      answerNumbers: assets ** 2 + 5 * Math.min(request.limit, assets ** 2 / 2),
    })),
  run: completeMatrix,
  table: matrixTable,
});
