import { completionRequest, completionResponse } from '../../schemas/correlation.ts';
import { PairSet } from '../../src/engine/correlation/pair-set.ts';
import { withUnknown } from '../../src/engine/entropy/nearest-completion.ts';
import { rangesOfUnknown } from '../../src/engine/stress/unknown-ranges.ts';
import { toPositions } from '../../src/study/market/assets.ts';
import { resultCovariance } from '../../src/study/market/covariance.ts';
import {
  completed,
  envelope,
  readRawMarket,
  requireCells,
  settleMarket,
} from '../../src/study/market/market.ts';
import { complete, unknownInHistory } from '../../src/study/market/unknown.ts';
import { matrixTable } from '../../src/operation/csv.ts';
import { marketDemand } from '../../src/operation/demand.ts';
import { defineOperation } from '../../src/operation/operation.ts';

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
      // Each range may be a search of its own.
      matrices: 3 + 10 * Math.min(request.limit, assets ** 2 / 2),
      isIterative: true,
      answerNumbers: assets ** 2 + 5 * Math.min(request.limit, assets ** 2 / 2),
    })),
  run(request) {
    const raw = readRawMarket(request);
    const { assets, unknown = new PairSet(assets.count) } = raw;
    requireCells(raw, request.repair);
    const partial = { ...raw, unknown };
    const market = request.repair ? settleMarket(raw, true) : completed(raw, complete(partial));
    const { baseline, diagnostics } = market;
    const listed = unknown.filter(() => true).slice(0, request.limit);
    const { ranges, notices } = rangesOfUnknown(withUnknown(baseline, unknown), baseline, listed);
    return {
      assetsCorrelationMatrix: baseline,
      assetsCovarianceMatrix: resultCovariance(request, market, baseline),
      unknownCount: unknown.size,
      unknown: listed.map((pair, at) => ({
        assets: toPositions(pair),
        correlation: baseline.get(...pair),
        minimum: ranges[at][0],
        maximum: ranges[at][1],
      })),
      diagnostics: { ...diagnostics, result: diagnostics.input },
      ...envelope(market, request.repair ? [] : unknownInHistory(partial), notices),
    };
  },
  table: matrixTable,
});
