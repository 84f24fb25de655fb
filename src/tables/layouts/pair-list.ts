/** A list of pairs: two names and a value to a row. */
import { indices } from '../../engine/linalg/vector.ts';
import type { Grid } from '../grid.ts';
import { quote, UnreadableTable, type ReadOptions, type Warn } from '../reading.ts';
import { labelKey, labelOf } from '../values/labels.ts';
import { isNumber, isValue } from '../values/numbers.ts';
import {
  hasNumber,
  noteOtherColumns,
  noteOtherRows,
  range,
  SEARCH_COLUMNS,
  type Layout,
  type Reader,
} from './layout.ts';
import { readSquare, type SquareCells } from './square.ts';

const CORRELATION = /corr|korr|^(r|rho|ρ)$/i;
const COVARIANCE = /^[ck]ov(ar.*)?$/i;

function locateCells(
  grid: Grid,
  first: number,
  rows: readonly number[],
  column: number,
  warn: Warn,
): SquareCells {
  const names: string[] = [];
  const indexOf = new Map<string, number>();
  // pandas writes the first name only where it changes.
  let latest = '';
  const pairs = rows.map((row) =>
    [first, first + 1].map((side) => {
      const name = labelOf(grid.cell(row, side)) || (side === first ? latest : '');
      if (side === first) latest = name;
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

/** Of several columns of numbers, the one headed as the kind that is wanted. */
function valueColumn(
  grid: Grid,
  rows: readonly number[],
  first: number,
  { kind }: ReadOptions,
  warn: Warn,
): number {
  const header = rows[0] - 1;
  const numeric = range(first + 2, grid.width).filter((column) => isNumber(grid.cell(rows[0], column)));
  const headed = (heading: RegExp): number[] =>
    numeric.filter((column) => heading.test(String(grid.cell(header, column))));
  const choices = [headed(kind === 'covariance' ? COVARIANCE : CORRELATION), headed(COVARIANCE)];
  const columns = choices.find((found) => found.length > 0) ?? numeric;
  if (columns.length > 1)
    throw grid.refusal(
      rows[0],
      columns[1],
      'several columns could hold the values. Head one "Correlation", and no other.',
    );
  noteOtherColumns(
    grid,
    header,
    numeric.filter((other) => other !== columns[0]),
    warn,
  );
  return columns[0];
}

function findPairs(grid: Grid, needsHeading: boolean): Reader | undefined {
  for (const first of indices(Math.min(SEARCH_COLUMNS, grid.width - 2))) {
    const isPair = (row: number): boolean => grid.cell(row, first) !== '' && grid.cell(row, first + 1) !== '';
    // pandas heads a stacked matrix "level_0, level_1, 0".
    const start = indices(grid.height).find(
      (row) => isPair(row) && isNumber(grid.cell(row, first + 2)) && grid.cell(row, first) !== 'level_0',
    );
    if (start === undefined) continue;
    const isHeaded = range(first + 2, grid.width).some((column) =>
      [CORRELATION, COVARIANCE].some((heading) => heading.test(String(grid.cell(start - 1, column)))),
    );
    if (needsHeading && !isHeaded) continue;
    const rows = range(start, grid.height).filter((row) => isPair(row) || hasNumber(grid, row, first + 2));
    const lefts = new Set(rows.map((row) => labelKey(String(grid.cell(row, first)))));
    const sharesNames = rows.some(
      (row) => grid.cell(row, first + 1) !== '' && lefts.has(labelKey(String(grid.cell(row, first + 1)))),
    );
    const areNames =
      rows.some((row) => !isValue(grid.cell(row, first + 1))) && !isValue(grid.cell(start, first));
    const isLikely = isHeaded && !needsHeading && (sharesNames || (areNames && rows.length <= 2));
    if (!(areNames && sharesNames) && !isLikely) continue;
    return (options, warn) => {
      const column = valueColumn(grid, rows, first, options, warn);
      const kind =
        options.kind ?? (COVARIANCE.test(String(grid.cell(start - 1, column))) ? 'covariance' : undefined);
      return readSquare(locateCells(grid, first, rows, column, warn), { ...options, kind }, warn);
    };
  }
  return undefined;
}

export const pairList: Layout = (grid) => findPairs(grid, false);

/** Headed as correlations or covariances: a list of pairs, even if it has a column of dates. */
export const evidentPairList: Layout = (grid) => findPairs(grid, true);
