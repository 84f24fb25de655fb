/** One series as funds report it: a row for each year, and a column for each month. */
import { indices } from '../../../engine/linalg/vector.ts';
import type { Table } from '../../reading.ts';
import { monthNamed, YEAR } from '../../values/date-spellings.ts';
import { isMissing } from '../../values/numbers.ts';
import { noteOtherColumns, noteOtherRows, range, SEARCH_ROWS, type Layout } from '../layout.ts';
import { readHistory } from './values.ts';

const MONTHS = 12;

export const calendarOfReturns: Layout = (grid, options) => {
  const isYear = (row: number): boolean => YEAR.test(String(grid.cell(row, 0)));
  const header = (indices(Math.min(SEARCH_ROWS, grid.height)).find(isYear) ?? 0) - 1;
  const months = grid.filledColumns(header).filter((column) => monthNamed(grid.cell(header, column)));
  if (months.length !== MONTHS) return undefined;
  return (tell): Table => {
    const rows = range(header + 1, grid.height).filter(isYear);
    const places = rows
      .flatMap((row) => months.map((column) => [row, column] as const))
      .filter((place) => !isMissing(grid.cell(...place)));
    if (places.length === 0)
      throw grid.refusal(rows[0], months[0], 'the months have no values. Write them in.');
    const stamps = places.map(
      ([row, column]) =>
        `${grid.cell(row, 0)}-${String(monthNamed(grid.cell(header, column))).padStart(2, '0')}`,
    );
    noteOtherRows(grid, [header, ...rows], tell);
    noteOtherColumns(
      grid,
      header,
      grid.filledColumns(header, 1).filter((column) => !months.includes(column)),
      tell,
    );
    return readHistory(
      { grid, assets: 1, periods: places.length, stamps, locate: (_, at) => places[at] },
      options,
      tell,
    );
  };
};
