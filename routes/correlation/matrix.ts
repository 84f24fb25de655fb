import { matrixRequest, matrixResponse } from '../../schemas/correlation.ts';
import { matrixTable } from '../../src/operation/csv.ts';
import { marketDemand } from '../../src/operation/demand.ts';
import { defineOperation } from '../../src/operation/operation.ts';
import { resultCovariance } from '../../src/study/market/covariance.ts';
import { invalidEstimate } from '../../src/study/market/estimate.ts';
import { asSent, envelope, readRawMarket, settleMarket } from '../../src/study/market/market.ts';
import { history } from '../samples.ts';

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
      ...envelope(market, market.history && !result.valid ? [invalidEstimate(market.history)] : []),
    };
  },
  table: matrixTable,
});
