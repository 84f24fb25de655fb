/** Which columns of a portfolio hold the names, the amounts, the volatilities, the groups and the desks. */
import { indices } from '../../../engine/linalg/vector.ts';
import type { Cell, Grid } from '../../grid.ts';
import type { Refusal } from '../../../messages/message.ts';
import { quote } from '../../../messages/phrases.ts';
import type { ReadOptions } from '../../reading.ts';
import { spellingOf } from '../../values/date-spellings.ts';
import { bestNamed, means } from '../../values/headings.ts';
import { isFigure, isMissing, isValue } from '../../values/numbers.ts';
import type { Meaning } from '../../vocabulary.ts';
import { hasNumber, numericColumns, range, SEARCH_ROWS } from '../layout.ts';

/** What a column of amounts may be headed, the best first. */
export const AMOUNTS: Meaning[] = [
  'weight',
  'marketValue',
  'amount',
  'shareOfAccount',
  'position',
  'quantity',
];

/** A header has its first numbers within this many rows, below titles of sections or a row of units. */
const FIRST_NUMBERS_WITHIN = 3;

export interface PortfolioColumns {
  readonly grid: Grid;
  /** -1 if there is none. */
  readonly header: number;
  readonly rows: readonly number[];
  /** The ticker first. A row goes by the first that it has. */
  readonly names: readonly number[];
  /** Several are a column for each desk. */
  readonly amounts: readonly number[];
  readonly volatilities?: number;
  readonly groups?: number;
  readonly desks?: number;
  /** Why the columns cannot be trusted, should this prove to be the layout. */
  readonly doubt?: Refusal;
}

/** The columns of a header that have the first of these meanings that any has. */
export function headed(grid: Grid, header: number, ...meanings: Meaning[]): number[] {
  return bestNamed(grid.filledColumns(header), (column) => grid.cell(header, column), ...meanings);
}

/** The column of Long and Short, or Buy and Sell. Under "Type" S may mean stock, and a Sell without a date is advice. */
export function sideColumn(grid: Grid, header: number, rows: readonly number[]): number | undefined {
  const saysSide = (row: number, cell: Cell): boolean =>
    means(cell, 'trade')
      ? grid.filledColumns(row).some((column) => spellingOf(grid.cell(row, column)))
      : /^short$/i.test(String(cell));
  return (
    headed(grid, header, 'side').at(0) ??
    grid
      .filledColumns(header)
      .filter((column) => means(grid.cell(header, column), 'maybeSide'))
      .find((column) => rows.some((row) => saysSide(row, grid.cell(row, column))))
  );
}

/** The column of text with the most different cells in these rows. */
function mostVariedText(grid: Grid, rows: readonly number[], columns: readonly number[]): number[] {
  return columns
    .filter((column) => !isValue(grid.cell(rows[0], column)) && !spellingOf(grid.cell(rows[0], column)))
    .map((column) => ({ column, variety: new Set(rows.map((row) => grid.cell(row, column))).size }))
    .sort((a, b) => b.variety - a.variety)
    .slice(0, 1)
    .map(({ column }) => column);
}

/** The columns that say which asset a row is, and whose. */
export function labelColumns(
  grid: Grid,
  header: number,
  figures: readonly number[],
  { groupBy }: ReadOptions,
): Pick<PortfolioColumns, 'names' | 'groups' | 'desks'> {
  const headingOf = (column: number): Cell => grid.cell(header, column);
  const rows = range(header + 1, grid.height).filter((row) =>
    figures.some((column) => isFigure(grid.cell(row, column))),
  );
  const isFigureColumn = new Set(figures);
  const labels = indices(grid.width).filter(
    (column) => !isFigureColumn.has(column) && rows.some((row) => !isMissing(grid.cell(row, column))),
  );
  const texts = labels.filter((column) => rows.some((row) => !isValue(grid.cell(row, column))));
  const first = (columns: number[], meaning: Meaning): number[] =>
    bestNamed(columns, headingOf, meaning).slice(0, 1);
  // A fund's list may give the fund's own ticker and name in every row.
  const varies = (column: number): boolean =>
    rows.some((row) => grid.cell(row, column) !== grid.cell(rows[0], column));
  const naming = (columns: number[], meaning: Meaning): number[] =>
    [...first(columns.filter(varies), meaning), ...first(columns, meaning)].slice(0, 1);
  const all = [...naming(labels, 'ticker'), ...naming(texts, 'name')];
  const named = all.some(varies) ? all.filter(varies) : all;
  const identifiers = labels.filter((column) => means(headingOf(column), 'identifier'));
  const unknown = texts.filter(
    (column) => !means(headingOf(column), 'group', 'desk', 'side', 'currency', 'identifier'),
  );
  const guessed = [mostVariedText(grid, rows, unknown), identifiers, mostVariedText(grid, rows, texts), [0]];
  const main = [named, ...guessed].find((columns) => columns.length > 0) ?? [];
  const names = [...new Set([...main, ...identifiers])];
  const others = labels.filter((column) => !names.includes(column));
  const groups = (groupBy?.among(labels, headingOf) ?? first(others, 'group')).at(0);
  return { names, groups, desks: first(others, 'desk').at(0) };
}

