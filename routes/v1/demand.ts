/** What a request to the mirror will cost. */
import { Matrix } from '../../src/engine/linalg/matrix.ts';
import { largestMagnitude } from '../../src/engine/linalg/vector.ts';
import { demandOf, type Demand, type Effort } from '../../src/operation/demand.ts';

interface Series {
  readonly assetReturns?: Float64Array;
  readonly assetPrices?: Float64Array;
}

export function seriesDemand(assets: readonly Series[], effort?: Partial<Effort>): Demand {
  const lengths = assets.map(({ assetReturns, assetPrices }) => (assetReturns ?? assetPrices)?.length ?? 0);
  return demandOf('assets', assets.length, largestMagnitude(lengths), effort);
}

/** The demand of a request whose assets are in `field`, or else in its histories. */
export function mirrorDemand<Field extends string>(
  request: Partial<Record<NoInfer<Field>, Matrix>> & { assets?: number | Series[] },
  field: Field,
  effort?: Partial<Effort>,
): Demand {
  const { assets } = request;
  return Array.isArray(assets)
    ? seriesDemand(assets, effort)
    : demandOf(field, request[field]?.rows ?? 0, 0, effort);
}
