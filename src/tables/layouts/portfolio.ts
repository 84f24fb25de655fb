/** A portfolio: a name, a weight and perhaps a volatility to a row. */
import { largestMagnitude, sum } from '../../engine/linalg/vector.ts';
import type { Grid } from '../grid.ts';
import { quote, type ReadOptions, type Table, type Warn } from '../reading.ts';
import { spellingOf } from '../values/date-spellings.ts';
import { isSummaryLabel, labelKey, uniqueLabels } from '../values/labels.ts';
import { isNumber, isValue, readNumbers, type Region } from '../values/numbers.ts';
import { noteOtherColumns, noteOtherRows, type Layout } from './layout.ts';
import { findPortfolioColumns, type PortfolioColumns } from './portfolio-columns.ts';

/** Total is an oil company too, so such a row must also add up, to within this share. */
const TOTAL_ROUNDING = 0.005;
const TOTAL = /^((grand|sub) ?-?)?total\b|\btotal$|^(portfolio|net|fund)$/;

/** An annual volatility above the first is probably in percent, and one above the second is something else. */
const [HIGH_VOLATILITY, ABSURD_VOLATILITY] = [3, 1000];

interface Holding {
  readonly row: number;
  readonly weight: number;
  readonly volatility: number;
}

function readHoldings(
  grid: Grid,
  { rows, names, weights, volatilities }: PortfolioColumns,
  options: ReadOptions,
): Holding[] {
  const region: Region = {
    count: 2 * rows.length,
    locate(index): [number, number] | undefined {
      const column = index % 2 === 0 ? weights : volatilities;
      return column === undefined ? undefined : [rows[index >> 1], column];
    },
    about: (index) => String(grid.cell(rows[index >> 1], names)),
  };
  const values = readNumbers(grid, region, options.decimal);
  return rows.map((row, at) => ({ row, weight: values[2 * at], volatility: values[2 * at + 1] }));
}

function withoutTotals(grid: Grid, names: number, holdings: readonly Holding[]): Holding[] {
  let [section, whole] = [0, 0];
  return holdings.filter(({ row, weight }, at) => {
    const labels = grid
      .filledColumns(row)
      .map((column) => grid.cell(row, column))
      .filter((cell) => !isValue(cell));
    const endsTable = at === holdings.length - 1 && grid.cell(row, names) === '' && labels.length === 0;
    const addsUp =
      at > 0 &&
      [section, whole].some((total) => !(Math.abs(weight - total) > TOTAL_ROUNDING * Math.abs(total)));
    const isTotal =
      endsTable ||
      (at === holdings.length - 1 && labels.some(isSummaryLabel)) ||
      (addsUp && labels.some((label) => isSummaryLabel(label) || TOTAL.test(labelKey(String(label)))));
    [section, whole] = isTotal ? [0, whole] : [section + weight, whole + weight];
    return !isTotal;
  });
}

/** A column's figures as fractions, where its heading names another unit. */
function inFractions(
  grid: Grid,
  { header = -1, rows, weights }: PortfolioColumns,
  column: number,
  values: number[],
  warn: Warn,
): number[] {
  const hasSigns = rows.some((row) => grid.showsPercent(row, column));
  rows.forEach((row, at) => {
    const cell = grid.cell(row, column);
    if (Number.isNaN(values[at])) throw grid.refusal(row, column, 'the value is missing. Write it in, or 0.');
    if (hasSigns && !grid.showsPercent(row, column) && Math.abs(values[at]) >= 1)
      throw grid.refusal(
        row,
        column,
        `${quote(cell)} has no % sign, unlike others in its column. Write all in one way.`,
      );
  });
  const heading = String(grid.cell(header, column));
  const isPercent =
    /%|percent|pct/i.test(heading) &&
    (largestMagnitude(values) > 1 || (column === weights && sum(values) > 5));
  const isBasisPoints = /\bbps?\b/i.test(heading);
  if (hasSigns || !(isPercent || isBasisPoints)) return values;
  const [unit, word] = isBasisPoints ? [1e4, 'basis points'] : [100, 'percentages'];
  warn('percent-assumed', `The numbers under ${quote(heading)} were divided by ${unit}, as ${word}.`);
  return values.map((value) => Number((value / unit).toPrecision(15)));
}

