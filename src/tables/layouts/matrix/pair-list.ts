/** A list of pairs: two names and a value to a row. */
import { indices } from '../../../engine/linalg/vector.ts';
import { quote } from '../../../messages/phrases.ts';
import type { Cell, Grid } from '../../grid.ts';
import { unreadable, type ReadOptions, type Tell } from '../../reading.ts';
import { spellingOf } from '../../values/date-spellings.ts';
import { means } from '../../values/headings.ts';
import { labelKey, labelOf } from '../../values/labels.ts';
import { areSameValue, isFigure, isValue, roughNumber } from '../../values/numbers.ts';
import { areMostPairs } from '../../values/pairs.ts';
import {
  askedAmong,
  hasNumber,
  noteOtherColumns,
  noteOtherRows,
  range,
  SEARCH_COLUMNS,
  type Layout,
  type Reader,
} from '../layout.ts';
import type { SquareCells } from './cells.ts';
import { readSquare } from './square.ts';

/** A list may lack this many pairs, or half of them if that is more. */
const MOST_UNKNOWN_PAIRS = 10_000;

function locateCells(
  grid: Grid,
  first: number,
  rows: readonly number[],
  column: number,
  tell: Tell,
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
  if ((size * (size - 1)) / 2 > Math.max(2 * rows.length, MOST_UNKNOWN_PAIRS)) {
    throw unreadable(
      `The list has ${rows.length} pairs of ${size} assets, which need ${(size * (size - 1)) / 2}. List every pair.`,
    );
  }

  const rowOf = new Int32Array(size * size).fill(-1);
  pairs.forEach(([i, j], at) => {
    const earlier = rowOf[i * size + j];
    if (earlier >= 0 && !areSameValue(grid.cell(earlier, column), grid.cell(rows[at], column))) {
      const cause = `this pair is also in ${grid.rowName(earlier)}, there with ${quote(grid.cell(earlier, column))}. Delete one of them.`;
      throw grid.refusal(rows[at], column, cause, `${names[i]}/${names[j]}`);
    }
    rowOf[i * size + j] = rows[at];
  });
  noteOtherRows(grid, [rows[0] - 1, ...rows], tell);
  // Assets that are numbered from 0 or 1 have no names, and keep the order of their numbers.
  const byNumber = indices(size).sort((a, b) => Number(names[a]) - Number(names[b]));
  const isNumbered = [0, 1].some((start) =>
    byNumber.every((asset, at) => names[asset] === String(start + at)),
  );
  const order = isNumbered ? byNumber : indices(size);
  const locate = (i: number, j: number): [number, number] | undefined => {
    const row = rowOf[order[i] * size + order[j]];
    return row < 0 ? undefined : [row, column];
  };
  return { grid, size, names: isNumbered ? undefined : names, locate };
}

/** Of several columns of numbers, the one headed as the kind that is wanted. */
function valueColumn(
  grid: Grid,
  rows: readonly number[],
  first: number,
  options: ReadOptions,
  tell: Tell,
): number {
  const { kind } = options;
  const header = rows[0] - 1;
  const headingOf = (column: number): Cell => grid.cell(header, column);
  const numeric = range(first + 2, grid.width).filter((column) => isFigure(grid.cell(rows[0], column)));
  const choices = ([kind === 'covariance' ? kind : 'correlation', 'covariance'] as const).map((meaning) =>
    numeric.filter((column) => means(headingOf(column), meaning)),
  );
  const columns =
    askedAmong(numeric, headingOf, options, 'series') ?? choices.find((found) => found.length > 0) ?? numeric;
  if (columns.length > 1)
    throw grid.doubt(
      rows[0],
      columns[1],
      'several columns could hold the values.',
      columns
        .map(headingOf)
        .filter(Boolean)
        .map((heading) => ({ columns: String(heading) })),
    );
  noteOtherColumns(
    grid,
    header,
    numeric.filter((other) => other !== columns[0]),
    tell,
  );
  return columns[0];
}

