/** Which rows of a portfolio are holdings, and which are titles, totals, parts of another row, or of an earlier day. */
import { sum } from '../../../engine/linalg/vector.ts';
import { quote } from '../../../messages/phrases.ts';
import type { Tell } from '../../reading.ts';
import { currencyCode } from '../../values/currencies.ts';
import { spellingOf, spellingOfNumber } from '../../values/date-spellings.ts';
import { readStamps } from '../../values/dates.ts';
import { means } from '../../values/headings.ts';
import { labelOf } from '../../values/labels.ts';
import {
  currencyShown,
  isFigure,
  isMissing,
  isNumber,
  isValue,
  readNumbers,
  roughNumber,
  type Region,
} from '../../values/numbers.ts';
import type { Meaning } from '../../vocabulary.ts';
import { hasNumber, SEARCH_ROWS } from '../layout.ts';
import type { Frame } from './frame.ts';

/** Total is an oil company too, so such a row must also add up, to within this share. */
const TOTAL_ROUNDING = 0.005;

/** Rows are the same assets on several days, not lots, if they fill more than this share of all assets and days. */
const PANEL_DENSITY = 0.6;

/** How funds write a weight that rounds to 0. */
const NEGLIGIBLE = /^< ?0[.,]0+[15] ?%?$/;

function isNear(amount: number, total: number): boolean {
  return Math.abs(amount - total) <= TOTAL_ROUNDING * Math.abs(total);
}

export function namesIn({ grid, names }: Frame, row: number): string[] {
  const cells = names.map((column) => grid.cell(row, column));
  // NA is a ticker too, though more often it stands for none.
  const doubtful = cells.filter((cell) => isMissing(cell) && /^[A-Z]+$/.test(String(cell)));
  return [...cells.filter((cell) => !isMissing(cell)), ...doubtful].map(labelOf);
}

/** NaN where a cell is empty. The figures beside the column tell its decimal mark, if its own do not. */
export function numbersIn({ grid, rows, names, columns, options }: Frame, column: number): number[] {
  const areNegligible = rows.map((row) => NEGLIGIBLE.test(String(grid.cell(row, column))));
  const region: Region = {
    count: rows.length,
    locate: (at) => (areNegligible[at] ? undefined : [rows[at], column]),
    about: (at) => String(grid.cell(rows[at], names[0])),
    neighbours: () =>
      rows.slice(0, SEARCH_ROWS).flatMap((row) => columns.map((each) => grid.cell(row, each))),
  };
  const values = readNumbers(grid, region, options.decimal);
  return Array.from(values, (value, at) => (areNegligible[at] ? 0 : value));
}

/** The column of dates, if assets come again in it on other days, and it does not say when lots were bought. */
export function columnOfDays(frame: Frame): number | undefined {
  if (frame.variety(frame.names[0]) === frame.rows.length) return undefined;
  return frame.columns.find((column) => {
    const cell = frame.grid.cell(frame.rows[0], column);
    const isHeaded = frame.stated[column] === 'date' || frame.is(column, 'date');
    const isDate = isNumber(cell)
      ? isHeaded && (spellingOf(cell) ?? spellingOfNumber(cell))
      : spellingOf(cell);
    return isDate && (isHeaded || !frame.is(column, 'lotDate')) && frame.variety(column) > 1;
  });
}

/** Whether the rows are the whole portfolio on each of several days, rather than lots or trades. */
function isPanel({ grid, rows, names, columns, variety }: Frame, column: number): boolean {
  const [assets, days] = [names[0], column].map(variety);
  const pairs = new Set(rows.map((row) => `${grid.cell(row, column)}\n${grid.cell(row, names[0])}`)).size;
  const areTrades = columns.some((each) => means(grid.cell(rows[0], each), 'trade'));
  return !areTrades && (pairs > PANEL_DENSITY * assets * days || pairs >= 2 * Math.max(assets, days));
}

export function ofLatestDay({ grid, rows, options }: Frame, column: number, tell: Tell): number[] {
  const cells = rows.map((row) => [row, column, grid.cell(row, column)] as const);
  const dates = readStamps(grid, cells, options.dateOrder, tell);
  const date = dates.reduce((last, each) => (each > last ? each : last));
  tell('latest-holdings', { date });
  return rows.filter((_, at) => dates[at] === date);
}

