/** A matrix with names along the top and down the side. Entries go by their names, so any order and triangle works. */
import { indices } from '../../../engine/linalg/vector.ts';
import { quote } from '../../../messages/phrases.ts';
import type { Grid } from '../../grid.ts';
import type { ReadOptions, Table, Tell } from '../../reading.ts';
import { means } from '../../values/headings.ts';
import { labelFinder, labelKey, labelOf, uniqueLabels } from '../../values/labels.ts';
import { isMissing, isNumber, isOne, isValue, roughNumber } from '../../values/numbers.ts';
import {
  hasNumber,
  noteOtherRows,
  range,
  refuseSecondTable,
  SEARCH_COLUMNS,
  SEARCH_ROWS,
  type Layout,
} from '../layout.ts';
import type { SquareCells } from './cells.ts';
import { readSquare, triangleShift } from './square.ts';

/** A row of coefficients may have rows of significances and counts under it. */
const ROWS_PER_ASSET = 3;

interface Frame {
  readonly header: number;
  readonly labels: number;
}

/** R's [1,] and [,1] name the same asset. */
function nameAt(grid: Grid, row: number, column: number): string {
  return labelOf(grid.cell(row, column)).replace(/^\[,?(\d+),?\]$/, '$1');
}

/** Numbers can be names, but values come again too: always in a symmetric matrix, and by chance in a long history. */
function isRowOfValues(grid: Grid, row: number, labels: number, echoes: readonly string[]): boolean {
  if (!echoes.every(isValue)) return false;
  const cells = grid.filledColumns(row, labels + 1).map((column) => grid.cell(row, column));
  const corner = grid.cell(row, labels);
  const areCounts = cells.every((cell) => /^\d+$/.test(String(cell)));
  const hasRoomForNames = corner === '' || (areCounts && !isValue(corner));
  const startsTable =
    grid.filledColumns(row)[0] >= labels &&
    grid.cell(row + 1, labels) !== '' &&
    !hasNumber(grid, row - 1, labels + 2);
  if (!hasRoomForNames || !startsTable || echoes.length < cells.length - 1) return true;
  const numberedRows = range(row + 1, grid.height).filter((below) => isNumber(grid.cell(below, labels)));
  return numberedRows.length > cells.length + 1;
}

/** A row most of whose cells come again down one column. */
function findFrame(grid: Grid): Frame | undefined {
  const reach = indices(Math.min(grid.height, SEARCH_ROWS + ROWS_PER_ASSET * grid.width));
  const keysByRow: string[][] = [];
  const filledByRow: number[][] = [];
  const keysIn = (row: number): string[] =>
    (keysByRow[row] ??= indices(grid.width).map((column) => labelKey(nameAt(grid, row, column))));
  for (const labels of indices(Math.min(SEARCH_COLUMNS, grid.width))) {
    const lastRowOf = new Map(reach.map((row) => [labelKey(nameAt(grid, row, labels)), row]));
    for (const header of indices(Math.min(SEARCH_ROWS, grid.height - 1))) {
      const rowOf = (column: number): number => lastRowOf.get(keysIn(header)[column]) ?? -1;
      const columns = (filledByRow[header] ??= grid.filledColumns(header)).filter(
        (column) => column > labels,
      );
      const echoed = columns.filter((column) => rowOf(column) > header);
      const corner = grid.cell(header, labels);
      const keys = new Set(echoed.map((column) => nameAt(grid, header, column)));
      // One echo is enough for three assets without a diagonal; a row of a pair list has one too.
      const needsOneEcho = corner === '' && columns.length === 2 && !hasNumber(grid, header, labels);
      if (keys.size < (needsOneEcho ? 1 : 2)) continue;
      // Beside a diagonal of ones there may be any number of other figures.
      if (
        2 * keys.size < columns.length &&
        !echoed.every(
          (column) => !isValue(grid.cell(header, column)) && isOne(grid.cell(rowOf(column), column)),
        )
      )
        continue;
      if (isRowOfValues(grid, header, labels, [...keys])) continue;
      if (!hasNumber(grid, header + 1, labels + 1) && !hasNumber(grid, header + 2, labels + 1)) continue;
      return { header, labels };
    }
  }
  return undefined;
}

/** The rows under the header, up to a note, a repeat of the header, or whatever follows a gap once all are found. */
function bodyRows(grid: Grid, { header, labels }: Frame, names: readonly string[]): number[] {
  const find = labelFinder(names);
  const rows: number[] = [];
  let named = 0;
  for (const row of range(header + 1, grid.height)) {
    const label = nameAt(grid, row, labels);
    const isKnown = find(label) >= 0;
    if (named >= names.length && (!isKnown || grid.hasGapAbove(row))) {
      if (!hasNumber(grid, row, labels + 1) || grid.hasGapAbove(row) || label === '') break;
    }
    const isAside = !isKnown && means(label, 'summary', 'sideFigure');
    if (isKnown || (hasNumber(grid, row, labels + 1) && !isAside)) {
      rows.push(row);
      named += Number(label !== '');
    }
  }
  // Papers put a row of significances, without a name, under each row of coefficients.
  const hasSignificances = named >= names.length && rows.length > named;
  return hasSignificances ? rows.filter((row) => nameAt(grid, row, labels) !== '') : rows;
}

