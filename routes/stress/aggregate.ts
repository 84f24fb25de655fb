import { nameAt } from '../../src/operation/csv.ts';
import { marketDemand, scenarioEffort } from '../../src/operation/demand.ts';
import { defineOperation } from '../../src/operation/operation.ts';
import { aggregateAmounts, aggregateRequest, aggregateResponse } from '../../src/study/aggregate.ts';
import * as samples from '../samples.ts';

const COLUMNS = ['total', 'diversification', 'valid', 'totalIfRepaired'] as const;

export const aggregate = defineOperation({
  id: 'aggregate',
  path: '/stress/aggregate',
  tag: 'Risk',
  takesBook: true,
  summary: 'Add stand-alone amounts through a correlation matrix, today and under scenarios',
  description:
    'For capital charges and the like, which need no volatilities. A prescribed matrix may be invalid and still be the ' +
    'rule, so an invalid baseline and the scenario `basel` are taken as they stand: `valid` is then false, and ' +
    '`totalIfRepaired` stands beside `total`. Other methods need a valid baseline, or `repair`, which replaces it but for `basel`.',
  request: aggregateRequest,
  response: aggregateResponse,
  examples: {
    "Basel's high and low correlations, and diversification halved": {
      ...samples.market,
      amounts: [40, 25, 60, 55, 10],
      scenarios: [
        { name: 'High', method: 'basel', level: 'high' },
        { name: 'Low', method: 'basel', level: 'low' },
        { name: 'Half way to 1', method: 'nearest', targets: [{ assetsGroup: 'all', towardOne: 0.5 }] },
      ],
    },
  },
  demand: (request) =>
    marketDemand(request, (assets, observations) => ({
      matrices: 1 + scenarioEffort(request.scenarios, assets, observations).matrices,
      // An invalid baseline is repaired too, for comparison.
      isIterative: true,
      answerNumbers: assets + request.scenarios.length * assets * (request.includeMatrices ? assets + 1 : 1),
    })),
  run: aggregateAmounts,
  table(answer) {
    const names = Array.from(
      answer.baseline.contributions,
      (_, i) => `contribution of ${nameAt(answer, i + 1)}`,
    );
    return [
      ['scenario', ...COLUMNS, ...names],
      ...[{ name: 'baseline', ...answer.baseline }, ...answer.scenarios].map((row) => [
        row.name,
        row.total,
        row.diversification,
        String(row.valid),
        row.totalIfRepaired ?? null,
        ...row.contributions,
      ]),
    ];
  },
});
