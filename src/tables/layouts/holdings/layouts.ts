/** The ways in which a portfolio is laid out. */
import { indices, sum } from '../../../engine/linalg/vector.ts';
import type { Cell, Grid } from '../../grid.ts';
import type { ReadOptions, Table } from '../../reading.ts';
import { monthNamed, spellingOf } from '../../values/date-spellings.ts';
import { means } from '../../values/headings.ts';
import { isFigure, isNumber, isValue, roughNumber } from '../../values/numbers.ts';
import { hasNumber, isRowNumberHeading, numericColumns, range, type Layout, type Reader } from '../layout.ts';
import { findBlock } from '../plain-block.ts';
import { AMOUNTS, findPortfolioColumns, headed, labelColumns, type PortfolioColumns } from './columns.ts';
import { readPortfolio } from './read.ts';
import { columnOfDays } from './rows.ts';

/** A dated row of numbers is a row of weights if it sums to 1 or 100 within this share. */
const WHOLE_ROUNDING = 0.02;

function readerOf(
  columns: PortfolioColumns,
  options: ReadOptions,
  assumption?: 'kind-assumed/desks' | 'kind-assumed/weights',
): Reader {
  return (tell): Table => {
    if (assumption) tell(assumption, { hasVolatilities: columns.volatilities !== undefined });
    return readPortfolio(columns, options, tell);
  };
}

/** "Growth" beside "Value" shows that the second is a desk too. */
function hasDeskHeadings({ grid, header, amounts, names }: PortfolioColumns): boolean {
  const isDesk = (column: number): boolean =>
    !names.includes(column) &&
    !amounts.includes(column) &&
    means(grid.cell(header, column), 'deskName') &&
    !means(grid.cell(header, column), 'desk');
  return (
    amounts.every((column) => means(grid.cell(header, column), 'amount')) &&
    numericColumns(grid, [header + 1, header + 2]).some(isDesk)
  );
}

export const headedPortfolio: Layout = (grid, options) => {
  const columns = findPortfolioColumns(grid, options);
  if (!columns) return undefined;
  return (hasDeskHeadings(columns) ? deskColumns(grid, options) : undefined) ?? readerOf(columns, options);
};

/** Amounts beside names: a portfolio even if it has a column of dates, unless it lists prices by date and name. */
export const evidentPortfolio: Layout = (grid, options) => {
  const columns = findPortfolioColumns(grid, options);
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
  return headedPortfolio(grid, options);
};

/** Names down the side, and a column of amounts for each desk. */
export const deskColumns: Layout = (grid, options) => {
  const first = indices(grid.height).find((row) => hasNumber(grid, row)) ?? 0;
  const [header, rows] = [first - 1, range(first, grid.height)];
  const headingOf = (column: number): Cell => grid.cell(header, column);
  const figures = numericColumns(grid, rows).filter(
    (column) => column > 0 || !isRowNumberHeading(headingOf(0)),
  );
  const volatilities = figures.find((column) => means(headingOf(column), 'volatility'));
  const amounts = figures.filter((column) => column !== volatilities && !means(headingOf(column), 'summary'));
  const isOther = (heading: Cell): boolean =>
    heading === '' || means(heading, 'otherFigure', 'otherQuoteField', 'notOwn', 'quantity', 'alternative');
  if (header < 0 || amounts.length < 2 || amounts.map(headingOf).some(isOther)) return undefined;
  const labels = labelColumns(grid, header, figures, options);
  const corner = headingOf(labels.names[0]);
  const isNamed =
    (grid.isTransposed ? means(corner, 'desk') : means(corner, 'ticker', 'name')) ||
    amounts.some((column) => means(headingOf(column), 'deskName'));
  const mirrors = (i: number, j: number): boolean =>
    [grid.cell(first + j, amounts[i]), ''].includes(grid.cell(first + i, amounts[j])) ||
    grid.cell(first + j, amounts[i]) === '';
  const isMatrix =
    rows.filter((row) => hasNumber(grid, row)).length === amounts.length &&
    amounts.every((_, i) => indices(i).every((j) => mirrors(i, j)));
  if (
    figures.includes(labels.names[0]) ||
    (!grid.isTransposed && means(corner, 'desk')) ||
    spellingOf(grid.cell(first, labels.names[0]))
  )
    return undefined;
  if (options.kind ? !isNamed && corner !== '' : !isNamed || isMatrix) return undefined;
  return readerOf(
    { ...labels, grid, header, rows, amounts, volatilities, desks: undefined },
    options,
    'kind-assumed/desks',
  );
};

/** Names in one row, and a number under each. */
export const weightsInOneRow: Layout = (grid, options) => {
  const [row, ...more] = indices(grid.height).filter(
    (each) => hasNumber(grid, each) && grid.filledColumns(each).length > 1,
  );
  if (!row || more.length > 0) return undefined;
  const [corner, label] = [grid.cell(row - 1, 0), grid.cell(row, 0)];
  const start = corner === '' || !isNumber(label) || means(corner, 'date') ? 1 : 0;
  const columns = grid.filledColumns(row, start);
  const isName = (cell: Cell): boolean =>
    !isValue(cell) && !spellingOf(cell) && !means(cell, ...AMOUNTS, 'close', 'ticker', 'otherFigure');
  if (
    columns.length < 2 ||
    !columns.every((column) => isName(grid.cell(row - 1, column)) && isValue(grid.cell(row, column)))
  )
    return undefined;
  const total = sum(columns.map((column) => roughNumber(grid.cell(row, column))));
  const isWhole = [1, 100].some((whole) => Math.abs(total / whole - 1) <= WHOLE_ROUNDING);
  if (spellingOf(label) && !isWhole && !options.kind) return undefined;
  return readerOf(
    { grid: grid.transposed(), header: -1, rows: columns, names: [row - 1], amounts: [row] },
    options,
    'kind-assumed/weights',
  );
};

/** Names and a number beside each, under no heading that is known. With kind=portfolio a second number is a volatility. */
export const barePortfolio: Layout = (grid: Grid, options) => {
  const block = findBlock(grid);
  if (
    block?.labels === undefined ||
    block.columns.length === 0 ||
    block.columns.length > (options.kind ? 2 : 1)
  )
    return undefined;
  const { rows, columns, header = -1, labels } = block;
  if (spellingOf(grid.cell(rows[0], labels))) return undefined;
  const doubt =
    !options.kind && means(grid.cell(rows[0] - 1, columns[0]), 'correlation', 'covariance')
      ? grid.refusal(rows[0], labels, 'a list of pairs needs the two names in two columns. Split them.')
      : undefined;
  return readerOf(
    { grid, header, rows, names: [labels], amounts: columns.slice(0, 1), volatilities: columns.at(1), doubt },
    options,
    'kind-assumed/weights',
  );
};
