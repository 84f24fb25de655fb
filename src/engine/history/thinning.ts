/** Prices or returns on fewer dates: by the week or the month, without what only repeats, or on some assets' calendar. */
import { median } from 'd3-array';
import { Matrix } from '../linalg/matrix.ts';
import { indices } from '../linalg/vector.ts';
import { areCalendarDates, isWeekend, periodEnds, type Frequency } from './calendar.ts';
import { historyOfPrices, historyOfReturns, type History } from './history.ts';
import { withoutNonPositive, type Changes } from './series.ts';
import { isSteady } from './steady.ts';

export interface Series {
  /** One row for each asset; NaN is a gap. */
  readonly table: Matrix;
  readonly dates?: readonly string[];
  readonly arePrices: boolean;
  readonly changes: readonly Changes[];
}

/** So many equal prices in a row are no coincidence. */
const SHORTEST_RUN = 5;

/** Values that lie more than this many usual steps apart have a gap between them, and not a holiday. */
const LONGEST_HOLIDAY = 5;

export function historyOf({ table, dates, arePrices, changes }: Series): History {
  return arePrices
    ? historyOfPrices(withoutNonPositive(table, changes), changes, dates)
    : historyOfReturns(table, dates);
}

function onColumns(series: Series, columns: readonly number[]): Series {
  const { table, dates } = series;
  if (columns.length === table.columns) return series;
  return {
    ...series,
    table: table.select(indices(table.rows), columns),
    dates: dates && columns.map((t) => dates[t]),
  };
}

const JOIN: Record<Changes | 'prices', (sofar: number, next: number) => number> = {
  prices: (_, next) => next,
  simple: (sofar, next) => sofar + next + sofar * next,
  log: (sofar, next) => sofar + next,
  absolute: (sofar, next) => sofar + next,
};

/** Each asset's last price of each calendar week or month, or its returns compounded, under the last of the dates. */
export function atFrequency(series: Series, frequency: Frequency): Series {
  const { dates = [] } = series;
  const ends = periodEnds(dates, frequency);
  const table = new Matrix(series.table.rows, ends.length);
  series.changes.forEach((changes, i) => {
    const [join, values] = [JOIN[series.arePrices ? 'prices' : changes], series.table.row(i)];
    for (let period = 0, t = 0; period < ends.length; period++) {
      let joined = NaN;
      for (; t <= ends[period]; t++)
        if (!Number.isNaN(values[t])) joined = Number.isNaN(joined) ? values[t] : join(joined, values[t]);
      table.set(i, period, joined);
    }
  });
  return { ...series, table, dates: ends.map((t) => dates[t]) };
}

/** Without the dates that only other assets bring, such as a coin's weekends or the days of another exchange. */
export function onCalendarOf(series: Series, assets: readonly number[]): Series {
  const { table } = series;
  const all = indices(table.rows);
  const hasValue = (rows: readonly number[], t: number): boolean =>
    rows.some((i) => !Number.isNaN(table.get(i, t)));
  const own = indices(table.columns).filter((t) => hasValue(assets, t));
  const steps = own.map((t, at) => (own[at + 1] ?? table.columns) - t);
  const longest = LONGEST_HOLIDAY * (median(steps.slice(0, -1)) ?? 0);
  const isForeign = new Uint8Array(table.columns);
  own.forEach((start, at) => {
    if (steps[at] > longest) return;
    for (let t = start + 1; t < start + steps[at]; t++) isForeign[t] = Number(hasValue(all, t));
  });
  return onColumns(
    series,
    indices(table.columns).filter((t) => !isForeign[t]),
  );
}

/** By column: 1 for a move, 0 for a repeat, and NaN for a gap or a first price. */
function movesOf(values: Float64Array, arePrices: boolean): Float64Array {
  let before = arePrices ? NaN : 0;
  return values.map((value) => {
    const move = Math.abs(Math.sign(value - before));
    if (arePrices && !Number.isNaN(value)) before = value;
    return move;
  });
}

/**
 * Whether nothing moves on a date. Two of `held` that stand still, or one at a weekend, are enough: a coin in another
 * column does not keep the market open. One alone on a weekday may be chance.
 */
function isIdle(moves: readonly Float64Array[], held: readonly number[], t: number, date?: string): boolean {
  if (held.some((i) => moves[i][t] === 1)) return false;
  const still = held.filter((i) => moves[i][t] === 0).length;
  if (still > 1 || (still === 1 && date !== undefined && isWeekend(date))) return true;
  return moves.some((row) => row[t] === 0) && moves.every((row) => row[t] !== 1);
}

/** A run at the start fills the time before a listing, and keeps its last price. Any other keeps its first. */
function blankRuns(values: Float64Array, arePrices: boolean): void {
  const moves = movesOf(values, arePrices);
  const known = indices(values.length).filter((t) => !Number.isNaN(values[t]));
  for (let start = 0; start < known.length; start++) {
    let end = start;
    while (moves[known[end]] === 0) end++;
    const back = Number(arePrices && start === 1);
    if (end - start >= SHORTEST_RUN - 1)
      for (const t of known.slice(start - back, end - back)) values[t] = NaN;
    start = end;
  }
}

/** Without the dates on which nothing moves, and with gaps for long runs. What is cash in `whole` has no say, and no gaps. */
export function withoutRepeats(series: Series, held: readonly number[], whole = historyOf(series)): Series {
  const { table, arePrices } = series;
  const exempt = indices(table.rows).map((asset) => isSteady(whole, asset));
  const dates = series.dates && areCalendarDates(series.dates) ? series.dates : undefined;
  const moves = exempt.map((isOut, i) =>
    isOut ? new Float64Array(table.columns).fill(NaN) : movesOf(table.row(i), arePrices),
  );
  const active = onColumns(
    series,
    indices(table.columns).filter((t) => !isIdle(moves, held, t, dates?.[t])),
  );
  const blanked = active.table.clone();
  exempt.forEach((isOut, i) => isOut || blankRuns(blanked.row(i), arePrices));
  return { ...active, table: blanked };
}
