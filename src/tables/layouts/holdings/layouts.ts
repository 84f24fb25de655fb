/** The ways in which a portfolio is laid out. */
import { indices, sum } from '../../../engine/linalg/vector.ts';
import type { Cell, Grid } from '../../grid.ts';
import type { ReadOptions, Role, Table } from '../../reading.ts';
import { monthNamed, spellingOf } from '../../values/date-spellings.ts';
import { means } from '../../values/headings.ts';
import { isFigure, isNumber, isValue, roughNumber } from '../../values/numbers.ts';
import type { Meaning } from '../../vocabulary.ts';
import {
  asRole,
  hasNumber,
  isRowNumberHeading,
  numericColumns,
  range,
  SEARCH_ROWS,
  type Layout,
  type Reader,
} from '../layout.ts';
import { findBlock } from '../plain-block.ts';
import { headed, headingIn, labelColumns, statedRoles, withRole, type PortfolioColumns } from './columns.ts';
import { readPortfolio } from './read.ts';
import { columnOfDays, ofLatestDay } from './rows.ts';
import { AMOUNTS, findPortfolioColumns } from './sizes.ts';

/** A row or a column is a whole book if it sums to 1 or 100: a lone row within the first, each of several within the second. */
const ROUNDING = { alone: 0.02, several: 0.002 };

function isWhole(cells: readonly Cell[], rounding: number, wholes = [1, 100]): boolean {
  const total = sum(cells.map((cell) => roughNumber(cell) || 0));
  return wholes.some((whole) => Math.abs(total / whole - 1) <= rounding);
}

function readerOf(
  columns: PortfolioColumns,
  options: ReadOptions,
  assumption?: 'kind-assumed/desks' | 'kind-assumed/weights',
): Reader {
  return (tell): Table => {
    if (assumption) tell(assumption, {});
    return readPortfolio(columns, options, tell);
  };
}

function hasFigures({ amounts, roles }: PortfolioColumns): boolean {
  return amounts.length + withRole(roles, 'volatility').length > 0;
}

/** "Growth" beside "Value" shows that the second is a desk too, and "Min Volatility" beside "Max Sharpe" is no volatility. */
function hasDeskHeadings(
  { grid, header, rows, amounts, names, roles }: PortfolioColumns,
  { roleOf }: ReadOptions,
): boolean {
  const figures = numericColumns(grid, rows.slice(0, 2)).filter((column) => !names.includes(column));
  const is = (column: number, ...meanings: Meaning[]): boolean =>
    means(grid.cell(header, column), ...meanings);
  if ([...amounts, ...withRole(roles, 'volatility')].some((column) => roleOf?.(grid.cell(header, column))))
    return false;
  if (amounts.length === 0)
    return (
      figures.length > 1 &&
      figures.every((column) =>
        isWhole(
          rows.map((row) => grid.cell(row, column)),
          ROUNDING.several,
        ),
      )
    );
  return (
    amounts.every((column) => is(column, 'amount', 'exposure')) &&
    figures.some((column) => !amounts.includes(column) && is(column, 'deskName') && !is(column, 'desk'))
  );
}

function headedReader(columns: PortfolioColumns, options: ReadOptions): Reader {
  return (
    (hasDeskHeadings(columns, options) ? deskColumns(columns.grid, options) : undefined) ??
    readerOf(columns, options)
  );
}

export const headedPortfolio: Layout = (grid, options) => {
  const columns = findPortfolioColumns(grid, options, hasFigures);
  return columns && headedReader(columns, options);
};

/** Amounts beside names: a portfolio even if it has a column of dates, unless it lists prices by date and name. */
export const evidentPortfolio: Layout = (grid, options) => {
  const columns = findPortfolioColumns(grid, options, hasFigures);
  if (!columns || columns.amounts.length === 0) return undefined;
  const { header, names, amounts } = columns;
  const rows = columns.rows.filter((row) => isFigure(grid.cell(row, amounts[0])));
  const labels = rows.map((row) => grid.cell(row, names[0])).filter((label) => label !== '');
  const isHeaded = means(grid.cell(header, names[0]), 'ticker', 'name');
  const areNames =
    !labels.every(monthNamed) && !labels.some((label) => (isNumber(label) && !isHeaded) || spellingOf(label));
  if (!areNames || (!isHeaded && new Set(labels).size < rows.length)) return undefined;
  const isHeld = means(grid.cell(header, amounts[0]), 'weight', 'marketValue', 'position', 'quantity');
  const hasQuotes = headed(grid, header, 'close', 'adjustedClose', 'return').length > 0;
  if (
    (hasQuotes && !isHeaded) ||
    ((!isHeld || hasQuotes) && columnOfDays({ ...columns, rows }) !== undefined)
  )
    return undefined;
  return headedReader(columns, options);
};

