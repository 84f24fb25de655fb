/** The mirror's inputs, read by the same code as the native routes'. */
import type { MarketFields } from '../../schemas/market.ts';
import type { Histories } from '../../schemas/mirror.ts';
import { Problem } from '../../schemas/problem.ts';
import { Matrix } from '../../src/engine/linalg/matrix.ts';
import { readRawMarket, settleMarket, type Market, type RawMarket } from '../market/market.ts';
import { demandOf, type Demand, type Effort } from '../operation/demand.ts';

type MirrorMarket = Pick<MarketFields, 'assets' | 'assetsCorrelationMatrix' | 'assetsCovarianceMatrix'>;

export function rawMirrorMarket({
  assets,
  assetsCorrelationMatrix,
  assetsCovarianceMatrix,
}: MirrorMarket): RawMarket {
  return readRawMarket({
    assets,
    assetsCorrelationMatrix,
    assetsCovarianceMatrix,
    missing: 'pairwise',
    repair: false,
  });
}

export function mirrorMarket(request: MirrorMarket): Market {
  return settleMarket(
    rawMirrorMarket(request),
    false,
    'Send the correlations to /v1/assets/correlation/matrix/nearest first.',
  );
}

export function covarianceMarket(request: MirrorMarket): Market & { volatilities: Float64Array } {
  const market = request.assetsCovarianceMatrix && mirrorMarket(request);
  if (!market?.volatilities)
    throw Problem.at(['assetsCovarianceMatrix'], 'Is required, unless the request has a history instead.');
  return { ...market, volatilities: market.volatilities };
}

export function returnsOf(histories: Histories): Matrix {
  const periods = histories[0].assetReturns.length;
  histories.forEach(({ assetReturns }, at) => {
    if (assetReturns.length === periods && periods >= 2) return;
    const cause =
      periods < 2 ? 'at least 2 are needed' : `the first asset has ${periods}; all must have as many`;
    throw Problem.at(['assets', at, 'assetReturns'], `Has ${assetReturns.length} returns, but ${cause}.`);
  });
  return Matrix.fromRows(histories.map(({ assetReturns }) => assetReturns));
}

/** The demand of a request whose assets are in `field`, or else in its histories. */
export function mirrorDemand<Field extends string>(
  request: Partial<Record<NoInfer<Field>, Matrix>> & { assets?: number | Histories },
  field: Field,
  effort?: Effort,
): Demand {
  const { assets } = request;
  if (Array.isArray(assets)) return demandOf('assets', assets.length, assets[0].assetReturns.length, effort);
  return demandOf(field, request[field]?.rows ?? 0, 0, effort);
}
