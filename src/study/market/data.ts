/** The first step from a request to a market: its assets and their data, which is all that a book is valued by. */
import { exactlyOne } from '../../../schemas/choice.ts';
import { changesOf, type MarketFields } from '../../../schemas/market.ts';
import { byCalendarDay, firstOutOfOrder } from '../../engine/history/calendar.ts';
import type { Changes } from '../../engine/history/series.ts';
import type { Matrix } from '../../engine/linalg/matrix.ts';
import { indices, vector } from '../../engine/linalg/vector.ts';
import { message, Refusal, type Message } from '../../messages/message.ts';
import { Assets } from './assets.ts';

const FORMS = ['assetsCorrelationMatrix', 'assetsCovarianceMatrix', 'assetsReturns', 'assetsPrices'] as const;
export type MarketForm = (typeof FORMS)[number];

export interface MarketData {
  readonly form: MarketForm;
  readonly assets: Assets;
  /** The matrix, or one row for each asset's series. */
  readonly table: Matrix;
  /** One for each column of a history. */
  readonly dates?: readonly string[];
  /** Of a history only: how each series becomes returns, or what kind its returns are. */
  readonly changes?: readonly Changes[];
  /** Of prices only. NaN for a series that has none. */
  readonly lastPrices?: Float64Array;
  readonly notices: readonly Message[];
}

export function isHistory(form: MarketForm): boolean {
  return form === 'assetsReturns' || form === 'assetsPrices';
}

export function marketTable(request: Partial<MarketFields>): { form: MarketForm; table: Matrix } {
  const { name, value } = exactlyOne(request, FORMS);
  return { form: name, table: value };
}

const TRANSPOSED = 'Send one list per asset, not one row per date.';

export function assetsOf(
  { assets: stated, assetsNames, groups }: Partial<MarketFields>,
  form: string,
  table: Matrix,
): Assets {
  const check = (count: number | undefined, field: string, verb: string): void => {
    if (count === undefined || count === table.rows) return;
    const advice = count === table.columns ? TRANSPOSED : 'Make them agree.';
    throw Refusal.at([field], `${verb} ${count} assets, but ${form} has ${table.rows}. ${advice}`);
  };
  check(stated, 'assets', 'Says');
  check(assetsNames?.length, 'assetsNames', 'Names');
  return new Assets(table.rows, assetsNames, groups);
}

function checkDates(dates: readonly string[], series: Matrix): void {
  if (dates.length !== series.columns) {
    const advice = dates.length === series.rows ? TRANSPOSED : 'Send one date per observation.';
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

function readChanges(request: MarketFields, assets: Assets): Changes[] {
  // Only to refuse a name that is none of the assets'.
  for (const key of typeof request.changes === 'object' ? Object.keys(request.changes) : [])
    assets.indexOf(!assets.names && /^[1-9]\d*$/.test(key) ? Number(key) : key, ['changes', key]);
  return indices(assets.count).map((asset) => changesOf(request, asset));
}

export function readData(request: MarketFields): MarketData {
  const { form, table: sent } = marketTable(request);
  const assets = assetsOf(request, form, sent);
  const { assetsVolatilities } = request;
  if (assetsVolatilities) assets.requireCount(assetsVolatilities.length, ['assetsVolatilities']);
  if (!isHistory(form)) return { form, assets, table: sent, notices: [] };

  if (request.dates) checkDates(request.dates, sent);
  const joined = request.dates && byCalendarDay(request.dates, sent);
  const { series: table, dates } = joined ?? { series: sent, dates: request.dates };
  const least = form === 'assetsPrices' ? 3 : 2;
  if (table.columns < least)
    throw Refusal.at(
      [form, 0],
      `Has ${table.columns} values, but a correlation needs at least ${least} for each asset.`,
    );
  const data = {
    form,
    assets,
    table,
    dates,
    changes: readChanges(request, assets),
    notices: joined ? [message('joined-by-day', { stamps: sent.columns, days: table.columns })] : [],
  };
  if (form === 'assetsReturns') return data;
  const lastPrices = vector(table.rows, (i) => table.row(i).findLast((price) => !Number.isNaN(price)) ?? NaN);
  return { ...data, lastPrices };
}
