/** The valid matrix nearest to one that was sent. */
import type { z } from 'zod';
import type { nearestRequest, nearestResponse } from '../../../schemas/correlation.ts';
import { PairSet } from '../../engine/correlation/pair-set.ts';
import { fillUnknown, freeing } from '../../engine/entropy/nearest-completion.ts';
import { nearestWithFactors, type FactorResult } from '../../engine/nearest/factors.ts';
import { nearestCorrelation, type NearestResult } from '../../engine/nearest/nearest.ts';
import { Refusal } from '../../messages/message.ts';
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

type Request = z.infer<typeof nearestRequest>;

function nearestAsAsked(request: Request, { form, assets, inspection, unknown }: RawMarket): NearestResult {
  const blocks = request.fixed && readPairBlocks(request.fixed, assets, ['fixed']);
  const asked = { ...readSolverOptions(request, assets, []), fixed: new PairSet(assets.count, blocks) };
  return assets.blaming([blocks ? 'fixed' : request.limits ? 'limits' : form], () =>
    nearestCorrelation(inspection.tidied, unknown ? freeing(unknown, asked) : asked),
  );
}

function withFactors(request: Request, factors: number, { assets, inspection }: RawMarket): FactorResult {
  const others = (['fixed', 'limits', 'confidenceWeights', 'decimals'] as const).filter(
    (field) => request[field] !== undefined,
  );
  if (others.length > 0) throw assets.refusal([others[0]], 'invalid-request/factors', { others });
  if (factors > assets.count)
    throw Refusal.at(['factors'], `Must be at most ${assets.count}, the number of assets, not ${factors}.`);
  return nearestWithFactors(inspection.tidied, factors, request.minEigenvalue);
}

export function repair(request: Request): Unworded<z.infer<typeof nearestResponse>> {
  const raw = withStartingValues(readRawMarket(request, { tidiesSlips: true }), request.repair);
  requireCells(raw, true);
  const fitted = request.factors ? withFactors(request, request.factors, raw) : undefined;
  const result = fitted ?? nearestAsAsked(request, raw);
  // After the solver, whose first decomposition gives the input's diagnostics.
  const market = asSent(raw);
  const stress = assess(market, [raw.form], () => ({
    ...result,
    notices: [...raw.inspection.faults, ...result.notices],
  }));
  return {
    ...stressedAnswer(request, market, stress),
    solver: result.solver,
    factorLoadings: fitted?.loadings,
  };
}
