/** What the dates of a history tell, where they are written as ISO 8601 has them. Other dates are only labels. */
import { median } from 'd3-array';
import { Matrix } from '../linalg/matrix.ts';
import { indices, sum } from '../linalg/vector.ts';

const ISO_DATE = /^\d{4}(-\d{2}(-\d{2}([T ]\d{2}:\d{2}.*)?)?)?$/;
const ZONE = /(Z|[+-]\d{2}(:?\d{2})?)$/;
export const DAY_LENGTH = 'YYYY-MM-DD'.length;
export const DAY_MS = 86_400_000;
const DAYS_PER_YEAR = 365.25;

/** A shorter history may hold no weekend, or little else, and so does not tell its frequency. */
const SHORTEST_TELLING_DAYS = 7;

/** A step of over this many usual ones, and of over this many days, is a hole in the history and not its frequency. */
const HOLE = { steps: 10, days: 14 };

const USUAL_FREQUENCIES = [365, 252, 52, 26, 12, 4, 2, 1];

/** Frequencies within this factor of each other are the same but for holidays. */
export const SAME_FREQUENCY = 1.1;

export const PERIODS_PER_YEAR = { weekly: 52, monthly: 12 };
export type Frequency = keyof typeof PERIODS_PER_YEAR;

/** A few working days come nearer each other, or further apart, than a year of them does: by up to this factor. */
const FEW_WORKING_DAYS = 1.25;

export function areCalendarDates(dates: readonly string[]): boolean {
  return dates.every((date) => ISO_DATE.test(date));
}

/** In days. A time without a zone is taken as UTC, so that the server's own zone does not matter. */
function instantOf(date: string): number {
  if (date.length <= DAY_LENGTH) return Date.parse(date) / DAY_MS;
  const stamp = `${date.slice(0, DAY_LENGTH)}T${date.slice(DAY_LENGTH + 1).replaceAll(' ', '')}`;
  const zoned = ZONE.test(stamp) ? stamp.replace(/[+-]\d{2}$/, '$&:00') : `${stamp}Z`;
  return Date.parse(zoned) / DAY_MS;
}

/** Counted from a Monday, by the day as written. */
function dayOf(date: string): number {
  return instantOf(date.slice(0, DAY_LENGTH)) + 3;
}

export function isWeekend(date: string): boolean {
  const day = dayOf(date);
  return day - 7 * Math.floor(day / 7) >= 5;
}

/** For a date that is written as ISO 8601 has it: 2023-02-29 is, and does not exist. */
export function exists(date: string): boolean {
  const day = date.slice(0, DAY_LENGTH);
  return (
    /-(0[1-9]|1[0-2])-(0[1-9]|1\d|2[0-8])$/.test(day) || new Date(day).toJSON()?.startsWith(day) === true
  );
}

/** Where the last date of each calendar week, from Monday to Sunday, or of each month is. */
export function periodEnds(dates: readonly string[], frequency: Frequency): number[] {
  const periods = dates.map((date) =>
    frequency === 'weekly' ? Math.floor(dayOf(date) / 7) : date.slice(0, 'YYYY-MM'.length),
  );
  return indices(dates.length).filter((t) => periods[t] !== periods[t + 1]);
}

/** Negative if `late` is the earlier. A year or a month stands for its first day. */
export function daysBetween(early: string, late: string): number {
  return instantOf(late) - instantOf(early);
}

/** The first date that is before the one ahead of it, both as written and as an instant; -1 if there is none. */
export function firstOutOfOrder(dates: readonly string[]): number {
  if (!areCalendarDates(dates)) return -1;
  return dates.findIndex(
    (date, t) => t > 0 && date < dates[t - 1] && !(instantOf(date) >= instantOf(dates[t - 1])),
  );
}

/** Each is a year, a month or a day, and is included. */
export interface Period {
  readonly from?: string;
  readonly to?: string;
}

/** A year or a month is neither before nor after the days in it. */
export function isBefore(first: string, second: string): boolean {
  const length = Math.min(first.length, second.length, DAY_LENGTH);
  return first.slice(0, length) < second.slice(0, length);
}

/** The dates within a period: from `start` up to, but without, `end`. */
export function rangeOf(dates: readonly string[], { from, to }: Period): [start: number, end: number] {
  const end = dates.findLastIndex((date) => to === undefined || !isBefore(to, date)) + 1;
  const start = dates.findIndex((date) => from === undefined || !isBefore(date, from));
  return [start < 0 ? end : Math.min(start, end), end];
}

/** How many times the larger of two positive numbers is the smaller. */
export function factorBetween(first: number, second: number): number {
  return Math.max(first / second, second / first);
}

/** In days: from each date to the next, the usual such step, and the longest that is no hole. */
function stepsOf(dates: readonly string[]): { steps: Float64Array; usualStep: number; longest: number } {
  const instants = dates.map(instantOf);
  const steps = Float64Array.from(instants.slice(1), (instant, t) => instant - instants[t]);
  const usualStep = median(steps) ?? 0;
  return { steps, usualStep, longest: Math.max(HOLE.days, HOLE.steps * usualStep) };
}

/** The last date that a hole follows; -1 if there is none. */
export function lastHole(dates: readonly string[]): number {
  const { steps, longest } = stepsOf(dates);
  return steps.findLastIndex((step) => step > longest);
}

function measureFrequency(dates: readonly string[]): number | undefined {
  if (!areCalendarDates(dates)) return undefined;
  const { steps, usualStep, longest } = stepsOf(dates);
  const ordinary = steps.filter((step) => step <= longest);
  if (steps.includes(NaN) || sum(ordinary) < SHORTEST_TELLING_DAYS) return undefined;
  const frequency = (DAYS_PER_YEAR * ordinary.length) / sum(ordinary);
  if (usualStep === 1 && factorBetween(252, frequency) < FEW_WORKING_DAYS && !dates.some(isWeekend))
    return 252;
  return (
    USUAL_FREQUENCIES.find((usual) => factorBetween(usual, frequency) < SAME_FREQUENCY) ??
    Number(frequency.toPrecision(3))
  );
}

const frequencies = new WeakMap<readonly string[], number | undefined>();

/** How many such dates a year has, if they tell. Several checks ask of the same dates. */
export function frequencyOf(dates: readonly string[]): number | undefined {
  if (!frequencies.has(dates)) frequencies.set(dates, measureFrequency(dates));
  return frequencies.get(dates);
}

export interface JoinedByDay {
  readonly dates: string[];
  readonly series: Matrix;
}

/** One column for each day as written; undefined unless some day has several stamps, and no series two values in a day. */
export function byCalendarDay(stamps: readonly string[], stamped: Matrix): JoinedByDay | undefined {
  const days = stamps.map((stamp) => stamp.slice(0, DAY_LENGTH));
  const dates = [...new Set(days)].sort();
  if (dates.length === stamps.length || !areCalendarDates(stamps)) return undefined;
  const columnOfDay = new Map(dates.map((day, column) => [day, column]));
  const columns = days.map((day) => columnOfDay.get(day) ?? 0);
  const series = new Matrix(stamped.rows, dates.length);
  series.data.fill(NaN);
  for (let i = 0; i < stamped.rows; i++) {
    for (let t = 0; t < stamped.columns; t++) {
      if (Number.isNaN(stamped.get(i, t))) continue;
      if (!Number.isNaN(series.get(i, columns[t]))) return undefined;
      series.set(i, columns[t], stamped.get(i, t));
    }
  }
  return { dates, series };
}
