/** Returns or prices in a request, as returns. */
import type { MarketFields } from '../../schemas/market.ts';
import { Problem } from '../../schemas/problem.ts';
import { completePeriods, simpleReturns } from '../../src/engine/correlation/series.ts';
import type { Matrix } from '../../src/engine/linalg/matrix.ts';
import { indices } from '../../src/engine/linalg/vector.ts';
import type { Notice } from '../../src/engine/notices.ts';
import type { Assets } from './assets.ts';

export type HistoryField = 'assetsReturns' | 'assetsPrices';

export interface History {
  /** The periods in use: with `missing: "complete"`, only those without gaps. */
  readonly returns: Matrix;
  readonly dates?: string[];
  /** Every period, with NaN in those that are not in use. */
  readonly allPeriods: () => Matrix;
  readonly notices: readonly Notice[];
}

const ISO_DATE = /^\d{4}-\d{2}(-\d{2})?$/;

function checkDates(dates: readonly string[], series: Matrix): void {
  if (dates.length !== series.columns) {
    const advice =
      dates.length === series.rows
        ? 'Send one list per asset, not one row per date.'
        : 'Send one date per observation.';
    throw Problem.at(
      ['dates'],
      `Has ${dates.length} dates, but each series has ${series.columns} observations. ${advice}`,
    );
  }
  if (!dates.every((date) => ISO_DATE.test(date))) return;
  const at = dates.findIndex((date, t) => t > 0 && date < dates[t - 1]);
  if (at > 0)
    throw Problem.at(
      ['dates', at],
      `${dates[at]} comes after ${dates[at - 1]}. Send the history oldest first.`,
    );
}

function looksLikePrices(returns: Matrix): boolean {
  return returns.data.every((value) => !(value <= 0.5));
}

const PRICES_AS_RETURNS: Notice = {
  code: 'returns-look-like-prices',
  wording: () => 'Every one of the returns is above 0.5. If these are prices, send them as assetsPrices.',
};

export function readHistory(
  request: MarketFields,
  field: HistoryField,
  series: Matrix,
  assets: Assets,
): History {
  if (request.dates) checkDates(request.dates, series);
  const isPrices = field === 'assetsPrices';
  const least = isPrices ? 3 : 2;
  if (series.columns < least) {
    throw Problem.at(
      [field, 0],
      `Has ${series.columns} values, but a correlation needs at least ${least} for each asset.`,
    );
  }
  const all = isPrices ? assets.blaming([field], () => simpleReturns(series)) : series;
  const dates = request.dates?.slice(isPrices ? 1 : 0);
  const notices = !isPrices && looksLikePrices(all) ? [PRICES_AS_RETURNS] : [];
  const periods = request.missing === 'complete' ? completePeriods(all) : undefined;
  if (!periods || periods.length === all.columns)
    return { returns: all, dates, allPeriods: () => all, notices };

  if (periods.length < 2) {
    throw Problem.at(
      ['missing'],
      `All the series overlap in only ${periods.length} of ${all.columns} periods. Use "pairwise", or leave out the shortest series.`,
    );
  }
  const wording = (): string =>
    `Only the ${periods.length} of ${all.columns} periods in which every asset has a return were used.`;
  const inUse = new Set(periods);
  return {
    returns: all.select(indices(all.rows), periods),
    dates: dates && periods.map((t) => dates[t]),
    allPeriods: () => all.map((value, _, t) => (inUse.has(t) ? value : NaN)),
    notices: [...notices, { code: 'incomplete-periods-dropped', wording }],
  };
}
