/** The third step: the part of the history that today is estimated from. */
import type { MarketFields } from '../../../schemas/market.ts';
import {
  areCalendarDates,
  isBefore,
  PERIODS_PER_YEAR,
  rangeOf,
  type Period,
} from '../../engine/history/calendar.ts';
import {
  alignHistory,
  frequencyOfPart,
  sharedPeriods,
  sliceHistory,
  type History,
} from '../../engine/history/history.ts';
import { withoutRounding } from '../../engine/history/steady.ts';
import { Matrix } from '../../engine/linalg/matrix.ts';
import { indices } from '../../engine/linalg/vector.ts';
import { attempted, messageIf, Refusal, type Message, type Path } from '../../messages/message.ts';
import { excerpt } from '../../messages/phrases.ts';
import { usesSharedDates, type SampledHistory } from '../checks/check.ts';
import { findNotPositive } from '../checks/not-positive.ts';
import type { MarketData } from './data.ts';
import { readHistory } from './history.ts';

export type { SampledHistory };

export const FEWEST_RETURNS = 2;

/** The returns of `history` within a period: from `start` up to, but without, `end`. `path` leads to `from` and `to`. */
export function periodRange(
  history: History,
  period: Period,
  path: Path,
  fewest = FEWEST_RETURNS,
): [start: number, end: number] {
  const { from, to } = period;
  if (from === undefined && to === undefined) return [0, history.returns.columns];
  const { dates } = history;
  const place = [...path, from === undefined ? 'to' : 'from'];
  if (!dates) throw Refusal.at(place, 'Needs dates, one for each return or price, written like 2024-01-31.');
  const label = dates.find((date) => !areCalendarDates([date]));
  if (label !== undefined)
    throw Refusal.at(place, `Needs dates written like 2024-01-31, but one of them is "${excerpt(label)}".`);
  if (from !== undefined && to !== undefined && isBefore(to, from))
    throw Refusal.of('invalid-request/period-reversed', { path, from, to }, { path: place });
  const [start, end] = rangeOf(dates, period);
  if (end - start >= fewest) return [start, end];
  const facts = { found: end - start, fewest, dates, isSample: path[0] === 'sample' };
  throw Refusal.of('invalid-request/short-period', facts, { path: place });
}

function droppedPeriods({ positions, source }: History, periods: number): Message[] {
  const used = positions.length;
  const span = source && (positions[used - 1] - positions[0]) / (used - 1);
  return messageIf(used < periods, 'incomplete-periods-dropped', { used, periods, span });
}

function statedYear({ frequency, periodsPerYear }: MarketFields): number | undefined {
  return frequency ? PERIODS_PER_YEAR[frequency] : periodsPerYear;
}

/** As stated, or else as the dates tell it. A few days do not, but the history around them may. */
export function periodsPerYearOf(request: MarketFields, whole: History, sample = whole): number | undefined {
  return statedYear(request) ?? frequencyOfPart(whole, sample) ?? frequencyOfPart(whole, whole);
}

/** `needsYear` says that the dates are to tell the periods in a year, if the request does not. */
export function readSample(
  request: MarketFields,
  data: MarketData,
  {
    held: watched = indices(data.assets.count),
    needsYear,
  }: { held?: readonly number[]; needsYear?: boolean } = {},
): { history: SampledHistory; notices: Message[] } {
  const { notices, ...read } = readHistory(request, data, watched);
  const { whole } = read;
  const { sample: { last = Infinity, ...period } = {}, estimator = 'sample' } = request;
  const [start, end] = periodRange(whole, period, ['sample']);
  const shared = sharedPeriods(whole, watched);
  const sharedInPeriod = shared.filter((t) => t >= start && t < end).slice(-last);
  const sharedCount = sharedInPeriod.length;
  const isShared = usesSharedDates(request);
  const first = !isShared ? Math.max(start, end - last) : sharedCount === last ? sharedInPeriod[0] : start;

  const found = findNotPositive({ ...read, watched, asked: request }, first, end);
  if (found) {
    const [asset] = found.assets;
    const place = [data.form, asset, data.table.row(asset).indexOf(found.price)];
    throw data.assets.refusal(place, 'invalid-request/not-positive', found);
  }
  if (isShared && sharedCount < FEWEST_RETURNS)
    throw data.assets.refusal(
      [estimator === 'sample' ? 'missing' : 'estimator'],
      'invalid-request/little-overlap',
      { shared: sharedCount, periods: end - start },
    );
  const from = shared.indexOf(sharedInPeriod[0]);
  const sample = withoutRounding(
    isShared
      ? sliceHistory(alignHistory(whole, watched), from, from + sharedCount)
      : sliceHistory(whole, first, end),
  );
  const count = sample.returns.columns;
  const periodsPerYear = needsYear ? periodsPerYearOf(request, whole, sample) : statedYear(request);
  const retry = (changed: Partial<MarketFields>): SampledHistory | undefined => {
    const other = attempted(() => readSample({ ...request, ...changed }, data, { held: watched, needsYear }));
    return other instanceof Refusal ? undefined : other.history;
  };
  return {
    history: { sample, end, sharedCount, watched, periodsPerYear, asked: request, retry, ...read },
    notices: [
      ...notices,
      ...droppedPeriods(sample, end - first),
      ...messageIf(Number.isFinite(last) && count < last, 'short-sample', { last, found: count }),
    ],
  };
}

/** The sample's returns in their places among all the periods, with NaN in the others. */
export function amongAllPeriods({ whole, sample }: SampledHistory): Matrix {
  if (sample === whole) return whole.returns;
  const spread = new Matrix(whole.returns.rows, whole.returns.columns);
  spread.data.fill(NaN);
  for (let i = 0; i < spread.rows; i++)
    sample.positions.forEach((position, t) => spread.set(i, position, sample.returns.get(i, t)));
  return spread;
}

export function requirePeriodsPerYear({ periodsPerYear }: SampledHistory): number {
  if (periodsPerYear) return periodsPerYear;
  throw Refusal.of('invalid-request/year-unknown', {}, { path: ['periodsPerYear'] });
}
