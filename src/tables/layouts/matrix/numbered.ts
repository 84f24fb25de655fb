/** A matrix as papers print it: the rows are named, and the columns only numbered, perhaps after a mean and a deviation. */
import { indices } from '../../../engine/linalg/vector.ts';
import type { Table } from '../../reading.ts';
import { uniqueLabels } from '../../values/labels.ts';
import { isValue } from '../../values/numbers.ts';
import { noteOtherRows, range, SEARCH_ROWS, type Layout } from '../layout.ts';
import { readSquare } from './square.ts';

/** "(1)", "1." or "1)", alone or before a name. */
const NUMBER = /^\(?(\d+)(?:[.)]\s*|$)/;

export const numberedColumns: Layout = (grid, options) => {
  const numberAt = (row: number, column: number): number =>
    Number(NUMBER.exec(String(grid.cell(row, column)))?.[1]);
  const first = indices(Math.min(SEARCH_ROWS, grid.height)).find(
    (row) => numberAt(row, 0) === 1 && !isValue(grid.cell(row, 0)),
  );
  if (first === undefined) return undefined;
  const header = first - 1;
  const rows = range(first, grid.height).filter((row) => numberAt(row, 0) > 0 && !isValue(grid.cell(row, 0)));
  const [columns, others] = [true, false].map((isNumbered) =>
    grid.filledColumns(header, 1).filter((column) => numberAt(header, column) > 0 === isNumbered),
  );
  const areInOrder =
    rows.every((row, at) => numberAt(row, 0) === at + 1) &&
    columns.every((column, at) => numberAt(header, column) === at + 1);
  // The last column of a lower triangle holds only its 1, and is often left out.
  if (!areInOrder || columns.length < 2 || ![0, 1].includes(rows.length - columns.length)) return undefined;
  return (tell): Table => {
    const labels = uniqueLabels(
      grid,
      rows.map((row) => [row, 0]),
    );
    const bare = labels.map((label) => label.replace(NUMBER, ''));
    noteOtherRows(grid, [header, ...rows], tell);
    const locate = (i: number, j: number): [number, number] | undefined =>
      j < columns.length ? [rows[i], columns[j]] : undefined;
    return readSquare(
      {
        grid,
        size: rows.length,
        names: new Set(bare).size === bare.length ? bare : labels,
        locate,
        beside: { header, rows, columns: others },
      },
      options,
      tell,
    );
  };
};
