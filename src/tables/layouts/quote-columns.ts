/** A quote service gives several fields for each asset. This picks the one price that makes the best returns. */
import type { Grid } from '../grid.ts';
import { quote, type Warn } from '../reading.ts';
import { labelKey, labelOf } from '../values/labels.ts';
import type { AssetColumns, DatedFrame } from './dated-frame.ts';

const ADJUSTED = 'adj(?:usted)?[ ._]?(?:close)?';
const CLOSE =
  'close|close/last|closing price|last|last price|px[ _]last|schluss(?:kurs)?|clôture|dernier|cierre|último';
const OTHER =
  '(?:adj[ ._]?)?(?:open|high|low|volume)|vol|change %|dividends|div ?cash|stock splits|split ?factor|capital gains|' +
  'eröffnung|erster|hoch|tief|volumen|stücke|ouverture|plus haut|plus bas|apertura|máximo|mínimo';

const whole = (pattern: string): RegExp => new RegExp(`^(?:${pattern})$`);
export const RETURN_FIELD = whole('returns?|ret');
/** The best first. */
const PRICE_FIELDS = [whole(ADJUSTED), whole(CLOSE), whole('price|value|kurs'), RETURN_FIELD];
const OTHER_FIELD = whole(OTHER);
const JOINED_FORMS = [
  new RegExp(`^(?<ticker>.+?)[ ._](?<field>${ADJUSTED}|${CLOSE}|${OTHER})$`, 'i'),
  new RegExp(`^(?<field>${ADJUSTED}|${CLOSE}|${OTHER})[ ._](?<ticker>.+)$`, 'i'),
];

interface Headings {
  readonly fields: string[];
  /** Absent for a single quote's export. */
  readonly tickers?: string[];
  readonly fieldRow: number;
  readonly topRow: number;
}

/** Web pages mark footnotes with stars. */
export function fieldKey(heading: string): string {
  return labelKey(heading.replaceAll('*', ''));
}

const isPrice = (heading: string): boolean => PRICE_FIELDS.some((field) => field.test(fieldKey(heading)));
const isOther = (heading: string): boolean => OTHER_FIELD.test(fieldKey(heading));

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

/** yfinance and Bloomberg write rows of fields and a row of tickers, in either order. */
function stackedHeadings({ grid, dateColumn, headers }: DatedFrame, columns: number[]): Headings | undefined {
  const textsOf = (row: number): string[] =>
    columns.map((column) => headingAt(grid, row, column, dateColumn));
  const isField = (text: string): boolean => isPrice(text) || isOther(text);
  const candidates = headers.slice(0, 3).filter((row) => grid.filledColumns(row, dateColumn + 1).length > 0);
  const fieldRows = candidates.filter((row) => textsOf(row).filter(isField).length > columns.length / 2);
  if (fieldRows.length === 0) return undefined;
  const [fieldRow] = fieldRows;
  const fields = textsOf(fieldRow);
  const tickerRow = candidates.find(
    (row) => !fieldRows.includes(row) && fieldRows.some((other) => Math.abs(row - other) === 1),
  );
  // LOW and OPEN are tickers too.
  const isOneQuote = new Set(fields).size === fields.length && fields.some(isOther) && fields.some(isPrice);
  if (tickerRow === undefined || (isOneQuote && new Set(textsOf(tickerRow)).size > 1))
    return isOneQuote ? { fields, fieldRow, topRow: fieldRow } : undefined;
  return { fields, tickers: textsOf(tickerRow), fieldRow, topRow: Math.min(tickerRow, ...fieldRows) };
}

/** quantmod writes SPY.Close. Every column must be of that form, since "High yield" is too. */
function joinedHeadings({ grid, headers: [row] }: DatedFrame, columns: number[]): Headings | undefined {
  for (const form of JOINED_FORMS) {
    const parts = columns
      .map((column) => form.exec(labelOf(grid.cell(row, column)))?.groups)
      .filter((groups) => groups !== undefined);
    const [fields, tickers] = [parts.map(({ field }) => field), parts.map(({ ticker }) => ticker)];
    if (parts.length === columns.length && fields.some(isPrice) && new Set(tickers).size < tickers.length)
      return { fields, tickers, fieldRow: row, topRow: row };
  }
  return undefined;
}

export function quoteColumns(frame: DatedFrame, columns: number[], warn: Warn): AssetColumns | undefined {
  const headings = stackedHeadings(frame, columns) ?? joinedHeadings(frame, columns);
  if (!headings) return undefined;
  const { fields, tickers, fieldRow, topRow } = headings;
  const byTicker = new Map<string, number[]>();
  columns.forEach((_, at) =>
    byTicker.set(tickers?.[at] ?? '', [...(byTicker.get(tickers?.[at] ?? '') ?? []), at]),
  );
  const chosen = [...byTicker].map(([name, own]) => {
    const best = bestPriceColumns(own, (at) => fieldKey(fields[at]));
    if (best.length === 1) return best[0];
    throw frame.grid.refusal(
      fieldRow,
      columns[best.at(1) ?? own[0]],
      'there must be one column "Adj Close" or "Close" for each asset.',
      name,
    );
  });
  const taken = [...new Set(chosen.map((at) => quote(fields[at])))];
  warn(
    'price-field',
    `Took the ${taken.join(' or ')} columns${chosen.length < columns.length ? ', and left out the others' : ''}.`,
  );
  return {
    columns: chosen.map((at) => columns[at]),
    names: tickers && [...byTicker.keys()],
    headerRows: frame.headers.filter((row) => row >= topRow),
  };
}
