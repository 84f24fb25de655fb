/** The valid matrix nearest to one that was sent. */
import type { z } from 'zod';
import type { nearestRequest, nearestResponse } from '../../../schemas/correlation.ts';
import { PairSet } from '../../engine/correlation/pair-set.ts';
import { fillUnknown, freeing } from '../../engine/entropy/nearest-completion.ts';
import { nearestCorrelation } from '../../engine/nearest/nearest.ts';
import type { Unworded } from '../../messages/wording.ts';
import { asSent, readRawMarket, requireCells, settleMarket, type RawMarket } from '../market/market.ts';
import { readPairBlocks } from '../market/pair-blocks.ts';
import { refuseUnknown } from '../market/unknown.ts';
import { assess, stressedAnswer } from '../methods/assess.ts';
import { readSolverOptions } from '../methods/solver-options.ts';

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

export function repair(request: z.infer<typeof nearestRequest>): Unworded<z.infer<typeof nearestResponse>> {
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
}
