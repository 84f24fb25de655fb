/** Which rows of a portfolio are holdings, and which are titles, totals, parts of another row, or of an earlier day. */
import { sum } from '../../../engine/linalg/vector.ts';
import type { Cell } from '../../grid.ts';
import { quote } from '../../../messages/phrases.ts';
import type { ReadOptions, Tell } from '../../reading.ts';
import { spellingOf, spellingOfNumber } from '../../values/date-spellings.ts';
import { readStamps } from '../../values/dates.ts';
import { means } from '../../values/headings.ts';
import { labelOf } from '../../values/labels.ts';
import { isFigure, isMissing, isNumber, isValue, readNumbers, type Region } from '../../values/numbers.ts';
import { hasNumber } from '../layout.ts';
import { headed, type PortfolioColumns } from './columns.ts';

/** Total is an oil company too, so such a row must also add up, to within this share. */
const TOTAL_ROUNDING = 0.005;

/** Rows are the same assets on several days, not lots, if they fill more than this share of all assets and days. */
const PANEL_DENSITY = 0.6;

/** How funds write a weight that rounds to 0. */
const NEGLIGIBLE = /^< ?0[.,]0+[15] ?%?$/;

export interface Line {
  readonly row: number;
  /** The first is the one to go by. */
  readonly names: string[];
  /** One for each column of amounts. */
  readonly amounts: number[];
  readonly volatility: number;
}

function countOf(rows: readonly number[], keyOf: (row: number) => Cell): number {
  return new Set(rows.map(keyOf)).size;
}

function namesIn({ grid, names }: PortfolioColumns, row: number): string[] {
  const cells = names.map((column) => grid.cell(row, column));
  // NA is a ticker too, though more often it stands for none.
  const doubtful = cells.filter((cell) => isMissing(cell) && /^[A-Z]+$/.test(String(cell)));
  return [...cells.filter((cell) => !isMissing(cell)), ...doubtful].map(labelOf);
}

/** The column of dates, if assets come again in it on other days, and it does not say when lots were bought. */
export function columnOfDays({ grid, header, rows, names }: PortfolioColumns): number | undefined {
  if (countOf(rows, (row) => grid.cell(row, names[0])) === rows.length) return undefined;
  return [0, ...grid.filledColumns(header)].find((column) => {
    const [heading, cell] = [grid.cell(header, column), grid.cell(rows[0], column)];
    const isDateHeading = means(heading, 'date');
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

function ofLatestDay(columns: PortfolioColumns, { dateOrder }: ReadOptions, tell: Tell): readonly number[] {
  const { grid, rows } = columns;
  const column = columnOfDays(columns);
  if (column === undefined || !isPanel(columns, column)) return rows;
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
  const { grid, header, rows, names, amounts, volatilities } = columns;
  const figures = volatilities === undefined ? amounts : [...amounts, volatilities];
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

function withoutTotals({ grid, names }: PortfolioColumns, lines: readonly Line[]): Line[] {
  let [section, whole] = [0, 0];
  return lines.filter(({ row, amounts }, at) => {
    const amount = sum(amounts.filter((value) => !Number.isNaN(value)));
    const hasName = !isMissing(grid.cell(row, names[0]));
    const labels = (hasName ? [names[0]] : grid.filledColumns(row))
      .map((column) => grid.cell(row, column))
      .filter((cell) => !isValue(cell));
    const isLast = at === lines.length - 1;
    const addsUp =
      at > 0 &&
      [section, whole].some((total) => Math.abs(amount - total) <= TOTAL_ROUNDING * Math.abs(total));
    const isTotal =
      (!hasName && labels.length === 0 && (isLast || addsUp)) ||
      ((isLast || !hasName) && labels.some((label) => means(label, 'summary'))) ||
      (addsUp && labels.some((label) => means(label, 'summary', 'subtotal')));
    [section, whole] = isTotal ? [0, whole] : [section + amount, whole + amount];
    return !isTotal;
  });
}

export function readLines(columns: PortfolioColumns, options: ReadOptions, tell: Tell): Line[] {
  const { grid, header, names, amounts, volatilities } = columns;
  const candidates = withoutLots(columns, candidateRows(columns));
  const figures = [...amounts, volatilities];
  const isNegligible = (row: number, column: number): boolean =>
    NEGLIGIBLE.test(String(grid.cell(row, column)));
  const region: Region = {
    count: figures.length * candidates.length,
    locate(index): [number, number] | undefined {
      const column = figures[index % figures.length];
      const row = candidates[Math.floor(index / figures.length)];
      return column === undefined || isNegligible(row, column) ? undefined : [row, column];
    },
    about: (index) => String(grid.cell(candidates[Math.floor(index / figures.length)], names[0])),
    neighbours: headed(grid, header, 'unitPrice').flatMap((column) =>
      candidates.map((row) => grid.cell(row, column)),
    ),
  };
  const values = readNumbers(grid, region, options.decimal);
  const all = candidates.map((row, at) => {
    const own = [...values.subarray(at * figures.length, (at + 1) * figures.length)];
    return {
      row,
      names: namesIn(columns, row),
      amounts: amounts.map((column, place) => (isNegligible(row, column) ? 0 : own[place])),
      volatility: own[amounts.length],
    };
  });
  const lines = withoutTotals(columns, all);
  if (lines.length === 0)
    throw grid.refusal(columns.rows[0], names[0], 'the portfolio has no assets. List them, one to a row.');

  const lastHeading = grid.filledColumns(header).at(-1) ?? grid.width;
  for (const { row, names: own } of lines) {
    if (own.length === 0)
      throw grid.refusal(row, names[0], 'the name of an asset is missing. Write it in, or delete the row.');
    if (isNumber(grid.cell(row, lastHeading + 1))) {
      const cause = `${quote(grid.cell(row, lastHeading + 1))} has no heading. Head every column, or check the row for a stray separator.`;
      throw grid.refusal(row, lastHeading + 1, cause);
    }
  }
  const latest = new Set(ofLatestDay({ ...columns, rows: lines.map(({ row }) => row) }, options, tell));
  return lines.filter(({ row }) => latest.has(row));
}
