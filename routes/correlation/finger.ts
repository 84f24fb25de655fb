import { fingerResponse } from '../../schemas/correlation.ts';
import { marketShape } from '../../schemas/market.ts';
import { includeCovariance } from '../../schemas/options.ts';
import { fields } from '../../schemas/primitives.ts';
import { matrixTable } from '../../src/operation/csv.ts';
import { marketDemand } from '../../src/operation/demand.ts';
import { defineOperation } from '../../src/operation/operation.ts';
import { mixByFinger } from '../../src/study/matrix/stress.ts';
import { finger as method } from '../../src/study/methods/finger.ts';
import * as samples from '../samples.ts';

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
  request: fields({ ...marketShape, ...method.options, includeCovariance }),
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
      isIterative: method.isIterative(request),
      answerNumbers: assets * (assets + 2 * observations),
    })),
  run: mixByFinger,
  table: matrixTable,
});
