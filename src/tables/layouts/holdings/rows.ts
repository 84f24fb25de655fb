/** Which rows of a portfolio are holdings, and which are titles, totals, parts of another row, or of an earlier day. */
import { sum } from '../../../engine/linalg/vector.ts';
import { quote } from '../../../messages/phrases.ts';
import type { Cell } from '../../grid.ts';
import type { ReadOptions, Tell } from '../../reading.ts';
import { spellingOf, spellingOfNumber } from '../../values/date-spellings.ts';
import { readStamps } from '../../values/dates.ts';
import { means } from '../../values/headings.ts';
import { labelOf } from '../../values/labels.ts';
import { isFigure, isMissing, isNumber, isValue, readNumbers } from '../../values/numbers.ts';
import type { Meaning } from '../../vocabulary.ts';
import { hasNumber } from '../layout.ts';
import { withRole, type PortfolioColumns } from './columns.ts';

/** Total is an oil company too, so such a row must also add up, to within this share. */
const TOTAL_ROUNDING = 0.005;

/** Rows are the same assets on several days, not lots, if they fill more than this share of all assets and days. */
const PANEL_DENSITY = 0.6;

/** The decimal mark is looked for in this many rows and columns beside a column. */
const NEIGHBOURS = 40;

/** How funds write a weight that rounds to 0. */
const NEGLIGIBLE = /^< ?0[.,]0+[15] ?%?$/;

function countOf(rows: readonly number[], keyOf: (row: number) => Cell): number {
  return new Set(rows.map(keyOf)).size;
}

export function namesIn({ grid, names }: PortfolioColumns, row: number): string[] {
  const cells = names.map((column) => grid.cell(row, column));
  // NA is a ticker too, though more often it stands for none.
  const doubtful = cells.filter((cell) => isMissing(cell) && /^[A-Z]+$/.test(String(cell)));
  return [...cells.filter((cell) => !isMissing(cell)), ...doubtful].map(labelOf);
}

/** The column of dates, if assets come again in it on other days, and it does not say when lots were bought. */
export function columnOfDays({ grid, header, rows, names, roles }: PortfolioColumns): number | undefined {
  if (countOf(rows, (row) => grid.cell(row, names[0])) === rows.length) return undefined;
  return [0, ...grid.filledColumns(header)].find((column) => {
    const [heading, cell] = [grid.cell(header, column), grid.cell(rows[0], column)];
    const isDateHeading = roles.get(column) === 'date' || means(heading, 'date');
    const isDate = isNumber(cell)
      ? isDateHeading && (spellingOf(cell) ?? spellingOfNumber(cell))
      : spellingOf(cell);
    return (
      isDate &&
      (isDateHeading || !means(heading, 'lotDate')) &&
      countOf(rows, (row) => grid.cell(row, column)) > 1
    );
  });
}

/** Whether the rows are the whole portfolio on each of several days, rather than lots or trades. */
function isPanel({ grid, header, rows, names }: PortfolioColumns, column: number): boolean {
  const [assets, days] = [names[0], column].map((each) => countOf(rows, (row) => grid.cell(row, each)));
  const pairs = countOf(rows, (row) => `${grid.cell(row, column)}\n${grid.cell(row, names[0])}`);
  const areTrades = grid.filledColumns(header).some((each) => means(grid.cell(rows[0], each), 'trade'));
  return !areTrades && (pairs > PANEL_DENSITY * assets * days || pairs >= 2 * Math.max(assets, days));
}

export function ofLatestDay(
  columns: PortfolioColumns,
  column: number,
  { dateOrder }: ReadOptions,
  tell: Tell,
): number[] {
  const { grid, rows } = columns;
  const dates = readStamps(
    grid,
    rows.map((row) => [row, column, grid.cell(row, column)]),
    dateOrder,
    tell,
  );
  const latest = dates.reduce((last, date) => (date > last ? date : last));
  tell('latest-holdings', { date: latest });
  return rows.filter((_, at) => dates[at] === latest);
}

/** Some brokers list a position, and then the lots that make it up. */
function withoutLots({ grid, header }: PortfolioColumns, rows: readonly number[]): readonly number[] {
  const level = grid
    .filledColumns(header)
    .find((column) => means(grid.cell(rows[0], column), 'wholePosition'));
  return level === undefined ? rows : rows.filter((row) => !means(grid.cell(row, level), 'lot'));
}

function candidateRows(columns: PortfolioColumns): readonly number[] {
  const { grid, header, rows, names, amounts, roles } = columns;
  const figures = [...amounts, ...withRole(roles, 'volatility', 'exposure')];
  const hasFigure = (row: number): boolean => figures.some((column) => isFigure(grid.cell(row, column)));
  const last = rows.findLast(hasFigure) ?? -1;
  const isNarrow = grid.filledColumns(header).length <= 2;
  return rows.filter((row) => {
    if (hasFigure(row)) return true;
    const hasName = names.some((column) => grid.cell(row, column) !== '');
    if (
      !hasName ||
      grid.hasSameCells(row, header) ||
      namesIn(columns, row).some((name) => means(name, 'subtotal'))
    )
      return false;
    // A name alone is the title of a section, or a note. With more beside it, it is an asset that lacks its figure.
    const isAlone = grid.filledColumns(row).length === 1;
    if (row < last) return isAlone ? isNarrow && !grid.hasGapAbove(row) : true;
    return !grid.hasGapAbove(row) && row === last + 1 && !isAlone && (hasNumber(grid, row) || isNarrow);
  });
}

