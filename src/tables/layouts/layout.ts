/** What the layouts share. Each looks at a grid and, if it is of its kind, offers to read it. */
import { indices } from '../../engine/linalg/vector.ts';
import { listOf } from '../../engine/notices.ts';
import type { Cell, Grid } from '../grid.ts';
import { quote, type ReadOptions, type Table, type Warn } from '../reading.ts';
import { means } from '../values/headings.ts';
import { isFigure, isNumber } from '../values/numbers.ts';

/** A table is looked for within this many rows and columns of the sheet's first. */
export const SEARCH_ROWS = 60;
export const SEARCH_COLUMNS = 6;

export type Reader = (warn: Warn) => Table;
export type Layout = (grid: Grid, options: ReadOptions) => Reader | undefined;

export function range(start: number, end: number): number[] {
  return indices(Math.max(0, end - start)).map((step) => start + step);
}

export function hasNumber(grid: Grid, row: number, fromColumn = 0): boolean {
  for (let column = fromColumn; column < grid.width; column++)
    if (isFigure(grid.cell(row, column))) return true;
  return false;
}

/** The columns in which any of these rows has a figure. */
export function numericColumns(grid: Grid, rows: readonly number[]): number[] {
  return indices(grid.width).filter((column) => rows.some((row) => isFigure(grid.cell(row, column))));
}

/** Whole numbers that only rise, as a data frame's are even after rows were dropped. */
export function numbersRows(grid: Grid, rows: readonly number[], column: number): boolean {
  const numbers = rows.map((row) => Number(/^\[?(\d+)(,\])?$/.exec(String(grid.cell(row, column)))?.[1]));
  return numbers.every((number, at) => number > (at === 0 ? -1 : numbers[at - 1]));
}

export function isRowNumberHeading(cell: Cell): boolean {
  return cell === '' || cell === '#' || means(cell, 'rowNumber');
}

/** Warns of the rows that are not among `used`. */
export function noteOtherRows(grid: Grid, used: readonly number[], warn: Warn): void {
  const isUsed = new Set(used);
  const others = indices(grid.height).filter((row) => !isUsed.has(row));
  const describe = (row: number): string =>
    `${grid.rowName(row)} (${quote(grid.cell(row, grid.firstColumn(row)))})`;
  if (others.length > 0)
    warn('left-out', `Left out as titles, notes or totals: ${listOf(others, describe, 5)}.`);
}

export function noteOtherColumns(grid: Grid, header: number, columns: readonly number[], warn: Warn): void {
  const describe = (column: number): string =>
    `${grid.columnName(column)} (${quote(grid.cell(header, column))})`;
  if (columns.length > 0)
    warn('left-out', `Left out, as no part of the table: ${listOf(columns, describe, 5)}.`);
}

/** Numbers below a table that no header of their own sets apart from it. */
export function refuseSecondTable(grid: Grid, after: number, size: number): void {
  const numbers = range(after + 1, grid.height).flatMap((row) =>
    indices(grid.width).flatMap((column) => (isNumber(grid.cell(row, column)) ? [[row, column]] : [])),
  );
  if (numbers.length < Math.max(4, size / 2)) return;
  const [[row, column]] = numbers;
  throw grid.refusal(
    row,
    column,
    'a second table seems to start here. Give it a header with an empty row above, or delete it.',
  );
}
