import { nearestRequest, nearestResponse } from '../../schemas/correlation.ts';
import { PairSet } from '../../src/engine/correlation/pair-set.ts';
import { fillUnknown, freeing } from '../../src/engine/entropy/nearest-completion.ts';
import { nearestCorrelation } from '../../src/engine/nearest/nearest.ts';
import {
  asSent,
  readRawMarket,
  requireCells,
  settleMarket,
  type RawMarket,
} from '../../src/study/market/market.ts';
import { readPairBlocks } from '../../src/study/market/pair-blocks.ts';
import { refuseUnknown } from '../../src/study/market/unknown.ts';
import { assess, stressedAnswer } from '../../src/study/methods/assess.ts';
import { readSolverOptions } from '../../src/study/methods/solver-options.ts';
import { matrixTable } from '../../src/operation/csv.ts';
import { marketDemand } from '../../src/operation/demand.ts';
import { defineOperation } from '../../src/operation/operation.ts';
import { invalidMarket } from '../samples.ts';

/** Unknown pairs start at their completion. The known ones stay as they were sent, since moving them is this route's job. */
function withStartingValues(raw: RawMarket, repair: boolean): RawMarket {
  const { inspection, unknown } = raw;
  if (!unknown) return raw;
  requireCells(raw, true);
  if (!repair) refuseUnknown({ ...raw, unknown });
  const { baseline, notices } = settleMarket(raw, true);
  return {
    ...raw,
    inspection: { ...inspection, tidied: fillUnknown(inspection.tidied, unknown, baseline) },
    notices: notices.filter(({ code }) => code !== 'baseline-repaired'),
  };
}

export const nearest = defineOperation({
  id: 'nearest',
  path: '/correlation/matrix/nearest',
  tag: 'Correlation',
  summary: 'Repair a matrix with the least change',
  description:
    'Takes any symmetric matrix with a unit diagonal, and returns the valid one with the least sum of squared changes. ' +
    'You can fix pairs, weigh them by confidence, limit them, and ask for a result that survives rounding. A matrix ' +
    'that already meets everything, `minEigenvalue` included, comes back exactly as it was.',
  request: nearestRequest,
  response: nearestResponse,
  examples: {
    'A plain repair': invalidMarket,
    'One pair fixed, one limited': {
      ...invalidMarket,
      fixed: [{ assetsGroup: ['Credit', 'Equity'] }],
      limits: [{ assetsGroup: ['Bonds', 'Equity'], maximum: -0.25 }],
    },
  },
  demand: (request) => marketDemand(request, () => ({ isIterative: true })),
  run(request) {
    const raw = withStartingValues(readRawMarket(request, { tidiesSlips: true }), request.repair);
    const { assets, inspection, unknown } = raw;
    requireCells(raw, true);
    const blocks = request.fixed && readPairBlocks(request.fixed, assets, ['fixed']);
    const asked = { ...readSolverOptions(request, assets, []), fixed: new PairSet(assets.count, blocks) };
    const result = assets.blaming([blocks ? 'fixed' : request.limits ? 'limits' : raw.form], () =>
      nearestCorrelation(inspection.tidied, unknown ? freeing(unknown, asked) : asked),
    );
    // After the solver, whose first decomposition gives the input's diagnostics.
    const market = asSent(raw);
    const stress = assess(market, [raw.form], () => ({
      ...result,
      notices: [...inspection.faults, ...result.notices],
    }));
    return { ...stressedAnswer(request, market, stress), solver: result.solver };
  },
  table: matrixTable,
});
