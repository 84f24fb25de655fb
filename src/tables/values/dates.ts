/** A column of dates, read in one order of day and month. */
import { DAY_LENGTH, DAY_MS, daysBetween } from '../../engine/history/calendar.ts';
import { quote } from '../../messages/phrases.ts';
import type { Cell, Grid } from '../grid.ts';
import type { ReadOptions, Tell } from '../reading.ts';
import {
  fullYear,
  isIsoDay,
  partsOfIsoDay,
  spellingOf,
  spellingOfNumber,
  type Day,
  type SpelledDate,
} from './date-spellings.ts';

type Order = NonNullable<ReadOptions['dateOrder']>;

export const MONTH_LENGTH = 'YYYY-MM'.length;
export const MOMENT_LENGTH = 'YYYY-MM-DDThh:mm:ss'.length;

function isOnCalendar(year: number, month: number, day: number): boolean {
  const isNear = year >= 100 && month >= 1 && month <= 12 && day >= 1;
  return isNear && (day <= 28 || Date.UTC(year, month - 1, day) < Date.UTC(year, month, 1));
}

/** Undefined for a day that the calendar does not have. */
function toIso({ year, month, day }: Day): string | undefined {
  if (!isOnCalendar(year, month, day ?? 1)) return undefined;
  const twoDigits = (part: number): string => `-${part < 10 ? 0 : ''}${part}`;
  return String(year).padStart(4, '0') + twoDigits(month) + (day === undefined ? '' : twoDigits(day));
}

function inOrder(date: SpelledDate, order: Order): string | undefined {
  if ('known' in date) return toIso(date.known);
  const [year, month, day] = ['y', 'm', 'd'].map((part) => date.parts[order.indexOf(part)]);
  return toIso({ year: fullYear(year), month: Number(month), day: Number(day) });
}

/** For comparing dates before their column is read. NaN for what is no date. */
export function dayNumberOf(cell: Cell, order: Order): number {
  const date = spellingOf(cell) ?? spellingOfNumber(cell);
  return Date.parse((date && inOrder(date, order)) ?? '') / DAY_MS;
}

function spanOf(dates: readonly (string | undefined)[]): number {
  const sorted = dates.toSorted();
  return daysBetween(sorted[0] ?? '', sorted.at(-1) ?? '');
}

/** The orders that give different, and sensible, readings of the whole column. */
function possibleOrders(dates: readonly SpelledDate[]): Order[] {
  if (dates.every((date) => 'known' in date)) return ['ymd'];
  const readings = (['dmy', 'mdy', 'ymd'] as const).map((order) => {
    const days = dates.map((date) => inOrder(date, order));
    return { order, days, misses: days.filter((day) => day === undefined).length };
  });
  const fewest = Math.min(...readings.map(({ misses }) => misses));
  const fitting = readings.filter(({ misses }) => misses === fewest);
  if (fewest > 0) return [fitting[0].order];
  // A two-digit year seldom comes first; that counts only where it makes the history shorter.
  const shortest = Math.min(
    ...fitting.filter(({ order }) => order !== 'ymd').map(({ days }) => spanOf(days)),
  );
  return fitting
    .filter(({ order, days }) => order !== 'ymd' || spanOf(days) < shortest)
    .filter(({ days }, at, all) => at === 0 || days.some((day, t) => day !== all[0].days[t]))
    .map(({ order }) => order);
}

/** ISO dates, each with its time and zone where it has them. */
export function readStamps(
  grid: Grid,
  cells: readonly (readonly [row: number, column: number, date: Cell])[],
  given: Order | undefined,
  tell: Tell,
): string[] {
  // Most files have their dates as they should be already.
  const written = cells.map(([, , cell]) => cell);
  if (written.every((cell): cell is string => isIsoDay(cell) && isOnCalendar(...partsOfIsoDay(cell))))
    return written;
  const refuse = (at: number, cause: string, orders: Order[] = []): Error =>
    grid.doubt(
      cells[at][0],
      cells[at][1],
      `${quote(cells[at][2])} ${cause}`,
      orders.map((dateOrder) => ({ dateOrder })),
    );
  const dates = cells.map(([, , cell], at) => {
    const date = spellingOf(cell) ?? spellingOfNumber(cell);
    if (!date)
      throw refuse(at, 'is not a date, but its row has values. Write it like 2024-01-31, or delete the row.');
    return date;
  });

  const orders = given ? [given] : possibleOrders(dates);
  const [order] = orders;
  if (orders.length > 1) {
    const isDotted = !orders.includes('ymd') && dates.every((date) => 'known' in date || date.isDotted);
    const at = dates.findIndex((date) => inOrder(date, order) !== inOrder(date, orders[1]));
    if (!isDotted) {
      const meanings = orders.map((each) => inOrder(dates[at], each));
      throw refuse(at, `is ${meanings.join(' or ')}, and no other date tells which.`, orders);
    }
    tell('date-order-assumed', {});
  }

  const days = dates.map((date, at) => {
    const day = inOrder(date, order);
    if (day) return day;
    throw refuse(
      at,
      `is not a day of the calendar${'known' in date ? '' : ` in the order ${order}`}. Correct it.`,
      given && possibleOrders(dates).filter((other) => inOrder(date, other)),
    );
  });
  const odd = days.findIndex((day) => day.length !== days[0].length);
  if (odd >= 0)
    throw refuse(
      odd,
      `is not a period of the same length as ${quote(cells[0][2])}. Write all dates in one way, or part the tables with an empty row and a header.`,
    );
  return days.map((day, at) =>
    dates[at].time && day.length === DAY_LENGTH ? `${day}T${dates[at].time}` : day,
  );
}

export function isAscending(items: readonly (string | number)[]): boolean {
  return items.every((item, at) => at === 0 || items[at - 1] < item);
}

/** Of stamps in order: whether each is a day, or a month, of its own. */
export function areDistinctDays(stamps: readonly string[]): boolean {
  return isAscending(stamps.map((stamp) => stamp.slice(0, DAY_LENGTH)));
}

/** The days, or the days and times where the days alone would repeat. A zone stays only where it tells two times apart. */
export function datesOfStamps(stamps: readonly string[]): string[] {
  const days = stamps.map((stamp) => stamp.slice(0, DAY_LENGTH));
  if (isAscending(days)) return days;
  const moments = stamps.map((stamp) => (stamp.length > DAY_LENGTH ? stamp : `${stamp}T00:00:00`));
  const local = moments.map((moment) => moment.slice(0, MOMENT_LENGTH));
  return new Set(local).size === local.length ? local : moments;
}
