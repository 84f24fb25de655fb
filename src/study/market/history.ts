/** The second step: the returns or prices, as the whole history. */
import type { MarketFields } from '../../../schemas/market.ts';
import { historyOfPrices, historyOfReturns, type History } from '../../engine/history/history.ts';
import { requireRatios } from '../../engine/history/series.ts';
import type { MarketData } from './data.ts';

export function readHistory(
  request: MarketFields,
  { form, assets, table, dates, changes }: MarketData,
): History {
  if (!changes)
    return historyOfReturns(request.returnsInPercent ? table.map((percent) => percent / 100) : table, dates);
  if (request.changes !== 'absolute') assets.blaming([form], () => requireRatios(table));
  return historyOfPrices(table, changes, dates);
}
