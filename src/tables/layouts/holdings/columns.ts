/** The role of each column of a portfolio: as the user gave it, or else by its cells, or else by its heading. */
import { indices } from '../../../engine/linalg/vector.ts';
import type { Refusal } from '../../../messages/message.ts';
import type { Cell, Grid } from '../../grid.ts';
import { headingOf } from '../../preview.ts';
import type { ReadOptions, Role } from '../../reading.ts';
import { currencyCode } from '../../values/currencies.ts';
import { spellingOf } from '../../values/date-spellings.ts';
import { bestNamed, means } from '../../values/headings.ts';
import { isFigure, isMissing, isValue } from '../../values/numbers.ts';
import type { Meaning } from '../../vocabulary.ts';
import { range } from '../layout.ts';

export const SIZES: readonly Role[] = [
  'weight',
  'inBaseCurrency',
  'value',
  'quantity',
  'faceValue',
  'exposure',
];

export interface Frame {
  readonly grid: Grid;
  /** -1 if there is none. */
  readonly header: number;
  readonly rows: readonly number[];
}

export interface PortfolioColumns extends Frame {
  /** The ticker first. A row goes by the first that it has. */
  readonly names: readonly number[];
  /** The sizes. Several are a column for each desk, or alternatives. */
  readonly amounts: readonly number[];
  readonly roles: ReadonlyMap<number, Role>;
  /** Other columns that could hold the sizes. */
  readonly rivals?: readonly number[];
  /** Why the columns cannot be trusted, should this prove to be the layout. */
  readonly doubt?: Refusal;
}

export function headingIn({ grid, header }: Frame, column: number): string {
  return headingOf(grid, header, column);
}

export function withRole(roles: ReadonlyMap<number, Role>, ...wanted: readonly Role[]): number[] {
  return [...roles].flatMap(([column, role]) => (wanted.includes(role) ? [column] : []));
}

export function statedRoles(frame: Frame, { roleOf }: ReadOptions): Map<number, Role> {
  const roles = indices(frame.grid.width).map(
    (column) => [column, roleOf?.(headingIn(frame, column))] as const,
  );
  return new Map(roles.filter((each): each is [number, Role] => each[1] !== undefined));
}

/** The columns of a header that have the first of these meanings that any has. */
export function headed(grid: Grid, header: number, ...meanings: Meaning[]): number[] {
  return bestNamed(grid.filledColumns(header), (column) => grid.cell(header, column), ...meanings);
}

/** The column of Long and Short, or Buy and Sell. Under "Type" S may mean stock, and a Sell without a date is advice. */
function sideColumn({ grid, header, rows }: Frame, columns: readonly number[]): number | undefined {
  const saysSide = (column: number, row: number): boolean =>
    means(grid.cell(row, column), 'trade')
      ? means(grid.cell(header, column), 'maybeSide') &&
        grid.filledColumns(row).some((each) => spellingOf(grid.cell(row, each)))
      : /^short$/i.test(String(grid.cell(row, column))) &&
        !means(grid.cell(header, column), 'term', 'group', 'desk');
  return (
    columns.find((column) => means(grid.cell(header, column), 'side')) ??
    columns.find((column) => rows.some((row) => saysSide(column, row)))
  );
}

/** The one of these columns with the highest score, if that is above 0. */
function highest(columns: readonly number[], score: (column: number) => number): number[] {
  const scored = columns.map((column) => [column, score(column)]).filter(([, each]) => each > 0);
  return scored
    .sort((a, b) => b[1] - a[1])
    .slice(0, 1)
    .map(([column]) => column);
}

/** The columns that say which asset a row is, and whose. `figures` are those that hold its numbers. */
export function labelColumns(
  { grid, header }: Frame,
  figures: readonly number[],
  options: ReadOptions,
): Pick<PortfolioColumns, 'names' | 'roles'> {
  const titleOf = (column: number): Cell => grid.cell(header, column);
  const rows = range(header + 1, grid.height).filter((row) =>
    figures.some((column) => isFigure(grid.cell(row, column))),
  );
  const cellsIn = (column: number): Cell[] =>
    rows.map((row) => grid.cell(row, column)).filter((cell) => !isMissing(cell));
  const variety = (column: number): number => new Set(rows.map((row) => grid.cell(row, column))).size;
  const roles = statedRoles({ grid, header, rows }, options);
  const isFigureColumn = new Set(figures);
  const labels = indices(grid.width).filter(
    (column) => !isFigureColumn.has(column) && cellsIn(column).length > 0,
  );
  const open = labels.filter((column) => !roles.has(column));
  const texts = open.filter((column) => !cellsIn(column).every(isValue));
  const first = (columns: number[], meaning: Meaning): number[] =>
    bestNamed(columns, titleOf, meaning).slice(0, 1);
  // A fund's list may give the fund's own ticker and name in every row.
  const varying = (columns: number[]): number[] => columns.filter((column) => variety(column) > 1);
  const naming = (columns: number[], meaning: Meaning): number[] =>
    [...first(varying(columns), meaning), ...first(columns, meaning)].slice(0, 1);
  const all = [...naming(open, 'ticker'), ...naming(texts, 'name')];
  const named = varying(all).length > 0 ? varying(all) : all;
  const identifiers = open.filter((column) => means(titleOf(column), 'identifier'));
  const currencies = texts.filter((column) => !named.includes(column) && cellsIn(column).every(currencyCode));
  const words = texts.filter((column) => !spellingOf(cellsIn(column)[0]) && !currencies.includes(column));
  const unknown = words.filter((column) => !means(titleOf(column), 'desk', 'side', 'currency', 'identifier'));
  const matches = (column: number): number =>
    cellsIn(column).filter((cell) => options.market?.has(String(cell))).length;
  const isMatched = [...named, ...identifiers].some(matches);
  const main = [
    withRole(roles, 'asset'),
    isMatched ? [] : highest(words, matches),
    named,
    withRole(roles, 'name'),
    highest(unknown, (column) => variety(column) - Number(means(titleOf(column), 'group')) / 2),
    identifiers,
    highest(words, variety),
    [0],
  ].find((columns) => columns.length > 0);
  const names = [
    ...new Set([
      ...(main ?? []),
      ...(isMatched || withRole(roles, 'asset').length > 0 ? named : []),
      ...withRole(roles, 'name'),
      ...identifiers,
    ]),
  ];
  const others = open.filter((column) => !names.includes(column));
  const found: [Role, (number | undefined)[]][] = [
    [
      'currency',
      others.filter(
        (column) =>
          currencies.includes(column) || (texts.includes(column) && means(titleOf(column), 'currency')),
      ),
    ],
    ['side', [sideColumn({ grid, header, rows }, others)]],
    ['group', first(others, 'group')],
    ['portfolio', first(others, 'desk')],
  ];
  for (const [role, columns] of found)
    if (withRole(roles, role).length === 0)
      for (const column of columns) if (column !== undefined) roles.set(column, role);
  return { names, roles };
}
