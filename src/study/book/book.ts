/** The book of a risk request, as weights. */
import type { BookFields, BookSummary } from '../../../schemas/book.ts';
import { exactlyOne } from '../../../schemas/choice.ts';
import { addScaled } from '../../engine/linalg/vector.ts';
import { message, messageIf, Refusal, type Message } from '../../messages/message.ts';
import type { Assets } from '../market/assets.ts';
import { groupsOf, type Quotes } from './matching.ts';
import { valuePositions } from './valuation.ts';

const FORMS = ['assetsWeights', 'portfolios', 'positions'] as const;

export interface Book {
  /** The sum of the desks, if there are any. */
  readonly weights: Float64Array;
  readonly desks?: BookFields['portfolios'];
  /** Of a book that came as positions. */
  readonly summary?: BookSummary;
  readonly holdsCurrencies?: boolean;
  readonly notices: readonly Message[];
}

export function hasBook(request: BookFields): boolean {
  return FORMS.some((form) => request[form] !== undefined);
}

/** For what a request will cost. */
export function deskCount({ portfolios, positions = [] }: BookFields): number {
  const named = new Set(positions.map(({ portfolio }) => portfolio)).size;
  return portfolios?.length ?? (named > 1 ? named : 0);
}

function sumOfDesks(desks: NonNullable<Book['desks']>, assets: Assets): Float64Array {
  const names = new Set<string>();
  return desks.reduce<Float64Array>((total, { name, assetsWeights }, at) => {
    assets.requireCount(assetsWeights.length, ['portfolios', at, 'assetsWeights']);
    if (names.has(name))
      throw Refusal.at(['portfolios', at, 'name'], `"${name}" is there twice. Names must be unique.`);
    names.add(name);
    return addScaled(total, 1, assetsWeights);
  }, new Float64Array(assets.count));
}

/** The groups of the positions become the market's, if it has none. */
export function readBook(market: Quotes, request: BookFields & { portfolioValue?: number }): Book {
  const { assets } = market;
  if (!hasBook(request))
    throw Refusal.at(
      ['assetsWeights'],
      'Is required: a list of numbers, one per asset. Or send portfolios, positions, or a file of holdings.',
    );
  const given = exactlyOne(request, FORMS);
  if (given.name === 'positions') {
    const book = valuePositions(given.value, market, request);
    const { groups, notices } = groupsOf(assets.groups.size > 0 ? [] : book.matches);
    groups.forEach((members, name) => assets.groups.set(name, members));
    const { portfolioValue = 1 } = request;
    const isScaled = portfolioValue !== 1 && given.value.every(({ weight }) => weight === undefined);
    return {
      ...book,
      notices: [
        ...book.notices,
        ...notices,
        ...messageIf(isScaled, 'value-applied-twice', { portfolioValue }),
      ],
    };
  }
  const notices = (['exchangeRates', 'proxies'] as const)
    .filter((field) => request[field])
    .map((field) => message('unused-field', { field, without: 'positions' }));
  if (given.name === 'portfolios')
    return { weights: sumOfDesks(given.value, assets), desks: given.value, notices };
  assets.requireCount(given.value.length, ['assetsWeights']);
  return { weights: given.value, notices };
}
