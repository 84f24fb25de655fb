/** Which columns of a dated table are the assets, and what they are called. */
import { indices } from '../../engine/linalg/vector.ts';
import type { Grid } from '../grid.ts';
import { quote, type Warn } from '../reading.ts';
import { labelKey, labelOf, uniqueLabels } from '../values/labels.ts';
import { isMissing, isNumber, isValue } from '../values/numbers.ts';
import { noteOtherColumns, range } from './layout.ts';

/** What a quote service gives for each asset, the best for returns first. */
const PRICE_FIELDS = [
  /^adj(usted)? ?(close)?$/,
  /^(close|close\/last|closing price|last|last price|px last)$/,
  /^(price|value|returns?|ret)$/,
];
const OTHER_FIELDS = /^(open|high|low|volume|vol|change %|dividends|stock splits|capital gains)$/;
const ROW_NUMBER = /^(|#|no|nr|index|row|unnamed: 0|x)$/;

export interface DatedFrame {
  readonly grid: Grid;
  readonly dateColumn: number;
  readonly rows: readonly number[];
  /** The rows above the first date that may name the columns, the nearest first. */
  readonly headers: readonly number[];
}

export interface AssetColumns {
  readonly columns: number[];
  readonly names?: string[];
  readonly headerRows: number[];
}

function isField(key: string): boolean {
  return OTHER_FIELDS.test(key) || PRICE_FIELDS.some((field) => field.test(key));
}

/** Of columns headed by fields, those with the best price. */
export function bestPriceColumns(columns: readonly number[], fieldOf: (column: number) => string): number[] {
  const choices = PRICE_FIELDS.map((field) => columns.filter((column) => field.test(fieldOf(column))));
  return choices.find((chosen) => chosen.length > 0) ?? [];
}

/** A merged cell has its text in its first column only. */
function headingAt(grid: Grid, row: number, column: number, dateColumn: number): string {
  let at = column;
  while (at > dateColumn + 1 && grid.cell(row, at) === '') at--;
  return labelOf(grid.cell(row, at));
}

/** yfinance writes a row of fields and a row of tickers, in either order; a single quote's export has fields only. */
function quoteColumns(
  { grid, dateColumn, headers }: DatedFrame,
  columns: number[],
  warn: Warn,
): AssetColumns | undefined {
  const keyAt = (row: number, column: number): string => labelKey(headingAt(grid, row, column, dateColumn));
  const candidates = headers.slice(0, 3).filter((row) => grid.filledColumns(row, dateColumn + 1).length > 0);
  const fields = candidates.find(
    (row) => columns.filter((column) => isField(keyAt(row, column))).length > columns.length / 2,
  );
  if (fields === undefined) return undefined;
  const fieldOf = (column: number): string => keyAt(fields, column);
  const tickers = candidates.find((row) => Math.abs(row - fields) === 1);
  if (tickers === undefined && !columns.some((column) => OTHER_FIELDS.test(fieldOf(column))))
    return undefined;

  const byTicker = new Map<string, number[]>();
  for (const column of columns) {
    const name = tickers === undefined ? '' : headingAt(grid, tickers, column, dateColumn);
    byTicker.set(name, [...(byTicker.get(name) ?? []), column]);
  }
  const chosen = [...byTicker].map(([name, own]) => {
    const best = bestPriceColumns(own, fieldOf);
    if (best.length === 1) return best[0];
    throw grid.refusal(
      fields,
      best.at(1) ?? own[0],
      `there must be one column "Adj Close" or "Close" for each asset.`,
      name,
    );
  });
  const taken = [...new Set(chosen.map((column) => quote(headingAt(grid, fields, column, dateColumn))))];
  warn(
    'price-field',
    `Took the ${taken.join(' or ')} columns as the prices${chosen.length < columns.length ? ', and left out the others' : ''}.`,
  );
  const headerRows = headers.filter((row) => row >= Math.min(fields, tickers ?? fields));
  return { columns: chosen, names: tickers === undefined ? undefined : [...byTicker.keys()], headerRows };
}

export function countsRows(grid: Grid, rows: readonly number[], column: number): boolean {
  const first = Number(grid.cell(rows[0], column));
  return (
    first <= 1 &&
    rows.every((row, at) => grid.cell(row, column) !== '' && Number(grid.cell(row, column)) === first + at)
  );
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
    (countsRows(grid, rows, column) || ROW_NUMBER.test(labelKey(String(grid.cell(headers[0], column)))));
  const columns = numeric.filter((column) => !isRowNumber(column));
  const quotes = quoteColumns(frame, columns, warn);
  if (quotes) return quotes;

  // A row of units or currencies mostly repeats itself, and is not the one that heads the dates.
  const fills = (row: number): number =>
    new Set(columns.map((column) => grid.cell(row, column)).filter((cell) => cell !== '')).size;
  const headsDates = (row: number): number => Number(isDateHeading(grid.cell(row, dateColumn)));
  const header = headers
    .slice(0, 4)
    .filter((row) => fills(row) > 0)
    .sort((a, b) => fills(b) - fills(a) || headsDates(b) - headsDates(a))
    .at(0);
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

export function isDateHeading(cell: string | number): boolean {
  return /^((trade|trading|as of|price) )?(dates?|datetime|datum|fecha|data|dato|day|time|timestamp|month|year|period|week)$/.test(
    labelKey(String(cell)),
  );
}