/** Names down the side, and a column of amounts for each desk. */
export const deskColumns: Layout = (grid, options) => {
  const first = indices(grid.height).find((row) => hasNumber(grid, row)) ?? 0;
  const frame = { grid, header: first - 1, rows: range(first, grid.height) };
  const { header, rows } = frame;
  const headingOf = (column: number): Cell => grid.cell(header, column);
  const stated = statedRoles(frame, options);
  const figures = numericColumns(grid, rows).filter(
    (column) => column > 0 || !isRowNumberHeading(headingOf(0)),
  );
  const isWholeColumn = (column: number): boolean =>
    isWhole(
      rows.map((row) => grid.cell(row, column)),
      ROUNDING.several,
    );
  const open = figures.filter((column) => !stated.has(column) && !means(headingOf(column), 'summary'));
  const areWeightings = open.length > 1 && open.length <= SEARCH_ROWS && open.every(isWholeColumn);
  const volatility = areWeightings
    ? undefined
    : open.find((column) => means(headingOf(column), 'volatility'));
  const benchmark = open.find((column) => means(headingOf(column), 'benchmark'));
  const amounts = open.filter((column) => column !== volatility && column !== benchmark);
  const isOther = (heading: Cell): boolean =>
    heading === '' ||
    (!areWeightings &&
      means(heading, 'otherFigure', 'otherQuoteField', 'unitPrice', 'notOwn', 'quantity', 'alternative'));
  if (
    header < 0 ||
    amounts.length < (benchmark === undefined ? 2 : 1) ||
    amounts.map(headingOf).some(isOther)
  )
    return undefined;
  const { names, roles: labels } = labelColumns(frame, figures, options);
  const corner = headingOf(names[0]);
  const isNamed =
    (grid.isTransposed ? means(corner, 'desk') : means(corner, 'ticker', 'name')) ||
    amounts.some((column) => means(headingOf(column), 'deskName')) ||
    options.market?.has(String(grid.cell(first, names[0])));
  const mirrors = (i: number, j: number): boolean =>
    [grid.cell(first + j, amounts[i]), ''].includes(grid.cell(first + i, amounts[j])) ||
    grid.cell(first + j, amounts[i]) === '';
  const isMatrix =
    amounts.length > 1 &&
    rows.filter((row) => hasNumber(grid, row)).length === amounts.length &&
    amounts.every((_, i) => indices(i).every((j) => mirrors(i, j)));
  if (
    figures.includes(names[0]) ||
    (!grid.isTransposed && means(corner, 'desk')) ||
    spellingOf(grid.cell(first, names[0]))
  )
    return undefined;
  if (options.kind ? !isNamed && corner !== '' : !isNamed || (isMatrix && !areWeightings)) return undefined;
  const roles = new Map([...labels].filter(([, role]) => role !== 'portfolio'));
  if (volatility !== undefined) roles.set(volatility, 'volatility');
  if (benchmark !== undefined) roles.set(benchmark, 'benchmark');
  const areDesks =
    grid.isTransposed ||
    open.length < figures.length ||
    amounts.some((column) => means(headingOf(column), 'deskName'));
  return readerOf(
    { ...frame, names, amounts, roles, rivals: areDesks || amounts.length < 2 ? [] : amounts },
    options,
    'kind-assumed/desks',
  );
};