function signedWeights(
  grid: Grid,
  { rows, sides }: PortfolioColumns,
  weights: number[],
  warn: Warn,
): number[] {
  if (Math.abs(sum(weights) - 100) < 0.5)
    warn(
      'weights-sum-to-100',
      'The weights sum to 100 and were taken as they are. If they are percentages, head them "Weight %".',
    );
  if (sides === undefined) return weights;
  return rows.map((row, at) => {
    const side = grid.cell(row, sides);
    if (/^(s|short|sell)$/i.test(String(side))) return 0 - Math.abs(weights[at]);
    if (/^(l|long|b|buy)$/i.test(String(side)) && weights[at] >= 0) return weights[at];
    throw grid.refusal(
      row,
      sides,
      `${quote(side)} is not Short, nor Long beside a positive weight. Correct it, or delete the column.`,
    );
  });
}

function checkedVolatilities(
  grid: Grid,
  rows: readonly number[],
  column: number,
  values: number[],
  warn: Warn,
): number[] {
  const odd = values.findIndex((value) => value < 0 || value > ABSURD_VOLATILITY);
  if (odd >= 0)
    throw grid.refusal(
      rows[odd],
      column,
      `${values[odd]} cannot be a volatility. Correct it, or rename the column.`,
    );
  if (largestMagnitude(values) > HIGH_VOLATILITY)
    warn(
      'volatilities-as-written',
      'The volatilities were taken as they are. If they are percentages, head them "Volatility %", or risk comes out in percent.',
    );
  return values;
}

export function readPortfolio(grid: Grid, found: PortfolioColumns, options: ReadOptions, warn: Warn): Table {
  const { header = -1, names, weights, volatilities, sides, doubt } = found;
  if (doubt) throw doubt;
  const holdings = withoutTotals(grid, names, readHoldings(grid, found, options));
  const rows = holdings.map(({ row }) => row);
  if (rows.length === 0)
    throw grid.refusal(found.rows[0], names, 'the portfolio has no assets. List them, one to a row.');
  const lastHeading = grid.filledColumns(header).at(-1) ?? grid.width;
  const overlong = rows.find((row) => isNumber(grid.cell(row, lastHeading + 1)));
  if (overlong !== undefined)
    throw grid.refusal(
      overlong,
      lastHeading + 1,
      'this value has no heading. Head every column, or check the row for a stray separator.',
    );

  const columns = { ...found, rows };
  const figures = (column: number, figure: 'weight' | 'volatility'): number[] =>
    inFractions(
      grid,
      columns,
      column,
      holdings.map((holding) => holding[figure]),
      warn,
    );
  const market = {
    assetsNames: uniqueLabels(
      grid,
      rows.map((row) => [row, names]),
    ),
    assetsWeights:
      weights === undefined ? undefined : signedWeights(grid, columns, figures(weights, 'weight'), warn),
    assetsVolatilities:
      volatilities === undefined
        ? undefined
        : checkedVolatilities(grid, rows, volatilities, figures(volatilities, 'volatility'), warn),
  };
  noteOtherRows(grid, [header, ...rows], warn);
  const others = grid
    .filledColumns(header)
    .filter((column) => ![names, weights, volatilities, sides].includes(column));
  noteOtherColumns(grid, header, others, warn);
  return { kind: 'portfolio', market };
}

export const headedPortfolio: Layout = (grid) => {
  const columns = findPortfolioColumns(grid);
  return columns && ((options, warn): Table => readPortfolio(grid, columns, options, warn));
};

/** Weights beside a different name in each row: a portfolio, even if it has a column of dates. */
export const evidentPortfolio: Layout = (grid) => {
  const columns = findPortfolioColumns(grid);
  if (columns?.weights === undefined) return undefined;
  const labels = columns.rows.map((row) => grid.cell(row, columns.names));
  const areNames =
    labels.every((label) => !isNumber(label) && !spellingOf(label)) && new Set(labels).size === labels.length;
  return areNames ? (options, warn): Table => readPortfolio(grid, columns, options, warn) : undefined;
};