/** NaN where a cell is empty. The figures beside the column tell its decimal mark, if its own do not. */
export function numbersIn(columns: PortfolioColumns, column: number, { decimal }: ReadOptions): number[] {
  const { grid, rows, names } = columns;
  const isNegligible = (at: number): boolean => NEGLIGIBLE.test(String(grid.cell(rows[at], column)));
  const beside = grid.filledColumns(rows[0] ?? 0).slice(0, NEIGHBOURS);
  const values = readNumbers(
    grid,
    {
      count: rows.length,
      locate: (at) => (isNegligible(at) ? undefined : [rows[at], column]),
      about: (at) => String(grid.cell(rows[at], names[0])),
      neighbours: rows.slice(0, NEIGHBOURS).flatMap((row) => beside.map((each) => grid.cell(row, each))),
    },
    decimal,
  );
  return Array.from(values, (value, at) => (isNegligible(at) ? 0 : value));
}

/** A row is a total by its label or by its sum. One that the market has is a holding, unless it is both. */
function withoutTotals(columns: PortfolioColumns, options: ReadOptions, tell: Tell): number[] {
  const { grid, rows, names, amounts, roles } = columns;
  const written = amounts.map((column) => numbersIn(columns, column, options));
  const currencies = withRole(roles, 'currency');
  const currencyOf = (row: number): string =>
    [
      ...currencies.map((column) => grid.cell(row, column)),
      String(grid.cell(row, amounts[0])).replace(/[^\p{L}\p{Sc}]/gu, ''),
    ].join('');
  const kept: number[] = [];
  let [section, whole] = [0, 0];
  rows.forEach((row, at) => {
    const amount = sum(written.map((values) => values[at] || 0));
    const hasName = !isMissing(grid.cell(row, names[0]));
    const labels = (hasName ? [names[0]] : grid.filledColumns(row))
      .map((column) => String(grid.cell(row, column)))
      .filter((cell) => !isValue(cell));
    const says = (...meanings: Meaning[]): boolean => labels.some((label) => means(label, ...meanings));
    const isLast = at === rows.length - 1;
    const addsUp =
      at > 0 &&
      [section, whole].some((total) => Math.abs(amount - total) <= TOTAL_ROUNDING * Math.abs(total));
    // In a language that we lack: the last row, with less in it than the first or with the whole, and the sum of all.
    const isSum = (): boolean =>
      addsUp &&
      at > 1 &&
      !says('cash') &&
      ((options.market !== undefined && [1, 100].includes(amount)) ||
        grid.filledColumns(row).length < grid.filledColumns(rows[0]).length);
    const isTotal =
      (labels.length === 0 && !hasName && (isLast || addsUp)) ||
      (says('summary', 'subtotal') && addsUp && (at > 1 || !options.market?.has(labels[0]))) ||
      ((((isLast || !hasName) && says('summary')) ||
        labels.some((label) => / totals?:?$/i.test(label)) ||
        (isLast && isSum())) &&
        !(hasName && namesIn(columns, row).some((name) => options.market?.has(name))));
    if (
      isTotal &&
      !addsUp &&
      amount !== 0 &&
      !says('average') &&
      countOf(kept, currencyOf) === 1 &&
      currencyOf(kept[0]).includes(currencyOf(row))
    )
      tell('total-differs', { place: grid.rowName(row), total: amount, sum: isLast ? whole : section });
    [section, whole] = isTotal ? [0, whole] : [section + amount, whole + amount];
    if (!isTotal) kept.push(row);
  });
  return kept;
}

export function holdingRows(found: PortfolioColumns, options: ReadOptions, tell: Tell): readonly number[] {
  const { grid, header, names } = found;
  const rows = withoutTotals({ ...found, rows: withoutLots(found, candidateRows(found)) }, options, tell);
  if (rows.length === 0)
    throw grid.refusal(found.rows[0], names[0], 'the portfolio has no assets. List them, one to a row.');
  const columns = { ...found, rows };
  const beyond = Math.max(grid.filledColumns(header).at(-1) ?? grid.width, ...found.amounts) + 1;
  for (const row of rows) {
    if (namesIn(columns, row).length === 0)
      throw grid.refusal(row, names[0], 'the name of an asset is missing. Write it in, or delete the row.');
    if (isNumber(grid.cell(row, beyond)))
      throw grid.refusal(
        row,
        beyond,
        `${quote(grid.cell(row, beyond))} has no heading. Head every column, or check the row for a stray separator.`,
      );
  }
  const days = columnOfDays(columns);
  return days !== undefined && isPanel(columns, days) ? ofLatestDay(columns, days, options, tell) : rows;
}
