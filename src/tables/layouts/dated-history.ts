/** Prices or returns by date: a column for each asset, or a row for each date and asset. */
import { indices } from '../../engine/linalg/vector.ts';
import type { Cell, Grid } from '../grid.ts';
import { UnreadableTable, type ReadOptions, type Warn } from '../reading.ts';
import { spellingOf, spellingOfNumber } from '../values/date-spellings.ts';
import { readDates } from '../values/dates.ts';
import { labelKey, labelOf } from '../values/labels.ts';
import { isNumber, isValue } from '../values/numbers.ts';
import { assetColumns, isDateHeading } from './dated-columns.ts';
import type { DatedFrame } from './dated-frame.ts';
import { readHistory, type HistoryCells } from './history-values.ts';
import { hasNumber, noteOtherRows, range, SEARCH_COLUMNS, SEARCH_ROWS, type Layout } from './layout.ts';
import { bestPriceColumns, fieldKey, RETURN_FIELD } from './quote-columns.ts';

/** A list by date and asset may leave out this many cells for each that it gives. */
const SPARSEST_LIST = 20;

function isCompactDate(cell: Cell): boolean {
  return (/^\d{6}$/.test(String(cell)) ? spellingOfNumber(cell) : spellingOf(cell)) !== undefined;
}

function frameAt(grid: Grid, dateColumn: number): DatedFrame | undefined {
  const top = indices(Math.min(SEARCH_ROWS, grid.height));
  const heading = top.findLast((row) => isDateHeading(grid.cell(row, dateColumn))) ?? grid.height;
  const isDated = (row: number): boolean => {
    const cell = grid.cell(row, dateColumn);
    // Only a row's first cell may be a bare number such as 20240131 without a heading that says so.
    if (isNumber(cell) && row <= heading)
      return isCompactDate(cell) && grid.filledColumns(row)[0] === dateColumn;
    return (spellingOf(cell) ?? (row > heading ? spellingOfNumber(cell) : undefined)) !== undefined;
  };
  const start = top.find(
    (row) => isDated(row) && (isDated(row + 1) || (isDated(row + 2) && hasNumber(grid, row, dateColumn + 1))),
  );
  if (start === undefined) return undefined;

  // A row with values and something like a date belongs to the table, so that a mistyped date is refused, not dropped.
  const isDamaged = (row: number): boolean =>
    /^[^\p{L}]*\d|^\p{L}+\W*\d+\W+\d/u.test(String(grid.cell(row, dateColumn))) &&
    hasNumber(grid, row, dateColumn + 1);
  const below = range(isDamaged(start - 1) ? start - 1 : start, grid.height);
  const end = below.findLast((row) => isDated(row) || isDamaged(row)) ?? start;
  const repeatsHeader = (row: number): boolean =>
    indices(grid.width).every((column) => grid.cell(row, column) === grid.cell(below[0] - 1, column));
  const rows = below.filter(
    (row) =>
      row <= end &&
      (isDated(row) || (hasNumber(grid, row) && !repeatsHeader(row) && grid.filledColumns(row).length > 1)),
  );
  const hasValues = rows.some((row) =>
    grid.filledColumns(row).some((column) => column !== dateColumn && isNumber(grid.cell(row, column))),
  );
  return hasValues ? { grid, dateColumn, rows, headers: indices(rows[0]).reverse() } : undefined;
}

