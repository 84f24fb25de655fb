/** The second step: the part of the history that today is estimated from. */
import type { MarketFields } from '../../../schemas/market.ts';
import {
  areCalendarDates,
  frequencyOf,
  isBefore,
  rangeOf,
  type Period,
} from '../../engine/history/calendar.ts';
import { alignHistory, sharedPeriods, sliceHistory, type History } from '../../engine/history/history.ts';
import { withoutRounding } from '../../engine/history/steady.ts';
import { suspectPrices } from '../../engine/history/suspect-prices.ts';
import { Matrix } from '../../engine/linalg/matrix.ts';
import { Refusal, type Message, type Path } from '../../messages/message.ts';
import { excerpt } from '../../messages/phrases.ts';

export const FEWEST_RETURNS = 2;

export interface SampledHistory {
  /** All that was sent, with its gaps, whatever `sample` and `missing` say. */
  readonly whole: History;
  /** What today is estimated from. */
  readonly sample: History;
  /** How many returns the sample has, or would have, with `missing: "complete"`. */
  readonly sharedCount: number;
}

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
    throw Refusal.at(place, `Is after to, which is ${to}. Swap them.`);
  const [start, end] = rangeOf(dates, period);
  if (end - start >= fewest) return [start, end];
  throw Refusal.at(
    place,
    `This period holds ${end - start} of the returns, and at least ${fewest} are needed. ` +
      `They run from ${dates[0]} to ${dates.at(-1)}.`,
  );
}

function refuseAlignment({ estimator = 'sample' }: MarketFields, shared: number, periods: number): never {
  const overlap = `All the series overlap in only ${shared} of ${periods} periods`;
  if (estimator === 'sample')
    throw Refusal.at(['missing'], `${overlap}. Use "pairwise", or leave out the shortest series.`);
  throw Refusal.at(
    ['estimator'],
    `${overlap}, and "${estimator}" uses no others. Use "sample" with missing: "pairwise", or leave out the shortest series.`,
  );
}

function droppedPeriods({ positions, source }: History, periods: number): Message[] {
  const used = positions.length;
  const span = (positions[used - 1] - positions[0]) / (used - 1);
  const wording = (): string =>
    source
      ? `Returns were taken between the dates on which every asset has a price, which gives ${used} in place of ${periods}.` +
        (span > 1
          ? ` On average each spans ${Number(span.toPrecision(3))} periods; periodsPerYear counts these longer ones.`
          : '')
      : `Only the ${used} of ${periods} periods in which every asset has a return were used.`;
  return used < periods ? [{ code: 'incomplete-periods-dropped', wording }] : [];
}

function shortSample(last: number | undefined, found: number): Message[] {
  const wording = (): string => `The sample asks for the last ${last} returns, but there are only ${found}.`;
  return last !== undefined && found < last ? [{ code: 'short-sample', wording }] : [];
}

export function usesSharedDates({ missing, estimator = 'sample' }: MarketFields): boolean {
  return missing === 'complete' || estimator !== 'sample';
}

export function readSample(request: MarketFields, whole: History): SampledHistory & { notices: Message[] } {
  const { sample: asked = {} } = request;
  const [start, end] = periodRange(whole, asked, ['sample']);
  const { last = Infinity } = asked;
  const shared = sharedPeriods(whole);
  const sharedInPeriod = shared.filter((t) => t >= start && t < end);
  const sharedCount = Math.min(last, sharedInPeriod.length);

  let sample: History;
  const notices: Message[] = [];
  if (usesSharedDates(request)) {
    if (sharedCount < FEWEST_RETURNS) refuseAlignment(request, sharedCount, end - start);
    const stop = shared.indexOf(sharedInPeriod[0]) + sharedInPeriod.length;
    sample = sliceHistory(alignHistory(whole), stop - sharedCount, stop);
    notices.push(...droppedPeriods(sample, end - (sharedCount === last ? sample.positions[0] : start)));
  } else {
    sample = sliceHistory(whole, Math.max(start, end - last), end);
  }
  notices.push(...shortSample(asked.last, sample.returns.columns), ...suspectPrices(whole, sample));
  return { whole, sample: withoutRounding(sample), sharedCount, notices };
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

/** How many periods like the sample's a year has, if the dates tell. */
export function sampleFrequency({ whole, sample }: SampledHistory): number | undefined {
  const { positions, source } = sample;
  // Leaving out a price lengthens the next return. Leaving out a return does not.
  const dates = source ? sample.dates : whole.dates?.slice(positions[0], positions[positions.length - 1] + 1);
  return dates && frequencyOf(dates);
}
