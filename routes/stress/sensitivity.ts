import { sensitivityRequest, sensitivityResponse } from '../../schemas/risk.ts';
import { nameAt } from '../../src/operation/csv.ts';
import { marketDemand } from '../../src/operation/demand.ts';
import { defineOperation } from '../../src/operation/operation.ts';
import { sweepRisk } from '../../src/study/sensitivity.ts';
import * as samples from '../samples.ts';

export const sensitivity = defineOperation({
  id: 'sensitivity',
  path: '/stress/sensitivity',
  tag: 'Risk',
  takesBook: true,
  summary: "Risk all the way from a group's lower bounds to its upper bounds",
  description:
    'Sweeps the correlations of a pair, a group or the whole matrix along a straight line, and gives the risk at each ' +
    'point: for your weights, or for a risk parity portfolio that is solved again at each point. ' +
    "The line from the lower to the upper bounds passes through today's matrix only for a pair.",
  request: sensitivityRequest,
  response: sensitivityResponse,
  examples: {
    'Bonds against US equity': { ...samples.portfolio, assetsGroup: ['Bonds', 'US equity'], points: 5 },
    'Risk parity': {
      ...samples.portfolio,
      assetsWeights: undefined,
      portfolio: 'riskParity',
      from: 'baseline',
      points: 5,
    },
  },
  demand: (request) =>
    marketDemand(request, (assets) => ({
      matrices: 2 + request.points / 2,
      isIterative: request.portfolio === 'riskParity',
      answerNumbers: 2 * assets * request.points,
    })),
  run: sweepRisk,
  table(answer) {
    const columns = [
      'shrinkageFactor',
      'averageCorrelation',
      'volatility',
      'valueAtRisk',
      'expectedShortfall',
    ] as const;
    const held = answer.points.find(({ assetsWeights }) => assetsWeights)?.assetsWeights ?? [];
    const names = Array.from(held, (_, i) => nameAt(answer, i + 1));
    return [
      [...columns, ...names.map((name) => `weight of ${name}`)],
      ...answer.points.map((point) => [
        ...columns.map((column) => point[column]),
        ...(point.assetsWeights ?? names.map(() => null)),
      ]),
    ];
  },
});
