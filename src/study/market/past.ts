/** The whole history, as the scenarios from it and a portfolio's risk through time see it. */
import { median } from 'd3-array';
import type { MarketFields } from '../../../schemas/market.ts';
import { SHORTEST_WINDOW } from '../../../schemas/risk.ts';
import { deviationsOf } from '../../engine/history/estimation.ts';
import { completePeriods } from '../../engine/history/series.ts';
import { factorBetween, frequencyOf } from '../../engine/history/calendar.ts';
import { sliceHistory, type History } from '../../engine/history/history.ts';
import { alignListed, spanOf } from '../../engine/history/listed.ts';
import { suspectPrices } from '../../engine/history/suspect-prices.ts';
import { indices } from '../../engine/linalg/vector.ts';
import { listOf } from '../../engine/notices.ts';
import { volatilityThroughTime, type VolatilityThroughTime } from '../../engine/risk/through-time.ts';
import { Refusal, type Message, type Path } from '../../messages/message.ts';
import type { Assets } from './assets.ts';
import { frequencyMismatch } from './estimate.ts';
import type { Market } from './market.ts';
import { usesSharedDates, type SampledHistory } from './sample.ts';

/** Volatilities that differ from the history's by more than this factor are taken to be in another unit. */
const OTHER_UNIT = 10;

export interface Past {
  /** Where the sample uses the shared dates only, so that its periods are as long: without the dates on which an asset that was listed has no value. */
  readonly history: History;
  readonly sampled: SampledHistory;
  readonly periodsPerYear?: number;
  readonly sentVolatilities?: Float64Array;
}

export function readPast(request: MarketFields, { history: sampled }: Market): Past | undefined {
  if (!sampled) return undefined;
  const { periodsPerYear, assetsVolatilities } = request;
  const history = usesSharedDates(request) ? alignListed(sampled.whole) : sampled.whole;
  return { history, sampled, periodsPerYear, sentVolatilities: assetsVolatilities };
}

/** For a route that has its own use for `periodsPerYear`: beside `assetsVolatilities`, the market would call it unused. */
export function withoutOverriddenFrequency<Request extends MarketFields>(request: Request): Request {
  const isHistory = request.assetsPrices ?? request.assetsReturns;
  return isHistory && request.assetsVolatilities ? { ...request, periodsPerYear: undefined } : request;
}

export function requirePast(past: Past | undefined, path: Path): Past {
  if (past) return past;
  throw Refusal.at(path, 'Needs a history: send assetsPrices or assetsReturns in place of the matrix.');
}

/** From a deviation over one period to an annual one. */
export function annualFactor({ history, periodsPerYear }: Past, purpose: string): number {
  if (periodsPerYear) return Math.sqrt(periodsPerYear);
  const frequency = history.dates && frequencyOf(history.dates);
  const figures = frequency
    ? `by the dates it is ${frequency}`
    : '252 for daily data, 52 for weekly, 12 for monthly';
  throw Refusal.at(
    ['periodsPerYear'],
    `Is required ${purpose}, to relate the history's periods to a year: ${figures}.`,
  );
}

export function periodLabel({ dates, positions }: History, period: number): string {
  return dates?.[period] ?? `period ${positions[period] + 1}`;
}

/** Volatilities that were sent may be in any unit, but a period's own are in that of the returns. */
function unitMismatch({ periodsPerYear = 1, sentVolatilities }: Past, { sample }: SampledHistory): Message[] {
  if (!sentVolatilities) return [];
  const ratios = deviationsOf(sample.carried).map((deviation, i) => sentVolatilities[i] / deviation || NaN);
  const ratio = (median(ratios.filter(Number.isFinite)) ?? NaN) / Math.sqrt(periodsPerYear);
  const wording = (): string =>
    `assetsVolatilities are typically ${Number(ratio.toPrecision(3))} times those of the history, so figures with a period's own ` +
    "volatilities cannot be compared with today's. Send them in the unit of the returns: 0.2 for 20%.";
  return factorBetween(ratio, 1) > OTHER_UNIT ? [{ code: 'unit-mismatch', wording }] : [];
}

/**
 * What is doubtful in the data of `periods`, unless the market has said just that of its sample. `isAnnual` says that
 * their own volatilities are used.
 */
export function dataNotices(
  past: Past,
  market: Market,
  periods: readonly number[],
  isAnnual: boolean,
): Message[] {
  const { history, sampled, periodsPerYear } = past;
  const part = sliceHistory(history, periods[0], periods[periods.length - 1] + 1, []);
  const notices: Message[] = suspectPrices(sampled.whole, part);
  if (isAnnual)
    notices.push(
      ...frequencyMismatch({ ...sampled, sample: part }, periodsPerYear),
      ...unitMismatch(past, sampled),
    );
  return notices;
}

/** Why only some of the periods have a return for every held asset. */
function whyFewer(history: History, held: readonly number[], assets: Assets): string {
  const short = held
    .map((asset) => ({ asset, ...spanOf(history.carried.row(asset)) }))
    .filter(({ first, last }) => last - first + 1 < history.carried.columns)
    .sort((a, b) => a.last - a.first - (b.last - b.first));
  if (short.length === 0) {
    const gapped = held.filter((i) => history.returns.row(i).includes(NaN));
    return `The series of ${listOf(gapped, assets.label)} ${gapped.length > 1 ? 'have' : 'has'} gaps.`;
  }
  const spans = listOf(
    short,
    ({ asset, first, last }) =>
      `${assets.label(asset)} (${periodLabel(history, first)} to ${periodLabel(history, last)})`,
  );
  return `The search is shortened by ${spans}. An asset with a weight of 0 does not shorten it, and a "historical" scenario proxies such assets.`;
}

/** A search's work, counted in matrices as a request's demand is. It matters for long windows over few assets. */
export function searchCost(length: number, assets: number, observations: number): number {
  return (Math.max(0, observations - length) * length) / (20_000 + 100 * assets ** 2);
}

export interface Search extends VolatilityThroughTime {
  /** Those in which every held asset has a return. Window w is `length` of them from `periods[w]` on. */
  readonly periods: readonly number[];
  readonly notices: Message[];
}

/** `path` leads to the length. */
export function searchWindows(
  { history }: Past,
  assets: Assets,
  { weights, exposures }: { weights: Float64Array; exposures: Float64Array },
  length: number,
  path: Path,
): Search {
  const total = history.returns.columns;
  const held = indices(assets.count).filter((i) => weights[i] !== 0);
  const periods = completePeriods(
    held.length < assets.count ? history.returns.select(held, indices(total)) : history.returns,
  );
  const dates =
    periods.length > 0
      ? `, from ${periodLabel(history, periods[0])} to ${periodLabel(history, periods[periods.length - 1])}`
      : '';
  const found =
    periods.length < total
      ? `only ${periods.length} of the ${total} periods have a return for every held asset${dates}. ${whyFewer(history, held, assets)}`
      : `the history has only ${total} returns${dates}.`;
  if (periods.length < length) {
    const advice =
      periods.length >= SHORTEST_WINDOW
        ? `Use a window of ${periods.length} or fewer.`
        : 'Send a longer history.';
    throw Refusal.at(path, `A window of ${length} returns does not fit: ${found} ${advice}`);
  }
  const wording = (): string => `The windows cover part of the history: ${found}`;
  return {
    ...volatilityThroughTime(history, { held, periods, weights, exposures }, length),
    periods,
    notices: periods.length < total ? [{ code: 'search-shortened', wording }] : [],
  };
}