function candidateRows(frame: Frame): readonly number[] {
  const { grid, header, names } = frame;
  const figures = [...frame.sizes, ...frame.withRole('volatility', 'exposure')];
  const hasFigure = (row: number): boolean => figures.some((column) => isFigure(grid.cell(row, column)));
  const sized = frame.rows.filter(hasFigure);
  const last = sized.at(-1) ?? -1;
  const isNarrow = grid.filledColumns(header).length <= 2;
  const totalOf = (column: number): number =>
    sum(sized.map((row) => roughNumber(grid.cell(row, column)) || 0));
  const addsUp = (row: number): boolean =>
    sized.length > 1 &&
    frame.columns.some((column) => isNear(roughNumber(grid.cell(row, column)) || NaN, totalOf(column)));
  const rows = frame.rows.filter((row) => {
    if (hasFigure(row)) return true;
    const hasName = names.some((column) => grid.cell(row, column) !== '');
    const isAside = namesIn(frame, row).some((name) => means(name, 'subtotal', 'longsTitle', 'shortsTitle'));
    if (!hasName || isAside || grid.hasSameCells(row, header)) return false;
    // A name alone is the title of a section, or a note. With more beside it, it is an asset that lacks its figure.
    const isAlone = grid.filledColumns(row).length === 1;
    if (row < last) return isAlone ? isNarrow && !grid.hasGapAbove(row) : true;
    const goesOn = !grid.hasGapAbove(row) && row === last + 1 && !isAlone;
    return goesOn && (hasNumber(grid, row) || isNarrow) && !addsUp(row);
  });
  // Some brokers list a position, and then the lots that make it up.
  const level = frame.columns.find((column) => means(grid.cell(rows[0], column), 'wholePosition'));
  return level === undefined ? rows : rows.filter((row) => !means(grid.cell(row, level), 'lot'));
}

/** A row is a total by its label or by its sum. One that the market has is a holding, unless it is both. */
function withoutTotals(frame: Frame, tell: Tell): number[] {
  const { grid, rows, names, sizes } = frame;
  const written = sizes.map((column) => numbersIn(frame, column));
  const currencies = frame.withRole('currency').map((column) => frame.cells(column).filter(currencyCode));
  const signs = frame.cells(sizes[0]).map(currencyShown).filter(Boolean);
  let canBeChecked = [...currencies, signs].every((cells) => new Set(cells).size < 2);
  const amounts = rows.map((_, at) => sum(written.map((values) => values[at] || 0)));
  const areNamed = rows.map((row) => !isMissing(grid.cell(row, names[0])));
  const all = sum(amounts.filter((_, at) => areNamed[at]));
  // A total without a ticker may also stand above its rows.
  const heads = (at: number): boolean => {
    const next = areNamed.indexOf(false, at + 1);
    const below = amounts.slice(at + 1, next < 0 ? undefined : next);
    return (at === 0 && isNear(amounts[0], all)) || (below.length > 0 && isNear(amounts[at], sum(below)));
  };
  let [section, whole] = [0, 0];
  return rows.filter((row, at) => {
    const amount = amounts[at];
    const [hasName, isLast] = [areNamed[at], at === rows.length - 1];
    if (!hasName && heads(at) && !namesIn(frame, row).some(frame.isInMarket)) return false;
    const cells = (hasName ? [names[0]] : grid.filledColumns(row)).map((column) => grid.cell(row, column));
    const labels = cells.filter((cell) => !isValue(cell));
    const says = (...meanings: Meaning[]): boolean => labels.some((label) => means(label, ...meanings));
    const addsUp = at > 0 && (isNear(amount, section) || isNear(amount, whole));
    // In a language that we lack, a total has less in its row than a holding, or is the whole of the weights.
    const isSum = (): boolean =>
      grid.filledColumns(row).length < grid.filledColumns(rows[0]).length ||
      (!!frame.options.market && [1, 100].includes(amount));
    const isLabelled =
      ((isLast || !hasName) && says('summary')) || labels.some((label) => / totals?:?$/i.test(`${label}`));
    const seemsTotal =
      isLabelled ||
      (addsUp && says('summary', 'subtotal')) ||
      (isLast && addsUp && at > 1 && !says('cash') && isSum());
    const isTotal =
      (!hasName && labels.length === 0 && (isLast || addsUp)) ||
      (seemsTotal &&
        ((addsUp && at > 1 && says('summary')) || !hasName || !namesIn(frame, row).some(frame.isInMarket)));
    if (isTotal && !addsUp && amount !== 0 && canBeChecked && !says('average')) {
      tell('total-differs', { place: grid.rowName(row), total: amount, sum: isLast ? whole : section });
      canBeChecked = false;
    }
    [section, whole] = isTotal ? [0, whole] : [section + amount, whole + amount];
    return !isTotal;
  });
}

/** Leaves only the holdings among the frame's rows. */
export function settleRows(frame: Frame, tell: Tell): void {
  const { grid, header, names, rows: all } = frame;
  frame.rows = candidateRows(frame);
  frame.rows = withoutTotals(frame, tell);
  if (frame.rows.length === 0)
    throw grid.refusal(all[0], names[0], 'the portfolio has no assets. List them, one to a row.');
  const beyond = Math.max(grid.filledColumns(header).at(-1) ?? grid.width, frame.sizes[0] ?? 0) + 1;
  for (const row of frame.rows) {
    if (namesIn(frame, row).length === 0)
      throw grid.refusal(row, names[0], 'the name of an asset is missing. Write it in, or delete the row.');
    const cause = 'has no heading. Head every column, or check the row for a stray separator.';
    if (isNumber(grid.cell(row, beyond)))
      throw grid.refusal(row, beyond, `${quote(grid.cell(row, beyond))} ${cause}`);
  }
  const days = columnOfDays(frame);
  if (days !== undefined && isPanel(frame, days)) frame.rows = ofLatestDay(frame, days, tell);
}