function amountColumns(figures: readonly number[], headingOf: (column: number) => Cell): number[] {
  const own = figures.filter((column) => !means(headingOf(column), 'otherFigure', 'notOwn'));
  // Of weights, "Current" and "Target" are as likely; of the others, the most telling heading is the one.
  const weights = own.filter((column) => means(headingOf(column), 'weight'));
  const others = figures.filter((column) => means(headingOf(column), 'weight'));
  return [weights, bestNamed(own, headingOf, ...AMOUNTS), others].find((found) => found.length > 0) ?? [];
}

function columnsUnder(grid: Grid, header: number, options: ReadOptions): PortfolioColumns | undefined {
  const headings = grid.filledColumns(header);
  if (hasNumber(grid, header) || (headings.length < 2 && !hasNumber(grid, header + 1))) return undefined;
  const headingOf = (column: number): Cell => grid.cell(header, column);
  const rows = range(header + 1, grid.height);
  const first = rows.slice(0, FIRST_NUMBERS_WITHIN).find((row) => hasNumber(grid, row));
  if (first === undefined) return undefined;
  const figures = numericColumns(grid, rows.slice(0, SEARCH_ROWS)).filter(
    (column) => column > 0 || headings.length > 1,
  );
  const allVolatilities = figures.filter((column) => means(headingOf(column), 'volatility'));
  const asked = options.columns?.among(figures, headingOf);
  const volatilities = allVolatilities.filter((column) => asked?.includes(column) ?? true);
  const askedAmounts = asked?.filter(
    (column) => !volatilities.includes(column) && !means(headingOf(column), 'ticker'),
  );
  // The "Amount" of a trade is what was paid then, not what it is worth now.
  const isPaid = (column: number): boolean =>
    means(headingOf(column), 'payment') &&
    headed(grid, header, 'quantity').length > 0 &&
    rows.some((row) => means(grid.cell(row, sideColumn(grid, header, [row]) ?? -1), 'trade'));
  const amounts =
    askedAmounts ??
    amountColumns(
      figures.filter((column) => !allVolatilities.includes(column) && !isPaid(column)),
      headingOf,
    );
  if (amounts.length + volatilities.length === 0) return undefined;
  // A title such as "Portfolio, Weights" may stand above the real header.
  const isRealHeader = (row: number): boolean =>
    [...amounts, ...volatilities].every((column) => !isValue(grid.cell(row, column)));
  if (
    range(header + 1, first).some(
      (row) => isRealHeader(row) && headed(grid, row, ...AMOUNTS, 'volatility').length > 0,
    )
  )
    return undefined;

  const doubts: [number | undefined, string][] = [
    [
      (asked ? undefined : amounts.at(1)) ?? volatilities.at(1),
      'is the second column of its kind, and either could be meant. Name the one to read in the option columns.',
    ],
    [
      asked ? undefined : amounts.find((column) => means(headingOf(column), 'notOwn', 'otherFigure')),
      'may not be your own weights. Name the column that holds them in the option columns.',
    ],
    [
      volatilities.find((column) => means(headingOf(column), 'notAnnual')),
      'is not annual. Multiply it by the square root of the periods in a year, and rename it.',
    ],
  ];
  const [column, cause] = doubts.find(([at]) => at !== undefined) ?? [];
  return {
    ...labelColumns(grid, header, [...amounts, ...volatilities], options),
    grid,
    header,
    rows,
    amounts,
    volatilities: volatilities.at(0),
    doubt:
      column === undefined ? undefined : grid.refusal(header, column, `${quote(headingOf(column))} ${cause}`),
  };
}

export function findPortfolioColumns(grid: Grid, options: ReadOptions): PortfolioColumns | undefined {
  for (const header of indices(Math.min(SEARCH_ROWS, grid.height - 1))) {
    const columns = columnsUnder(grid, header, options);
    if (columns) return columns;
  }
  return undefined;
}
