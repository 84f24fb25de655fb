/** Which columns of a dated table are the assets, and what they are called. */
import { indices } from '../../engine/linalg/vector.ts';
import type { Cell, Grid } from '../grid.ts';
import type { Warn } from '../reading.ts';
import { isSummaryLabel, labelKey, uniqueLabels } from '../values/labels.ts';
import { isCurrency, isMissing, isNumber, isValue } from '../values/numbers.ts';
import type { AssetColumns, DatedFrame } from './dated-frame.ts';
import { noteOtherColumns, range } from './layout.ts';
import { quoteColumns } from './quote-columns.ts';

const ROW_NUMBER = /^(|#|no|nr|index|row|unnamed: 0|x)$/;

/** Whole numbers that only rise, as a data frame's are even after rows were dropped. */
export function numbersRows(grid: Grid, rows: readonly number[], column: number): boolean {
  const numbers = rows.map((row) => Number(/^\[?(\d+)(,\])?$/.exec(String(grid.cell(row, column)))?.[1]));
  return numbers.every((number, at) => number > (at === 0 ? -1 : numbers[at - 1]));
}

export function isRowNumberHeading(cell: Cell): boolean {
  return ROW_NUMBER.test(labelKey(String(cell)));
}

/** The row with the most different texts over the columns. Rows of currencies or weights lose a tie. */
function findHeader(
  { grid, dateColumn, headers }: DatedFrame,
  columns: readonly number[],
): number | undefined {
  const rated = headers.slice(0, 4).map((row) => {
    const cells = [...new Set(columns.map((column) => grid.cell(row, column)))].filter((cell) => cell !== '');
    const isDetail = cells.every((cell) => isNumber(cell) || isCurrency(cell));
    return {
      row,
      rating:
        cells.length &&
        4 * cells.length + 2 * Number(isDateHeading(grid.cell(row, dateColumn))) - Number(isDetail),
    };
  });
  return rated
    .filter(({ rating }) => rating > 0)
    .sort((a, b) => b.rating - a.rating)
    .at(0)?.row;
}

export function assetColumns(frame: DatedFrame, warn: Warn): AssetColumns {
  const { grid, dateColumn, rows, headers } = frame;
  const all = indices(grid.width).filter((column) => column !== dateColumn);
  const numeric = all.filter((column) => {
    const hasNumbers = rows.some((row) => isNumber(grid.cell(row, column)));
    return (
      hasNumbers || rows.some((row) => !isMissing(grid.cell(row, column)) && isValue(grid.cell(row, column)))
    );
  });
  const isRowNumber = (column: number): boolean =>
    column < dateColumn &&
    (isRowNumberHeading(grid.cell(headers[0], column)) ||
      (Number(grid.cell(rows[0], column)) <= 1 && numbersRows(grid, rows, column)));
  // Total is an oil company too, but then it is seldom the last column.
  const isTotal = (column: number): boolean =>
    column === numeric.at(-1) && numeric.length > 2 && isSummaryLabel(grid.cell(headers[0], column));
  const columns = numeric.filter((column) => !isRowNumber(column) && !isTotal(column));
  const quotes = quoteColumns(frame, columns, warn);
  if (quotes) return quotes;

  const header = findHeader(frame, columns);
  if (header === undefined) return { columns, headerRows: [] };

  // R writes no cell above the row names, so its header sits one column to the left.
  const lacksCorner =
    dateColumn === 0 &&
    grid.cell(header, grid.width - 1) === '' &&
    range(0, grid.width - 1).every((column) => grid.cell(header, column) !== '');
  const offset =
    lacksCorner &&
    !isDateHeading(grid.cell(header, 0)) &&
    rows.filter((row) => grid.cell(row, grid.width - 1) !== '').length > rows.length / 2
      ? 1
      : 0;
  const unnamed = columns.find((column) => grid.cell(header, column - offset) === '');
  if (unnamed !== undefined) {
    const row = rows.find((each) => !isMissing(grid.cell(each, unnamed))) ?? header;
    throw grid.refusal(
      row,
      unnamed,
      'this value has no name above it. Name its column, or check the row for a stray separator.',
    );
  }
  const isAsset = new Set(columns);
  noteOtherColumns(
    grid,
    header,
    all.filter((column) => !isAsset.has(column) && !isRowNumber(column)),
    warn,
  );
  return {
    columns,
    names: uniqueLabels(
      grid,
      columns.map((column) => [header, column - offset]),
    ),
    headerRows: [header],
  };
}

export function isDateHeading(cell: Cell): boolean {
  return /^((trade|trading|as of|price) )?(dates?|datetime|datum|fecha|data|dato|day|time|timestamp|month|year|period|week)$/.test(
    labelKey(String(cell)),
  );
}
