/** The whole history, as the scenarios from it and a portfolio's risk through time see it. */
import { median } from 'd3-array';
import type { MarketFields } from '../../../schemas/market.ts';
import { deviationsOf } from '../../engine/history/estimation.ts';
import { factorBetween, frequencyOf } from '../../engine/history/calendar.ts';
import { sliceHistory, type History } from '../../engine/history/history.ts';
import { alignListed } from '../../engine/history/listed.ts';
import { suspectPrices } from '../../engine/history/suspect-prices.ts';
import { Refusal, type Message, type Path } from '../../messages/message.ts';
import { frequencyMismatch } from './estimate.ts';
import type { Market } from './market.ts';
import { usesSharedDates, type SampledHistory } from './sample.ts';

/** Volatilities that differ from the history's by more than this factor are taken to be in another unit. */
const OTHER_UNIT = 10;

export interface Past {
  /**
   * If the sample uses only the dates that all assets share, this history skips the holidays too, so that its periods
   * are as long as the sample's. The years before a late listing stay.
   */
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
