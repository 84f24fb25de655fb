/**
 * Fields of the market that were sent, but have no effect on the request. Volatilities on a route that needs none are
 * not among them: one market is meant to be sent to every route.
 */
import type { MarketFields } from '../../../schemas/market.ts';
import type { Message } from '../../messages/message.ts';
import { isHistoryField } from './history.ts';

/** By field: the end of a sentence that begins "… has no effect". */
export type Reasons = Partial<Record<keyof MarketFields, string>>;

const OVERRIDDEN = 'beside assetsVolatilities, which are annual and replace those of the data.';

function reasonsForHistory(request: MarketFields, form: string): Reasons {
  const { estimator = 'sample', missing, assetsVolatilities } = request;
  const reasons: Reasons = { covariancePeriodsPerYear: `beside ${form}. You probably meant periodsPerYear.` };
  if (form === 'assetsPrices')
    reasons.returnsInPercent =
      'beside assetsPrices. For returns, send assetsReturns; for yields, you probably meant changes: "absolute".';
  else reasons.changes = 'beside assetsReturns, which are changes already. For prices, send assetsPrices.';
  if (estimator !== 'ewma')
    reasons.decay = `on the estimator "${estimator}". You probably meant to add estimator: "ewma".`;
  if (estimator !== 'sample' && missing === 'pairwise')
    reasons.missing = `on the estimator "${estimator}", which uses the periods that all assets share. Only estimator: "sample" works pairwise.`;
  if (assetsVolatilities) reasons.periodsPerYear = OVERRIDDEN;
  return reasons;
}

function reasonsForMatrix({ assetsVolatilities }: MarketFields, form: string): Reasons {
  const needs = (fields: string): string => `beside ${form}. It goes with ${fields}.`;
  const needsHistory = needs('assetsReturns or assetsPrices');
  const reasons: Reasons = {
    changes: needs('assetsPrices'),
    returnsInPercent: needs('assetsReturns'),
    sample: needsHistory,
    estimator: needsHistory,
    decay: needsHistory,
    missing: needsHistory,
    dates: needsHistory,
  };
  if (form === 'assetsCovarianceMatrix') {
    reasons.periodsPerYear = `beside ${form}. If the covariances are not annual, you probably meant covariancePeriodsPerYear.`;
    if (assetsVolatilities) reasons.covariancePeriodsPerYear = OVERRIDDEN;
  } else {
    reasons.periodsPerYear = `beside ${form}: assetsVolatilities are taken as annual. For the horizon of a risk, you probably meant daysPerYear.`;
    reasons.covariancePeriodsPerYear = needs('assetsCovarianceMatrix');
  }
  return reasons;
}

/** `ofRoute` has the fields that this route never uses. */
export function unusedFields(request: MarketFields, form: string, ofRoute?: Reasons): Message[] {
  const reasons = (isHistoryField(form) ? reasonsForHistory : reasonsForMatrix)(request, form);
  return Object.entries(Object.assign(reasons, ofRoute))
    .filter(([field]) => request[field as keyof MarketFields])
    .map(([field, reason]) => ({ code: 'unused-field', wording: () => `${field} has no effect ${reason}` }));
}
