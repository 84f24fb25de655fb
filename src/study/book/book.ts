/** The book of a risk request, as weights. */
import type { BookFields } from '../../../schemas/book.ts';
import { exactlyOne } from '../../../schemas/choice.ts';
import { addScaled } from '../../engine/linalg/vector.ts';
import { Refusal } from '../../messages/message.ts';
import type { MarketData } from '../market/data.ts';

export interface Book {
  /** The sum of the desks, if there are any. */
  readonly weights: Float64Array;
  readonly desks?: BookFields['portfolios'];
}

export function readBook({ assets }: MarketData, request: BookFields): Book {
  if (!request.assetsWeights && !request.portfolios)
    throw Refusal.at(['assetsWeights'], 'Is required: a list of numbers, one per asset. Or send portfolios.');
  const given = exactlyOne(request, ['assetsWeights', 'portfolios']);
  if (given.name === 'assetsWeights') {
    assets.requireCount(given.value.length, ['assetsWeights']);
    return { weights: given.value };
  }
  const names = new Set<string>();
  const weights = given.value.reduce<Float64Array>((total, { name, assetsWeights }, at) => {
    assets.requireCount(assetsWeights.length, ['portfolios', at, 'assetsWeights']);
    if (names.has(name))
      throw Refusal.at(['portfolios', at, 'name'], `"${name}" is there twice. Names must be unique.`);
    names.add(name);
    return addScaled(total, 1, assetsWeights);
  }, new Float64Array(assets.count));
  return { weights, desks: given.value };
}