/** A list of date, asset and value. */
function longCells(
  frame: DatedFrame,
  dates: readonly string[],
  { kind }: ReadOptions,
  warn: Warn,
): HistoryCells | undefined {
  const { grid, dateColumn, rows, headers } = frame;
  const others = indices(grid.width).filter((column) => column !== dateColumn);
  const distinctDates = [...new Set(dates)];
  const distinct = (column: number): Set<string> =>
    new Set(rows.map((row) => labelOf(grid.cell(row, column))));
  if (distinctDates.length > 0.75 * rows.length) return undefined;
  const headingOf = (column: number): string => fieldKey(String(grid.cell(headers[0], column)));
  const nameColumn =
    others.find((column) => /^(ticker|symbol|asset|name)$/.test(headingOf(column))) ??
    others.find((column) => !isValue(grid.cell(rows[0], column)) && distinct(column).size > 1) ??
    others.find((column) => /^(id|permno)$/.test(headingOf(column)));
  if (nameColumn === undefined) return undefined;

  const numeric = others.filter(
    (column) => column !== nameColumn && rows.some((row) => isNumber(grid.cell(row, column))),
  );
  const offered =
    kind === 'returns' ? numeric.filter((column) => RETURN_FIELD.test(headingOf(column))) : numeric;
  const best = numeric.length === 1 ? numeric : bestPriceColumns(offered, headingOf);
  if (best.length !== 1)
    throw grid.refusal(
      headers[0] ?? 0,
      numeric[0] ?? nameColumn,
      'it is not clear which column holds the values. Head one "Close" or "Return".',
    );
  const spellings = [...distinct(nameColumn)];
  const firstSpellings = new Map(spellings.toReversed().map((name) => [labelKey(name), name]));
  const names = spellings.filter((name) => firstSpellings.get(labelKey(name)) === name);
  if (names.length * distinctDates.length > SPARSEST_LIST * rows.length) {
    throw new UnreadableTable(
      `The list's ${names.length} assets share hardly any of its ${distinctDates.length} dates. Use the same dates for all.`,
    );
  }
  const [assetOf, periodOf] = [names.map(labelKey), distinctDates].map(
    (keys) => new Map(keys.map((key, at) => [key, at])),
  );
  const rowOf = new Int32Array(names.length * distinctDates.length).fill(-1);
  rows.forEach((row, at) => {
    const name = labelOf(grid.cell(row, nameColumn));
    if (name === '')
      throw grid.refusal(row, nameColumn, 'the name of an asset is missing. Write it in, or delete the row.');
    const slot = (assetOf.get(labelKey(name)) ?? 0) * distinctDates.length + (periodOf.get(dates[at]) ?? 0);
    if (rowOf[slot] >= 0)
      throw grid.refusal(
        row,
        best[0],
        `${dates[at]} is also in ${grid.rowName(rowOf[slot])}. Delete one of the two.`,
        name,
      );
    rowOf[slot] = row;
  });
  if (numeric.length > 1)
    warn('price-field', `Took the values from ${grid.columnName(best[0])}, and left out the other columns.`);
  noteOtherRows(grid, [headers[0], ...rows], warn);
  const locate = (asset: number, period: number): [number, number] | undefined => {
    const row = rowOf[asset * distinctDates.length + period];
    return row < 0 ? undefined : [row, best[0]];
  };
  return { grid, assets: names.length, periods: distinctDates.length, names, dates: distinctDates, locate };
}

function locateCells(frame: DatedFrame, options: ReadOptions, warn: Warn): HistoryCells {
  const { grid, dateColumn, rows } = frame;
  if (
    ['year', 'month'].every(
      (word, at) => labelKey(String(grid.cell(frame.headers[0], dateColumn + at))) === word,
    )
  )
    throw grid.refusal(
      frame.headers[0],
      dateColumn,
      'the date is spread over columns. Join them into one, as in 2024-01.',
    );
  const dates = readDates(grid, rows, dateColumn, options.dateOrder, warn);
  const long = longCells(frame, dates, options, warn);
  if (long) return long;

  const { columns, names, headerRows } = assetColumns(frame, warn);
  if (columns.length === 0)
    throw grid.refusal(rows[0], dateColumn, 'no values stand beside the dates. Add a column for each asset.');
  const secondDates = indices(grid.width).find(
    (column) =>
      column !== dateColumn &&
      rows
        .slice(0, 2)
        .every((row) => !isNumber(grid.cell(row, column)) && spellingOf(grid.cell(row, column))),
  );
  if (
    secondDates !== undefined &&
    rows.some((row) => grid.cell(row, secondDates) !== grid.cell(row, dateColumn))
  ) {
    throw grid.refusal(
      rows[0],
      secondDates,
      'this is a second column of dates, which differ from the first. Put all assets against one column of dates.',
    );
  }
  noteOtherRows(grid, [...headerRows, ...rows], warn);
  return {
    grid,
    assets: columns.length,
    periods: rows.length,
    names,
    dates,
    locate: (asset, period) => [rows[period], columns[asset]],
  };
}

export const datedHistory: Layout = (grid) => {
  for (const column of indices(Math.min(SEARCH_COLUMNS, grid.width))) {
    const frame = frameAt(grid, column);
    if (frame) return (options, warn) => readHistory(locateCells(frame, options, warn), options, warn);
  }
  return undefined;
};
