/** A portfolio: a name, a weight and perhaps a volatility to a row. */
import { indices, largestMagnitude, sum } from '../../engine/linalg/vector.ts';
import type { Grid } from '../grid.ts';
import { quote, type ReadOptions, type Table, type Warn } from '../reading.ts';
import { isSummaryLabel, labelKey, uniqueLabels } from '../values/labels.ts';
import { isNumber, isPercentage, isValue, readNumbers } from '../values/numbers.ts';
import { hasNumber, noteOtherColumns, noteOtherRows, range, SEARCH_ROWS, type Layout } from './layout.ts';

const WEIGHT =
  /\b(assets)?(weight|weighting|wt|wgt|allocation|gewicht|gewichtung|anteil|poids|pondération|peso)s?\b/;
const AMOUNT = /\b(position|exposure|holding|amount|market value|notional)s?\b/;
const VOLATILITY = /\b(assets)?(vols?\b|volatil|vola\b|sigma|std? ?dev|standard deviation)|σ/;
const NAME = /^(assets?( ?names?| class)?|names?|tickers?|symbols?|instruments?|security|securities)$/;

export interface PortfolioColumns {
  readonly header?: number;
  readonly rows: readonly number[];
  readonly names: number;
  readonly weights?: number;
  readonly volatilities?: number;
}

function readFigures(
  grid: Grid,
  columns: PortfolioColumns,
  names: string[],
  options: ReadOptions,
  warn: Warn,
): (number[] | undefined)[] {
  const { header = -1, rows } = columns;
  const wanted = [columns.weights, columns.volatilities];
  const locate = (index: number): [number, number] | undefined => {
    const column = wanted[Math.floor(index / rows.length)];
    return column === undefined ? undefined : [rows[index % rows.length], column];
  };
  const all = readNumbers(
    grid,
    { count: 2 * rows.length, locate, about: (index) => names[index % rows.length] },
    options.decimal,
  );

  return wanted.map((column, part) => {
    if (column === undefined) return undefined;
    const values = all.subarray(part * rows.length, (part + 1) * rows.length);
    const hasSigns = rows.some((row) => isPercentage(grid.cell(row, column)));
    rows.forEach((row, at) => {
      const cell = grid.cell(row, column);
      let cause: string | undefined;
      if (Number.isNaN(values[at])) cause = 'the value is missing. Write it in, or 0.';
      else if (part === 1 && values[at] < 0) cause = 'a volatility cannot be negative. Correct it.';
      else if (hasSigns && !isPercentage(cell) && Math.abs(values[at]) >= 1)
        cause = `${quote(cell)} has no % sign, unlike others in its column. Write all in one way.`;
      if (cause) throw grid.refusal(row, column, cause, names[at]);
    });
    const isHeadedPercent = /%|percent|pct/i.test(String(grid.cell(header, column)));
    const areLarge = largestMagnitude(values) > 1 || (part === 0 && sum(values) > 5);
    if (!hasSigns && isHeadedPercent && areLarge) {
      warn(
        'percent-assumed',
        `The numbers under ${quote(grid.cell(header, column))} were read as percentages.`,
      );
      return Array.from(values, (value) => Number((value / 100).toPrecision(15)));
    }
    if (part === 0 && Math.abs(sum(values) - 100) < 0.5) {
      warn(
        'weights-sum-to-100',
        'The weights sum to 100 and were taken as they are. If they are percentages, head them "Weight %".',
      );
    }
    return Array.from(values);
  });
}

export function readPortfolio(
  grid: Grid,
  columns: PortfolioColumns,
  options: ReadOptions,
  warn: Warn,
): Table {
  const { header = -1, names: nameColumn, weights, volatilities } = columns;
  const rows = columns.rows.filter((row, at) => {
    const isUnnamedLast =
      grid.filledColumns(row).every((column) => isValue(grid.cell(row, column))) &&
      at === columns.rows.length - 1;
    const isTotal = grid.filledColumns(row).some((column) => isSummaryLabel(grid.cell(row, column)));
    return (
      !(
        isTotal &&
        (at === columns.rows.length - 1 || /^sub|^grand/i.test(String(grid.cell(row, nameColumn))))
      ) && !(isUnnamedLast && grid.cell(row, nameColumn) === '')
    );
  });
  if (rows.length === 0)
    throw grid.refusal(columns.rows[0], nameColumn, 'the portfolio has no assets. List them, one to a row.');
  const assetsNames = uniqueLabels(
    grid,
    rows.map((row) => [row, nameColumn]),
  );
  const [assetsWeights, assetsVolatilities] = readFigures(
    grid,
    { ...columns, rows },
    assetsNames,
    options,
    warn,
  );
  noteOtherRows(grid, [header, ...rows], warn);
  const others = grid
    .filledColumns(header)
    .filter((column) => ![nameColumn, weights, volatilities].includes(column));
  noteOtherColumns(grid, header, others, warn);
  return { kind: 'portfolio', market: { assetsNames, assetsWeights, assetsVolatilities } };
}

export const headedPortfolio: Layout = (grid) => {
  for (const header of indices(Math.min(SEARCH_ROWS, grid.height - 1))) {
    const headings = grid.filledColumns(header);
    const matching = (pattern: RegExp): number[] =>
      headings.filter((column) => pattern.test(labelKey(String(grid.cell(header, column)))));
    const weights = matching(WEIGHT).length > 0 ? matching(WEIGHT) : matching(AMOUNT);
    const [weight, volatility] = [weights, matching(VOLATILITY)].map((columns) =>
      columns.filter(
        (column) =>
          (column > 0 || headings.length > 1) &&
          [1, 2].some((down) => isNumber(grid.cell(header + down, column))),
      ),
    );
    const figures = [...weight, ...volatility];
    if (
      figures.length === 0 ||
      hasNumber(grid, header) ||
      (headings.length < 2 && !hasNumber(grid, header + 1))
    )
      continue;

    const isText = (column: number): boolean => !isValue(grid.cell(header + 1, column));
    const names = matching(NAME).at(0) ?? indices(grid.width).find(isText) ?? 0;
    const rows = range(header + 1, grid.height).filter((row, at, all) => {
      const isAmongAssets =
        grid.cell(row, names) !== '' && all.slice(at + 1, at + 3).some((next) => hasNumber(grid, next));
      return (
        figures.some((column) => grid.cell(row, column) !== '') || (isAmongAssets && !grid.hasGapAbove(row))
      );
    });
    return (options, warn) => {
      const twice = [weight, volatility].find((columns) => columns.length > 1);
      if (twice) {
        const cause = `${quote(grid.cell(header, twice[1]))} and ${quote(grid.cell(header, twice[0]))} could each be meant. Delete or rename one.`;
        throw grid.refusal(header, twice[1], cause);
      }
      return readPortfolio(
        grid,
        { header, rows, names, weights: weight.at(0), volatilities: volatility.at(0) },
        options,
        warn,
      );
    };
  }
  return undefined;
};
