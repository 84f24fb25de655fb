import { rollingRequest, rollingResponse } from '../../schemas/correlation.ts';
import { pairsTable } from '../../src/operation/csv.ts';
import { marketDemand } from '../../src/operation/demand.ts';
import { defineOperation } from '../../src/operation/operation.ts';
import { rollingCorrelations } from '../../src/study/market/rolling.ts';
import * as samples from '../samples.ts';

export const rolling = defineOperation({
  id: 'rolling',
  path: '/correlation/rolling',
  tag: 'Correlation',
  summary: 'How far each correlation has moved before',
  description:
    "Slides a window over the history, and gives each pair's lowest, highest and latest correlation. Pairs are ranked " +
    'by the rise from the latest to the highest, which makes a scenario that has happened before. A window in which ' +
    'either asset is missing or constant is skipped for that pair.',
  request: rollingRequest,
  response: rollingResponse,
  examples: { 'A window of six months': { ...samples.history, window: 6, series: [['Equity', 'Gold']] } },
  demand: (request) =>
    marketDemand(request, (assets, observations) => ({
      // Its sums over time do not go through BLAS.
      matrices: 3 + observations / 20,
      answerNumbers: 3 * assets ** 2 + request.series.length * observations,
    })),
  run: rollingCorrelations,
  table: (answer) => pairsTable(answer, ['minimum', 'maximum', 'latest', 'rise']),
});
