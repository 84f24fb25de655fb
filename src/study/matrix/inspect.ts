/** What can be told of one matrix: its faults, its factor and its unknown pairs. */
import type { z } from 'zod';
import type {
  marketRequest,
  validationResponse,
  decompositionResponse,
  completionRequest,
  completionResponse,
} from '../../../schemas/correlation.ts';
import { choleskyFactor, correlativeAngles } from '../../engine/correlation/decomposition.ts';
import { allFaults } from '../../engine/correlation/inspection.ts';
import { PairSet } from '../../engine/correlation/pair-set.ts';
import { spectrumOf } from '../../engine/correlation/spectrum.ts';
import { withUnknown } from '../../engine/entropy/nearest-completion.ts';
import { rangesOfUnknown } from '../../engine/stress/unknown-ranges.ts';
import { sentenceOf, type Unworded } from '../../messages/wording.ts';
import { toPositions } from '../market/assets.ts';
import { resultCovariance } from '../market/covariance.ts';
import {
  asSent,
  envelope,
  readRawMarket,
  settleMarket,
  readMarket,
  completed,
  requireCells,
} from '../market/market.ts';
import { isRepairable } from '../market/matrices.ts';
import { complete, unknownInHistory } from '../market/unknown.ts';

export function validate(
  request: z.infer<typeof marketRequest>,
): Unworded<z.infer<typeof validationResponse>> {
  const raw = readRawMarket(request);
  const checked =
    raw.unknown || (request.repair && isRepairable(raw.inspection))
      ? settleMarket(raw, request.repair)
      : asSent(raw);
  const { valid } = checked.diagnostics.input;
  const faults = valid ? [] : allFaults(raw.inspection);
  return {
    valid,
    problems: faults.map((fault) => ({ code: fault.code, message: sentenceOf(fault, raw.assets.names) })),
    eigenvalues: spectrumOf(checked.baseline),
    conflict: valid ? null : { assets: toPositions(faults[0].conflict) },
    diagnostics: checked.diagnostics,
    ...envelope(checked),
  };
}

export function decompose(
  request: z.infer<typeof marketRequest>,
): Unworded<z.infer<typeof decompositionResponse>> {
  const market = readMarket(request);
  const factor = choleskyFactor(market.baseline);
  return {
    choleskyFactor: factor,
    correlativeAngles: correlativeAngles(factor),
    diagnostics: market.diagnostics,
    ...envelope(market),
  };
}

export function completeMatrix(
  request: z.infer<typeof completionRequest>,
): Unworded<z.infer<typeof completionResponse>> {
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
}
