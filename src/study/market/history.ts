/** The first step from a request to a market: its returns or prices, as the whole history. */
import type { MarketFields } from '../../../schemas/market.ts';
import { requireRatios } from '../../engine/history/series.ts';
import { byCalendarDay, firstOutOfOrder } from '../../engine/history/calendar.ts';
import { historyOfPrices, historyOfReturns, type History } from '../../engine/history/history.ts';
import type { Matrix } from '../../engine/linalg/matrix.ts';
import { Refusal, type Message } from '../../messages/message.ts';
import type { Assets } from './assets.ts';

export type HistoryField = 'assetsReturns' | 'assetsPrices';

export function isHistoryField(field: string): field is HistoryField {
  return field === 'assetsReturns' || field === 'assetsPrices';
}

function checkDates(dates: readonly string[], series: Matrix): void {
  if (dates.length !== series.columns) {
    const advice =
      dates.length === series.rows
        ? 'Send one list per asset, not one row per date.'
        : 'Send one date per observation.';
    throw Refusal.at(
      ['dates'],
      `Has ${dates.length} dates, but each series has ${series.columns} observations. ${advice}`,
    );
  }
  const at = firstOutOfOrder(dates);
  if (at > 0)
    throw Refusal.at(
      ['dates', at],
      `${dates[at]} comes after ${dates[at - 1]}. Send the history oldest first.`,
    );
}

function looksLikePrices(returns: Matrix): boolean {
  return returns.data.every((value) => !(value <= 0.5));
}

const PRICES_AS_RETURNS: Message = {
  code: 'returns-look-like-prices',
  wording: () => 'Every one of the returns is above 0.5. If these are prices, send them as assetsPrices.',
};

const NOT_POSITIVE_ADVICE =
  'For rates, spreads and prices that can be zero or below, set changes to "absolute". Write null for a missing ' +
  'price; if these are returns, send them as assetsReturns.';

export function readHistory(
  request: MarketFields,
  field: HistoryField,
  sent: Matrix,
  assets: Assets,
): { whole: History; notices: Message[] } {
  const { changes = 'simple', returnsInPercent } = request;
  const isPrices = field === 'assetsPrices';
  if (request.dates) checkDates(request.dates, sent);
  if (isPrices && changes !== 'absolute')
    assets.blaming([field], () => requireRatios(sent, NOT_POSITIVE_ADVICE));

  const joined = request.dates && byCalendarDay(request.dates, sent);
  const { series, dates } = joined ?? { series: sent, dates: request.dates };
  const least = isPrices ? 3 : 2;
  if (series.columns < least) {
    throw Refusal.at(
      [field, 0],
      `Has ${series.columns} values, but a correlation needs at least ${least} for each asset.`,
    );
  }
  const notices: Message[] = joined ? [joined.notice] : [];
  if (isPrices) return { whole: historyOfPrices(series, changes, dates), notices };
  const returns = returnsInPercent ? series.map((percent) => percent / 100) : series;
  if (looksLikePrices(returns)) notices.push(PRICES_AS_RETURNS);
  return { whole: historyOfReturns(returns, dates), notices };
}