/** The rows from the first that has two labels and a figure. pandas heads a stacked matrix with its index's names and a 0. */
function pairRows(grid: Grid, first: number): number[] {
  const isPair = (row: number): boolean => grid.cell(row, first) !== '' && grid.cell(row, first + 1) !== '';
  const start =
    indices(grid.height).find((row) => isPair(row) && isFigure(grid.cell(row, first + 2))) ?? grid.height;
  const rows = range(start, grid.height).filter((row) => isPair(row) || hasNumber(grid, row, first + 2));
  const comesAgain = (label: Cell): boolean =>
    rows.some((row) => row > start && [first, first + 1].some((side) => grid.cell(row, side) === label));
  const isHeader =
    rows.length > 1 && String(grid.cell(start, first + 2)) === '0' && !comesAgain(grid.cell(start, first));
  return isHeader ? rows.slice(1) : rows;
}

/** `evident` if it can be nothing else, `likely` if it is a list of pairs unless another layout fits. */
function likelihood(
  grid: Grid,
  first: number,
  rows: readonly number[],
  { kind }: ReadOptions,
): 'evident' | 'likely' | undefined {
  const isHeaded = range(first + 2, grid.width).some((column) =>
    means(grid.cell(rows[0] - 1, column), 'correlation', 'covariance'),
  );
  const isLabel = (cell: Cell): boolean =>
    /^\d+$/.test(String(cell)) || !(isFigure(cell) || spellingOf(cell));
  if (!isHeaded && ![first, first + 1].every((side) => isLabel(grid.cell(rows[0], side)))) return undefined;
  let latest = '';
  const pairs = rows.map(
    (row) => [(latest = String(grid.cell(row, first)) || latest), String(grid.cell(row, first + 1))] as const,
  );
  const lefts = new Set(pairs.map(([left]) => labelKey(left)));
  const sharesNames = pairs.some(([, right]) => right !== '' && lefts.has(labelKey(right)));
  if (pairs.some(([, right]) => !isValue(right)) && !isValue(pairs[0][0])) {
    if (sharesNames) return isHeaded || areMostPairs(pairs) ? 'evident' : 'likely';
    return (isHeaded && rows.length <= 2) || (kind && grid.width === first + 3) ? 'likely' : undefined;
  }
  // Whole numbers may be names, if each pair comes once and they are not just the zeros and ones of a matrix.
  const areCodes =
    pairs.every((pair) => pair.every((label) => /^\d+$/.test(label))) &&
    new Set(pairs.map(String)).size === pairs.length;
  const isMatrixOfOnes = rows.length === grid.width && pairs.flat().every((label) => Number(label) <= 1);
  if (!areCodes || isMatrixOfOnes) return isHeaded && sharesNames ? 'likely' : undefined;
  if (rows.length > 2 && areMostPairs(pairs)) return 'evident';
  const areCorrelations =
    grid.width === first + 3 && rows.every((row) => Math.abs(roughNumber(grid.cell(row, first + 2))) <= 1);
  return (isHeaded && sharesNames) || (areCorrelations && (kind || sharesNames)) ? 'likely' : undefined;
}

function findPairs(grid: Grid, options: ReadOptions, mustBeEvident: boolean): Reader | undefined {
  for (const first of indices(Math.min(SEARCH_COLUMNS, grid.width - 2))) {
    const rows = pairRows(grid, first);
    const found = rows.length > 0 ? likelihood(grid, first, rows, options) : undefined;
    if (!found || (mustBeEvident && found !== 'evident')) continue;
    return (tell) => {
      const column = valueColumn(grid, rows, first, options, tell);
      const kind =
        options.kind ?? (means(grid.cell(rows[0] - 1, column), 'covariance') ? 'covariance' : undefined);
      return readSquare(locateCells(grid, first, rows, column, tell), { ...options, kind }, tell);
    };
  }
  return undefined;
}

export const pairList: Layout = (grid, options) => findPairs(grid, options, false);

/** A list of pairs even if it has a column of dates, or is headed as a portfolio might be. */
export const evidentPairList: Layout = (grid, options) => findPairs(grid, options, true);