function locateCells(grid: Grid, frame: Frame, { roleOf }: ReadOptions, tell: Tell): SquareCells {
  const { header, labels } = frame;
  const headed = grid.filledColumns(header, labels + 1);
  const findRow = labelFinder(range(header + 1, grid.height).map((row) => nameAt(grid, row, labels)));
  const meetsInOne = (column: number): boolean =>
    isOne(grid.cell(header + 1 + findRow(nameAt(grid, header, column)), column));
  const first = headed.find((column) => findRow(nameAt(grid, header, column)) >= 0) ?? headed[0];
  const isOfOnes =
    meetsInOne(first) &&
    roughNumber(grid.cell(header + 1 + findRow(nameAt(grid, header, first)), first)) === 1;
  const isAside = (column: number): boolean => {
    const name = nameAt(grid, header, column);
    if (findRow(name) < 0) {
      const cells = range(header + 1, grid.height).map((row) => grid.cell(row, column));
      const isRemarks = !cells.some(isNumber) && !cells.every(isValue);
      // An asset whose row is missing has its column among the others, and correlations in it.
      const isApart =
        (column < first && grid.hasGapBefore(first)) ||
        (isOfOnes && cells.some((cell) => Math.abs(roughNumber(cell)) > 2));
      return (
        isRemarks ||
        isApart ||
        means(name, 'summary', 'sideFigure') ||
        (roleOf?.(name) ?? 'series') !== 'series'
      );
    }
    // An asset may be called Total; a row and a column of totals have no 1 where they meet.
    return means(name, 'summary') && meetsInOne(first) && !meetsInOne(column);
  };
  const headings = headed.filter((column) => !isAside(column));
  uniqueLabels(
    grid,
    headings.map((column) => [header, column]),
  );
  const names = headings.map((column) => nameAt(grid, header, column));
  const rows = bodyRows(grid, frame, names);
  const columns: (number | undefined)[] = [...headings];

  const isHeaded = new Set(headed);
  for (const row of rows) {
    const stray = grid
      .filledColumns(row, labels + 1)
      .find((column) => !isHeaded.has(column) && isNumber(grid.cell(row, column)));
    if (stray !== undefined)
      throw grid.refusal(row, stray, 'this number has no name above it. Name its column, or delete it.');
  }
  const filled = rows.map((row) =>
    headings.flatMap((column, at) => (isMissing(grid.cell(row, column)) ? [] : [at])),
  );
  const findColumn = labelFinder(names);
  const rowOf: (number | undefined)[] = names.map(() => undefined);
  const unmatched: number[] = [];
  uniqueLabels(
    grid,
    rows.map((row) => [row, labels]),
  ).forEach((_, at) => {
    const asset = findColumn(nameAt(grid, rows[at], labels));
    if (asset < 0) unmatched.push(at);
    else if (rowOf[asset] === undefined) rowOf[asset] = at;
    else
      throw grid.refusal(
        rows[at],
        labels,
        `${quote(names[asset])} has two rows. Rename or delete one of them.`,
      );
  });

  // A triangle without its diagonal has one asset among the rows only: the last, or the first.
  const given = filled.reduce((count, cells) => count + cells.length, 0);
  if (
    unmatched.length === 1 &&
    given === (names.length * (names.length + 1)) / 2 &&
    rowOf.includes(undefined)
  ) {
    const at = unmatched[0] === 0 ? 0 : names.length;
    names.splice(at, 0, nameAt(grid, rows[unmatched[0]], labels));
    columns.splice(at, 0, undefined);
    rowOf.splice(at, 0, unmatched[0]);
  } else if (unmatched.length > 0) {
    const row = rows[unmatched[0]];
    const lone = names.find((_, asset) => rowOf[asset] === undefined);
    const cause = `${quote(grid.cell(row, labels))} names a row but no column${lone ? `, and ${quote(lone)} a column but no row` : ''}.`;
    throw grid.refusal(row, labels, `${cause} Give the rows and the columns the same names.`);
  }

  // Without its diagonal a triangle needs no row for one asset; with it, such a column is something else.
  const rowless = rowOf.indexOf(undefined);
  if (rowless >= 0 && (given > (names.length * (names.length - 1)) / 2 || meetsInOne(headings[0]))) {
    const cause = `${quote(names[rowless])} names a column but no row. Add its row, or delete the column if it is no asset.`;
    throw grid.doubt(header, columns[rowless] ?? labels, cause, [
      { role: 'ignore', headings: names.filter((_, asset) => rowOf[asset] === undefined) },
    ]);
  }

  refuseSecondTable(grid, rows.at(-1) ?? header, given);
  noteOtherRows(grid, [header, ...rows], tell);
  const isInOrder = rowOf.every((at, asset) => at === undefined || at === asset);
  const shift = triangleShift(
    filled.map((cells) => cells.length),
    filled.map((cells) => (cells.at(-1) ?? -1) + 1),
    names.length,
  );
  const shifts = rows.map((_, at) => (isInOrder && columns[0] !== undefined ? shift(at) : 0));
  const isNumbered =
    [0, 1].some((first) => names.every((name, at) => name === String(first + at))) &&
    !headings.some((column) => String(grid.cell(header, column)).startsWith("'"));
  return {
    grid,
    size: names.length,
    names: isNumbered ? undefined : names,
    beside: { header, rows: rowOf.map((at) => rows[at ?? -1]), columns: headed.filter(isAside) },
    locate(i, j): [number, number] | undefined {
      const at = rowOf[i];
      const column = at === undefined ? undefined : columns[j - shifts[at]];
      return at === undefined || column === undefined ? undefined : [rows[at], column];
    },
  };
}

export const labelledMatrix: Layout = (grid, options) => {
  const frame = findFrame(grid);
  return frame && ((tell): Table => readSquare(locateCells(grid, frame, options, tell), options, tell));
};
