import type { z } from 'zod';
import { returnsResponse } from '../../schemas/risk.ts';
import { indices } from '../../src/engine/linalg/vector.ts';
import { nameAt, type Table } from '../../src/operation/csv.ts';
import { marketDemand, scenarioEffort } from '../../src/operation/demand.ts';
import { defineOperation } from '../../src/operation/operation.ts';
import { returnsRequest, stressReturns } from '../../src/study/returns.ts';
import * as samples from '../samples.ts';
import { monthlyBook } from './var-examples.ts';

/** One row per period, as a spreadsheet holds a history. */
function* table(answer: z.infer<typeof returnsResponse>): Table {
  const { assetsReturns, dates } = answer;
  const assets = indices(assetsReturns.rows);
  yield [...(dates ? ['date'] : []), ...assets.map((i) => nameAt(answer, i + 1))];
  for (let t = 0; t < assetsReturns.columns; t++)
    yield [...(dates ? [dates[t]] : []), ...assets.map((i) => assetsReturns.get(i, t))];
}

export const returns = defineOperation({
  id: 'stressedReturns',
  path: '/stress/returns',
  tag: 'Risk',
  takesBook: true,
  summary: 'Stressed returns for your own pricer',
  description:
    "For a portfolio with options, which a parametric figure cannot describe. By default these are the sample's " +
    "complete periods, changed as little as possible so that their covariance is exactly the scenario's, and each " +
    'asset keeps its mean. With `keepValues` each series is only reordered in time. With `draws` they are random, and no history is needed.',
  request: returnsRequest,
  response: returnsResponse,
  examples: {
    'The history, with every pair half way to 1': {
      ...monthlyBook,
      scenario: { method: 'nearest', targets: [{ assetsGroup: 'all', towardOne: 0.5 }] },
    },
    'Random returns with fat tails': {
      ...samples.portfolio,
      scenario: { method: 'entropy', targets: samples.crash },
      draws: 500,
      degreesOfFreedom: 5,
    },
  },
  demand: (request) =>
    marketDemand(request, (assets, observations) => {
      const periods = request.draws ?? observations;
      const { matrices, isIterative } = scenarioEffort([request.scenario], assets, observations);
      return {
        matrices: (request.keepValues ? 2 : 1) * (4 + Math.min(assets, periods / assets)) + matrices,
        isIterative: request.keepValues || isIterative,
        histories: request.draws ? undefined : request.keepValues ? 20 : 13,
        answerNumbers: assets * (periods + assets),
      };
    }),
  run: stressReturns,
  table,
});
