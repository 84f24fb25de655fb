/** A table's columns as they were understood, for its sender to check and correct. */
import { indices } from '../engine/linalg/vector.ts';
import { excerpt } from '../messages/phrases.ts';
import type { Grid } from './grid.ts';
import { firstRowOfNumbers, range } from './layouts/layout.ts';
import type { Column, ReadOptions, Role } from './reading.ts';

const SHOWN = { rows: 5, columns: 200 };

/** A column without a heading goes by its place: "column C". */
export function headingOf(grid: Grid, header: number, column: number): string {
  return String(grid.cell(header, column)) || grid.columnName(column);
}

export function columnsOf(
  grid: Grid,
  header: number,
  rows: readonly number[],
  roleAt: (column: number) => Role | undefined,
): Column[] {
  return indices(Math.min(grid.width, SHOWN.columns)).map((column) => ({
    heading: excerpt(headingOf(grid, header, column), 200),
    role: roleAt(column),
    samples: rows.slice(0, SHOWN.rows).map((row) => excerpt(String(grid.cell(row, column)))),
  }));
}

/** Of a table that could not be read, with only the roles that were given. */
export function columnsAsGiven(grid: Grid, { roleOf }: ReadOptions): Column[] {
  const first = firstRowOfNumbers(grid) ?? 1;
  const rows = range(first, Math.min(grid.height, first + SHOWN.rows));
  return columnsOf(grid, first - 1, rows, (column) => roleOf?.(headingOf(grid, first - 1, column)));
}
