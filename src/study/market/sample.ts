/** The third step: the part of the history that today is estimated from. */
import type { MarketFields } from '../../../schemas/market.ts';
import { areCalendarDates, isBefore, rangeOf, type Period } from '../../engine/history/calendar.ts';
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
import { messageIf, Refusal, type Message, type Path } from '../../messages/message.ts';
import { excerpt } from '../../messages/phrases.ts';
import type { SampledHistory } from '../checks/check.ts';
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

export function usesSharedDates({ missing, estimator = 'sample' }: MarketFields): boolean {
  return missing === 'complete' || estimator !== 'sample';
}

export function readSample(
  request: MarketFields,
  data: MarketData,
  watched: readonly number[] = indices(data.assets.count),
): { history: SampledHistory; notices: Message[] } {
  const whole = readHistory(request, data);
  const { sample: asked = {}, estimator = 'sample', periodsPerYear } = request;
  const [start, end] = periodRange(whole, asked, ['sample']);
  const { last = Infinity } = asked;
  const shared = sharedPeriods(whole);
  const sharedInPeriod = shared.filter((t) => t >= start && t < end);
  const sharedCount = Math.min(last, sharedInPeriod.length);

  let sample: History;
  const notices: Message[] = [];
  if (usesSharedDates(request)) {
    if (sharedCount < FEWEST_RETURNS)
      throw data.assets.refusal(
        [estimator === 'sample' ? 'missing' : 'estimator'],
        'invalid-request/little-overlap',
        { shared: sharedCount, periods: end - start },
      );
    const stop = shared.indexOf(sharedInPeriod[0]) + sharedInPeriod.length;
    sample = sliceHistory(alignHistory(whole), stop - sharedCount, stop);
    notices.push(...droppedPeriods(sample, end - (sharedCount === last ? sample.positions[0] : start)));
  } else {
    sample = sliceHistory(whole, Math.max(start, end - last), end);
  }
  const found = sample.returns.columns;
  notices.push(...messageIf(Number.isFinite(last) && found < last, 'short-sample', { last, found }));
  return {
    history: { whole, sample: withoutRounding(sample), sharedCount, watched, periodsPerYear, asked: request },
    notices,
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

export function requirePeriodsPerYear({ whole, sample, periodsPerYear }: SampledHistory): number {
  if (periodsPerYear) return periodsPerYear;
  const told = frequencyOfPart(whole, sample);
  throw Refusal.of('invalid-request/year-unknown', { told }, { path: ['periodsPerYear'] });
}
