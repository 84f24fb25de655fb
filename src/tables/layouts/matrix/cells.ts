/** Where a matrix's entries are, and what stands beside them. */
import { indices } from '../../../engine/linalg/vector.ts';
import type { Cell, Grid } from '../../grid.ts';
import { columnsOf } from '../../preview.ts';
import { scaledDown, type Column, type ReadOptions, type Tell } from '../../reading.ts';
import { means } from '../../values/headings.ts';
import { isValue, readNumbers, roughNumber } from '../../values/numbers.ts';
import { noteOtherColumns } from '../layout.ts';

/** A column with a volatility above this is in percent. */
const LARGEST_VOLATILITY = 3;

export interface SquareCells {
  readonly grid: Grid;
  readonly size: number;
  readonly names?: string[];
  /** Undefined where the file has no cell for the entry. */
  readonly locate: (i: number, j: number) => readonly [number, number] | undefined;
  /** Where the rows have names: the header, each asset's row, and the columns of other figures. */
  readonly beside?: { header: number; rows: readonly (number | undefined)[]; columns: readonly number[] };
}

/** Published assumptions give each asset's volatility beside its correlations. A paper's bare "SD" is of something else. */
export function volatilitiesBeside(
  { grid, beside, names }: SquareCells,
  asked: readonly number[],
  options: ReadOptions,
  tell: Tell,
): { column?: number; values?: number[] } {
  const { header = -1, columns = [] } = beside ?? {};
  const rows = asked.map((asset) => beside?.rows[asset] ?? -1);
  const headingAt = (column: number): Cell => grid.cell(header, column);
  const isPercent = (column: number): boolean =>
    means(headingAt(column), 'percent') || grid.showsPercent(rows[0], column);
  const isNamed = (column: number): boolean =>
    !options.roleOf?.(headingAt(column)) &&
    !means(headingAt(column), 'notAnnual') &&
    (means(headingAt(column), 'volatility') ||
      (means(headingAt(column), 'deviation') && isPercent(column))) &&
    rows.every((row) => roughNumber(grid.cell(row, column)) >= 0);
  const column =
    columns.find((each) => options.roleOf?.(headingAt(each)) === 'volatility') ?? columns.find(isNamed);
  noteOtherColumns(
    grid,
    header,
    columns.filter((other) => other !== column),
    tell,
  );
  if (column === undefined) return {};
  const neighbours = (): Cell[] =>
    rows.flatMap((row) =>
      grid
        .filledColumns(row)
        .map((each) => grid.cell(row, each))
        .slice(0, 20),
    );
  const locate = (at: number): [number, number] => [Math.max(0, rows[at]), column];
  const values = [
    ...readNumbers(
      grid,
      { count: rows.length, locate, about: (at) => names?.[asked[at]], neighbours },
      options.decimal,
    ),
  ];
  const lacking = values.findIndex((value) => !(value >= 0));
  if (lacking >= 0)
    throw grid.refusal(...locate(lacking), 'a volatility must be a number, and not below 0. Correct it.');
  const isScaled =
    !grid.showsPercent(rows[0], column) && (isPercent(column) || Math.max(...values) > LARGEST_VOLATILITY);
  tell('volatilities-beside', { heading: String(headingAt(column)), isScaled });
  return { column, values: isScaled ? values.map((value) => scaledDown(value, 100)) : values };
}

/** The labels, the columns that hold entries, and the rest. */
export function shownColumns(
  { grid, size, locate, beside }: SquareCells,
  volatilities: number | undefined,
): Column[] {
  const places = indices(size)
    .flatMap((i) => [locate(i, 0), locate(i, i), locate(0, i), locate(size - 1, i)])
    .filter((place) => place !== undefined);
  const rows = [...new Set(places.map(([row]) => row))].sort((a, b) => a - b);
  const used = new Set(places.map(([, column]) => column));
  return columnsOf(grid, beside?.header ?? rows[0] - 1, rows, (column) => {
    if (used.has(column) || column === volatilities) return used.has(column) ? 'series' : 'volatility';
    return column < Math.min(...used) && !isValue(grid.cell(rows[0], column)) ? 'asset' : 'ignore';
  });
}
