/** A list of pairs: two names and a value to a row. */
import { indices } from '../../engine/linalg/vector.ts';
import type { Grid } from '../grid.ts';
import { quote, UnreadableTable, type Warn } from '../reading.ts';
import { labelKey, labelOf } from '../values/labels.ts';
import { isNumber, isValue } from '../values/numbers.ts';
import { hasNumber, noteOtherRows, range, SEARCH_COLUMNS, type Layout } from './layout.ts';
import { readSquare, type SquareCells } from './square.ts';

const VALUE_HEADING = /corr|korr|cov|rho|ρ/i;

function locateCells(
  grid: Grid,
  first: number,
  rows: readonly number[],
  column: number,
  warn: Warn,
): SquareCells {
  const names: string[] = [];
  const indexOf = new Map<string, number>();
  const pairs = rows.map((row) =>
    [first, first + 1].map((side) => {
      const name = labelOf(grid.cell(row, side));
      if (name === '')
        throw grid.refusal(row, side, 'the name of an asset is missing. Write it in, or delete the row.');
      const index = indexOf.get(labelKey(name)) ?? names.push(name) - 1;
      indexOf.set(labelKey(name), index);
      return index;
    }),
  );
  const size = names.length;
  // Checked before a matrix of that size is made: a list of unrelated pairs would ask for a huge one.
  if ((size * (size - 1)) / 2 > Math.max(2 * rows.length, 10_000)) {
    throw new UnreadableTable(
      `The list has ${rows.length} pairs of ${size} assets, which need ${(size * (size - 1)) / 2}. List every pair.`,
    );
  }

  const rowOf = new Int32Array(size * size).fill(-1);
  pairs.forEach(([i, j], at) => {
    const earlier = rowOf[i * size + j];
    if (earlier >= 0 && grid.cell(earlier, column) !== grid.cell(rows[at], column)) {
      const cause = `this pair is also in ${grid.rowName(earlier)}, there with ${quote(grid.cell(earlier, column))}. Delete one of them.`;
      throw grid.refusal(rows[at], column, cause, `${names[i]}/${names[j]}`);
    }
    rowOf[i * size + j] = rows[at];
  });
  noteOtherRows(grid, [rows[0] - 1, ...rows], warn);
  return {
    grid,
    size,
    names,
    locate: (i, j) => (rowOf[i * size + j] < 0 ? undefined : [rowOf[i * size + j], column]),
  };
}

export const pairList: Layout = (grid) => {
  for (const first of indices(Math.min(SEARCH_COLUMNS, grid.width - 2))) {
    const isPair = (row: number): boolean => grid.cell(row, first) !== '' && grid.cell(row, first + 1) !== '';
    const start = indices(grid.height).find((row) => isPair(row) && isNumber(grid.cell(row, first + 2)));
    if (start === undefined) continue;
    const headed = range(first + 2, grid.width).find((column) =>
      VALUE_HEADING.test(String(grid.cell(start - 1, column))),
    );
    const rows = range(start, grid.height).filter((row) => isPair(row) || hasNumber(grid, row, first + 2));
    const lefts = new Set(rows.map((row) => labelKey(String(grid.cell(row, first)))));
    const sharesNames = rows.some((row) => lefts.has(labelKey(String(grid.cell(row, first + 1)))));
    const areNames =
      rows.some((row) => !isValue(grid.cell(row, first + 1))) && !isValue(grid.cell(start, first));
    if (headed === undefined ? !(areNames && sharesNames) : !(sharesNames || (areNames && rows.length <= 2)))
      continue;
    return (options, warn) =>
      readSquare(locateCells(grid, first, rows, headed ?? first + 2, warn), options, warn);
  }
  return undefined;
};
