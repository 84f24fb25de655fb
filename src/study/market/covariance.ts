/** A result as covariances, for `includeCovariance`. */
import type { MarketFields } from '../../../schemas/market.ts';
import { covarianceFrom, covarianceLike } from '../../engine/correlation/covariance.ts';
import type { Matrix } from '../../engine/linalg/matrix.ts';
import { requireVolatilities, type Market } from './market.ts';

export type CovarianceFields = Pick<MarketFields, 'assetsVolatilities'> & {
  readonly includeCovariance?: boolean;
};

export function resultCovariance(
  request: CovarianceFields,
  market: Market,
  result: Matrix,
): Matrix | undefined {
  if (!request.includeCovariance) return undefined;
  if (market.covariance && !request.assetsVolatilities) return covarianceLike(market.covariance, result);
  return covarianceFrom(result, requireVolatilities(market));
}
