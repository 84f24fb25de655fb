import { matrixRequest, matrixResponse } from '../../schemas/correlation.ts';
import type { Message } from '../../src/messages/message.ts';
import { matrixTable } from '../../src/operation/csv.ts';
import { marketDemand } from '../../src/operation/demand.ts';
import { defineOperation } from '../../src/operation/operation.ts';
import { resultCovariance } from '../../src/study/market/covariance.ts';
import { whyInvalid } from '../../src/study/market/estimate.ts';
import { asSent, envelope, readRawMarket, settleMarket, type Market } from '../../src/study/market/market.ts';
import { history } from '../samples.ts';

function invalidEstimate({ estimate, history, diagnostics }: Market): Message[] {
  if (diagnostics.input.valid || !estimate || !history) return [];
  const wording = (): string =>
    `This estimate is not a valid correlation matrix. ${whyInvalid(estimate, history)} Set repair to true for its nearest valid matrix.`;
  return [{ code: 'invalid-estimate', wording }];
}

export const correlationMatrix = defineOperation({
  id: 'correlationMatrix',
  path: '/correlation/matrix',
  tag: 'Correlation',
  summary: 'Correlations and volatilities from prices, returns or covariances',
  description:
    'Shows the baseline that every other route would start from. With gaps in the history each pair uses the periods ' +
    'that it shares, and the estimate may then be invalid: it is reported as it is, with a warning.',
  request: matrixRequest,
  response: matrixResponse,
  examples: {
    'Monthly prices': { ...history, periodsPerYear: 12 },
    'The last six returns, the recent ones weighing more': {
      ...history,
      sample: { last: 6 },
      estimator: 'ewma',
      decay: 0.9,
    },
  },
  demand: marketDemand,
  run(request) {
    const raw = readRawMarket(request);
    const market =
      raw.history && !raw.unknown && !request.repair ? asSent(raw) : settleMarket(raw, request.repair);
    const result = market.diagnostics.input;
    return {
      assetsCorrelationMatrix: market.baseline,
      assetsCovarianceMatrix: resultCovariance(request, market, market.baseline),
      assetsVolatilities: market.volatilities,
      rankCorrelations: market.rankCorrelations,
      diagnostics: { ...market.diagnostics, result },
      ...envelope(market, invalidEstimate(market)),
    };
  },
  table: matrixTable,
});
