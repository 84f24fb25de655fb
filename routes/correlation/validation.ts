import { marketRequest, validationResponse } from '../../schemas/correlation.ts';
import { allFaults } from '../../src/engine/correlation/inspection.ts';
import { spectrumOf } from '../../src/engine/correlation/spectrum.ts';
import { sentenceOf } from '../../src/messages/wording.ts';
import { marketDemand } from '../../src/operation/demand.ts';
import { defineOperation } from '../../src/operation/operation.ts';
import { toPositions } from '../../src/study/market/assets.ts';
import { asSent, envelope, readRawMarket, settleMarket } from '../../src/study/market/market.ts';
import { isRepairable } from '../../src/study/market/matrices.ts';
import { invalidMarket, market } from '../samples.ts';

export const validation = defineOperation({
  id: 'validation',
  path: '/correlation/matrix/validation',
  tag: 'Correlation',
  summary: 'Is this a valid correlation matrix, and if not, where is the trouble?',
  description:
    'Answers 200 for any square matrix of numbers. For an invalid one it lists the problems, and names a small set of ' +
    'assets whose correlations cannot hold together. With `repair` it reports on the repaired matrix.',
  request: marketRequest,
  response: validationResponse,
  examples: { 'Three correlations that cannot hold together': invalidMarket, 'A valid matrix': market },
  demand: (request) => marketDemand(request, (assets) => ({ answerNumbers: assets })),
  run(request) {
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
  },
});
