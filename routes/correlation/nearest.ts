import { nearestRequest, nearestResponse } from '../../schemas/correlation.ts';
import { PairSet } from '../../src/engine/correlation/pair-set.ts';
import { nearestCorrelation } from '../../src/engine/nearest/nearest.ts';
import { asSent, readRawMarket, refuseMarket } from '../market/market.ts';
import { isRepairable } from '../market/matrices.ts';
import { readPairBlocks } from '../market/pair-blocks.ts';
import { refuseUnknown } from '../market/unknown.ts';
import { assess, stressedAnswer } from '../methods/assess.ts';
import { readSolverOptions } from '../methods/solver-options.ts';
import { matrixTable } from '../operation/csv.ts';
import { marketDemand } from '../operation/demand.ts';
import { defineOperation } from '../operation/operation.ts';
import { invalidMarket } from '../operation/samples.ts';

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
    const raw = readRawMarket(request, true);
    if (raw.unknown) refuseUnknown(raw, raw.unknown);
    const { assets, inspection } = raw;
    if (!isRepairable(inspection)) refuseMarket(raw);
    const blocks = request.fixed && readPairBlocks(request.fixed, assets, ['fixed']);
    const options = { ...readSolverOptions(request, assets, []), fixed: new PairSet(assets.count, blocks) };
    const result = assets.blaming([blocks ? 'fixed' : request.limits ? 'limits' : raw.form], () =>
      nearestCorrelation(inspection.tidied, options),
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
