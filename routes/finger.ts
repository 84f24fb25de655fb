import { fingerRequest, fingerResponse } from '../schemas/correlation.ts';
import { mixReturns } from '../src/engine/stress/finger.ts';
import { marketDemand } from './edge/demand.ts';
import { readMarket } from './edge/market.ts';
import { byFinger } from './edge/methods.ts';
import { defineOperation } from './edge/operation.ts';
import * as samples from './edge/samples.ts';
import { assess, stressedAnswer } from './edge/stress.ts';
import { matrixTable } from './edge/tabular.ts';

export const finger = defineOperation({
  id: 'finger',
  path: '/correlation/matrix/finger',
  shortPath: '/finger',
  tag: 'Stress',
  summary: "Finger's method: mix each member's return with the group's mean",
  description:
    "Raises the correlations in a group by giving each member a share theta of the group's mean return. It comes near " +
    'the targets rather than meeting them, and also moves the correlations with other assets. Given returns or prices, ' +
    'it returns the mixed returns too, for a historical simulation.',
  request: fingerRequest,
  response: fingerResponse,
  examples: {
    'Fit theta to targets': { ...samples.market, targets: samples.crash, fit: 'perAsset' },
    'A given theta, on prices': {
      ...samples.history,
      assetsGroup: ['Equity', 'Gold'],
      theta: 0.5,
      basis: 'raw',
    },
  },
  demand: (request) =>
    marketDemand(request, (assets, observations) => ({
      isIterative: request.targets !== undefined,
      answerNumbers: assets * (assets + 2 * observations),
      shrinkBy: 'Send assetsCorrelationMatrix instead of the history, and the mixed returns are left out.',
    })),
  run(request) {
    const market = readMarket(request);
    const stress = assess(market, [request.targets ? 'targets' : 'theta'], () =>
      byFinger(market, request, []),
    );
    const mixed = market.history && mixReturns(market.history.allPeriods(), stress.groups);
    return {
      theta: stress.theta,
      ...stressedAnswer(market, stress),
      modifiedReturns: mixed?.modified,
      normalizedReturns: mixed?.normalized,
    };
  },
  table: matrixTable,
});
