/** Finding the dates of a table: in one column, or spread over columns of year, month, day and time. */
import { indices } from '../../../engine/linalg/vector.ts';
import type { Cell, Grid } from '../../grid.ts';
import { type ReadOptions, type Role } from '../../reading.ts';
import { monthNamed, spellingOf, spellingOfNumber, YEAR } from '../../values/date-spellings.ts';
import { means } from '../../values/headings.ts';
import { isFigure, isNumber } from '../../values/numbers.ts';
import { givenRole, hasNumber, range, SEARCH_COLUMNS, SEARCH_ROWS } from '../layout.ts';

export interface DatedFrame {
  readonly grid: Grid;
  readonly dateColumn: number;
  /** The columns that are no part of the date. */
  readonly others: readonly number[];
  readonly dateOf: (row: number) => Cell;
  readonly rows: readonly number[];
  /** The rows above the first date that may name the columns, the nearest first. */
  readonly headers: readonly number[];
  /** The role that the user gave to a column, by any of its headings. */
  readonly roleAt: (column: number) => Role | undefined;
}

/** The names are in one of this many rows above the first date. */
export const HEADER_ROWS = 4;

/** What the cells under each heading must be, since MO and DD are tickers too. */
const PARTS = {
  year: (cell: Cell): boolean => YEAR.test(String(cell)),
  month: (cell: Cell): boolean => /^(0?[1-9]|1[0-2])$/.test(String(cell)) || monthNamed(cell) !== undefined,
  quarter: (cell: Cell): boolean => /^Q?[1-4]$/i.test(String(cell)),
  day: (cell: Cell): boolean => /^([0-2]?\d|3[01])$/.test(String(cell)),
};
type Parts = Partial<Record<keyof typeof PARTS, number>>;

/** The first few rows under a heading tell what a column holds. */
const TELLING_ROWS = 3;

function partColumns(grid: Grid, header: number): Parts {
  const holds = (column: number, part: keyof Parts): boolean =>
    means(grid.cell(header, column), part) &&
    range(header + 1, header + 1 + TELLING_ROWS).every(
      (row) => PARTS[part](grid.cell(row, column)) || (row > header + 1 && grid.cell(row, column) === ''),
    );
  const columns = grid.filledColumns(header);
  if (!columns.some((column) => holds(column, 'year'))) return {};
  const parts = (['year', 'month', 'quarter', 'day'] as const).map(
    (part) => [part, columns.find((column) => holds(column, part))] as const,
  );
  return Object.fromEntries(parts.filter(([, column]) => column !== undefined));
}

/** A year may be written only where it changes. */
function joinedDates(grid: Grid, header: number, { year, month, quarter, day }: Parts): Cell[] | undefined {
  if (year === undefined || (month ?? quarter) === undefined) return undefined;
  let latest: Cell = '';
  return indices(grid.height).map((row) => {
    const period = grid.cell(row, month ?? quarter ?? 0);
    if (row <= header) return '';
    latest = grid.cell(row, year) || latest;
    if (period === '' || !isNumber(latest)) return grid.cell(row, year);
    if (month === undefined) return `${latest}-Q${String(period).slice(-1)}`;
    return [latest, monthNamed(period) ?? period, ...(day === undefined ? [] : [grid.cell(row, day)])].join(
      '-',
    );
  });
}

/** 93000, 09:30, or a spreadsheet's share of a day. */
function clockText(cell: Cell): string {
  if (typeof cell === 'number' && cell < 1)
    return new Date(Math.round(cell * 86_400) * 1000).toISOString().slice(11, 19);
  return /^\d{1,6}$/.test(String(cell))
    ? String(cell)
        .padStart(6, '0')
        .replace(/(..)(..)(..)/, '$1:$2:$3')
    : String(cell);
}

function withClock(frame: DatedFrame): DatedFrame {
  const { grid, dateColumn, others, dateOf, rows, headers } = frame;
  const column = dateColumn + 1;
  const first = grid.cell(rows[0], column);
  const isClock = means(grid.cell(headers[0], column), 'clock') || /^\d{1,2}:\d\d/.test(String(first));
  const stampOf = (row: number): Cell => `${dateOf(row)} ${clockText(grid.cell(row, column))}`.trim();
  if (!isClock || !spellingOf(stampOf(rows[0]))) return frame;
  return { ...frame, dateOf: stampOf, others: others.filter((other) => other !== column) };
}