/** Names in one row, and a number under each; or a whole book for each date, of which the last is read. */
function weightsUnderNames(grid: Grid, options: ReadOptions, areDated: boolean): Reader | undefined {
  const first = indices(grid.height).find(
    (row) => hasNumber(grid, row) && grid.filledColumns(row).length > 1,
  );
  if (!first) return undefined;
  const [corner, label] = [grid.cell(first - 1, 0), grid.cell(first, 0)];
  const start = corner === '' || !isNumber(label) || means(corner, 'date') ? 1 : 0;
  const columns = grid.filledColumns(areDated ? first - 1 : first, start);
  const cellsIn = (row: number): Cell[] => columns.map((column) => grid.cell(row, column));
  const isName = (cell: Cell): boolean =>
    !isValue(cell) && !spellingOf(cell) && !means(cell, ...AMOUNTS, 'close', 'ticker', 'otherFigure');
  if (spellingOf(label) ? !isWhole(cellsIn(first), ROUNDING.alone) && !options.kind : areDated)
    return undefined;
  const rows = range(first, grid.height).filter(
    (row) => hasNumber(grid, row) && grid.filledColumns(row).length > 1,
  );
  // Two prices may well add up to 100 for a few days.
  const wholes = columns.length > 2 || options.kind ? [1, 100] : [1];
  const isBook = (row: number): boolean =>
    spellingOf(grid.cell(row, 0)) !== undefined && isWhole(cellsIn(row), ROUNDING.several, wholes);
  if (areDated ? rows.length < 2 || !rows.every(isBook) : rows.length > 1) return undefined;
  if (columns.length < 2 || !cellsIn(first - 1).every(isName) || !cellsIn(first).every(isValue))
    return undefined;
  const sideways = {
    grid: grid.transposed(),
    header: -1,
    rows: columns,
    names: [first - 1],
    amounts: rows,
    roles: new Map(),
  };
  return (tell): Table => {
    const amounts = areDated ? ofLatestDay({ ...sideways, grid, rows }, 0, options, tell).slice(-1) : rows;
    return readerOf({ ...sideways, amounts }, options, 'kind-assumed/weights')(tell);
  };
}

export const weightsByDate: Layout = (grid, options) => weightsUnderNames(grid, options, true);
export const weightsInOneRow: Layout = (grid, options) => weightsUnderNames(grid, options, false);

/** Names and a number beside each, under no heading that is known. With kind=portfolio a second number is a volatility. */
export const barePortfolio: Layout = (grid, options) => {
  const block = findBlock(grid);
  if (block?.labels === undefined || ![1, options.kind && 2].includes(block.columns.length)) return undefined;
  const { rows, columns, header = -1, labels } = block;
  if (spellingOf(grid.cell(rows[0], labels)) || means(grid.cell(header, columns[0]), 'benchmark'))
    return undefined;
  const doubt =
    !options.kind && means(grid.cell(rows[0] - 1, columns[0]), 'correlation', 'covariance')
      ? grid.refusal(rows[0], labels, 'a list of pairs needs the two names in two columns. Split them.')
      : undefined;
  const roles = new Map(columns.slice(1).map((column) => [column, 'volatility' as const]));
  return readerOf(
    { grid, header, rows, names: [labels], amounts: columns.slice(0, 1), roles, doubt },
    options,
    'kind-assumed/weights',
  );
};

/** Names that the market has, or that are headed so, beside numbers of which nothing tells the sizes. */
export const unsettledPortfolio: Layout = (grid, options) => {
  const isNamed = ({ header, rows, names, roles }: PortfolioColumns): boolean =>
    rows.some((row) => options.market?.has(String(grid.cell(row, names[0])))) ||
    withRole(roles, 'asset').length > 0 ||
    (means(grid.cell(header, names[0]), 'ticker', 'name') &&
      (headed(grid, header, 'weight').length > 0 || !findBlock(grid)));
  const columns = findPortfolioColumns(grid, options, isNamed);
  if (!columns) return undefined;
  const { header, rows, names, roles } = columns;
  const numeric = numericColumns(grid, rows).filter(
    (column) => !names.includes(column) && !options.roleOf?.(headingIn(columns, column)),
  );
  const unknown = numeric.filter((column) => !roles.has(column));
  if (unknown.length === 1)
    return readerOf({ ...columns, amounts: unknown }, options, 'kind-assumed/weights');
  const readings = (unknown.length > 0 ? unknown : numeric).flatMap((column) => {
    const cells = rows.map((row) => grid.cell(row, column));
    const areShares =
      isWhole(cells, ROUNDING.alone) || cells.every((cell) => !(Math.abs(roughNumber(cell)) > 1));
    const could: Role[] = areShares ? ['weight'] : ['value', 'quantity'];
    return could.flatMap((role) => asRole(role, [headingIn(columns, column)]));
  });
  const doubt = grid.doubt(
    header,
    numeric[0] ?? 0,
    'nothing tells which column holds your own weights, values or quantities.',
    readings.slice(0, SEARCH_ROWS),
  );
  return readerOf({ ...columns, doubt }, options);
};
