import { marketRequest, matrixResponse } from '../../schemas/correlation.ts';
import type { Notice } from '../../src/engine/notices.ts';
import { asSent, envelope, readRawMarket, settleMarket } from '../market/market.ts';
import { matrixTable } from '../operation/csv.ts';
import { marketDemand } from '../operation/demand.ts';
import { defineOperation } from '../operation/operation.ts';
import { history } from '../operation/samples.ts';

const INVALID_ESTIMATE: Notice = {
  code: 'invalid-estimate',
  wording: () =>
    'This estimate is not a valid correlation matrix, because each pair was estimated over its own periods. ' +
    'Set repair to true for its nearest valid matrix, or missing to "complete".',
};

export const correlationMatrix = defineOperation({
  id: 'correlationMatrix',
  path: '/correlation/matrix',
  tag: 'Correlation',
  summary: 'Correlations and volatilities from prices, returns or covariances',
  description:
    'Shows the baseline that every other route would start from. With gaps in the history each pair uses the periods ' +
    'that it shares, and the estimate may then be invalid: it is reported as it is, with a warning.',
  request: marketRequest,
  response: matrixResponse,
  examples: { 'Monthly prices': { ...history, periodsPerYear: 12 } },
  demand: marketDemand,
  run(request) {
    const raw = readRawMarket(request);
    const market = raw.history && !request.repair ? asSent(raw) : settleMarket(raw, request.repair);
    const result = market.diagnostics.input;
    return {
      assetsCorrelationMatrix: market.baseline,
      assetsVolatilities: market.volatilities,
      diagnostics: { ...market.diagnostics, result },
      ...envelope(market, result.valid ? [] : [INVALID_ESTIMATE]),
    };
  },
  table: matrixTable,
});