function datedRowTest(
  grid: Grid,
  dateColumn: number,
  dateOf: DatedFrame['dateOf'],
  { roleOf }: ReadOptions,
): (row: number) => boolean {
  const top = indices(Math.min(SEARCH_ROWS, grid.height));
  const isHeading = (cell: Cell): boolean =>
    roleOf?.(cell) === 'date' || (!isNumber(cell) && means(cell, 'date'));
  const heading =
    top.findLast((row) => isHeading(dateOf(row))) ??
    (roleOf?.(grid.columnName(dateColumn)) === 'date' ? -1 : grid.height);
  const isYearOfRun = (row: number): boolean =>
    YEAR.test(String(dateOf(row))) &&
    [-1, 1].some((step) => Math.abs(Number(dateOf(row + step)) - Number(dateOf(row))) === 1) &&
    top.some((above) => above < row && dateOf(above) === '');
  return (row) => {
    const cell = dateOf(row);
    if (row > heading) return (spellingOf(cell) ?? spellingOfNumber(cell)) !== undefined;
    if (!isNumber(cell)) return spellingOf(cell) !== undefined;
    // Only a row's first cell may be a bare number such as 20240131 without a heading that says so.
    const isCompact =
      (/^\d{6}$/.test(String(cell)) ? spellingOfNumber(cell) : spellingOf(cell)) !== undefined;
    return (isCompact || isYearOfRun(row)) && grid.firstColumn(row) === dateColumn;
  };
}

export function frameAt(
  grid: Grid,
  dateColumn: number,
  options: ReadOptions,
  parts: readonly number[] = [],
  dateOf = (row: number): Cell => grid.cell(row, dateColumn),
): DatedFrame | undefined {
  const isDated = datedRowTest(grid, dateColumn, dateOf, options);
  const start = indices(Math.min(SEARCH_ROWS, grid.height)).find(
    (row) =>
      isDated(row) &&
      (isDated(row + 1) || isDated(row + 2)) &&
      (hasNumber(grid, row, dateColumn + 1) || isDated(row + 1)) &&
      !means(grid.cell(row, 0), 'periodBound'),
  );
  if (start === undefined) return undefined;

  // A row with values and something like a date belongs to the table, so that a mistyped date is refused, not dropped.
  const isDamaged = (row: number): boolean =>
    /^[^\p{L}]*\d|^\p{L}+\W*\d+\W+\d|^#/u.test(String(dateOf(row))) && hasNumber(grid, row, dateColumn + 1);
  const below = range(isDamaged(start - 1) ? start - 1 : start, grid.height);
  const end = below.findLast((row) => isDated(row) || isDamaged(row)) ?? start;
  const hasValues = (row: number): boolean =>
    hasNumber(grid, row) && !grid.hasSameCells(row, below[0] - 1) && grid.filledColumns(row).length > 1;
  const rows = below.filter((row) => row <= end && (isDated(row) || hasValues(row)));
  const headers = indices(rows[0]).reverse();
  const roleAt = (column: number): Role | undefined =>
    givenRole(grid, headers.slice(0, HEADER_ROWS), column, options);
  const others = indices(grid.width).filter(
    (column) => column !== dateColumn && !parts.includes(column) && roleAt(column) !== 'ignore',
  );
  if (
    roleAt(dateColumn) === 'ignore' ||
    !rows.some((row) => others.some((column) => isFigure(grid.cell(row, column))))
  )
    return undefined;
  return withClock({ grid, dateColumn, others, dateOf, rows, headers, roleAt });
}

/** A column of whole dates goes before the columns of their parts, which are then no assets either. */
export function findFrame(grid: Grid, options: ReadOptions): DatedFrame | undefined {
  const header =
    indices(Math.min(SEARCH_ROWS, grid.height)).find(
      (row) => !hasNumber(grid, row) && hasNumber(grid, row + 1),
    ) ?? -1;
  const given = indices(grid.width).filter((column) => givenRole(grid, [header], column, options) === 'date');
  const columns = [...given, ...indices(Math.min(SEARCH_COLUMNS, grid.width))];
  const parts = partColumns(grid, header);
  const partList = Object.values(parts);
  for (const column of columns.filter((each) => !partList.includes(each))) {
    const frame = frameAt(grid, column, options, partList);
    if (frame) return frame;
  }
  if (parts.year === undefined) return undefined;
  const dates = joinedDates(grid, header, parts);
  return frameAt(grid, parts.year, options, partList, dates && ((row): Cell => dates[row] ?? ''));
}
