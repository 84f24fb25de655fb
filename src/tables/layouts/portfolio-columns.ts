/** Which columns of a portfolio hold the names, the weights and the volatilities. */
import { indices } from '../../engine/linalg/vector.ts';
import type { Grid } from '../grid.ts';
import { quote, type UnreadableTable } from '../reading.ts';
import { spellingOf } from '../values/date-spellings.ts';
import { labelKey } from '../values/labels.ts';
import { isNumber, isValue } from '../values/numbers.ts';
import { hasNumber, range, SEARCH_ROWS } from './layout.ts';

const WEIGHT =
  /\b(assets)?(weight|weighting|wt|wgt|allocation|gewicht|gewichtung|anteil|poids|pondération|peso)s?\b|^% (of )?(portfolio|fund|nav|(net )?assets|total)/;
const VALUE = /\b(exposure|amount|market value|notional)s?\b|^(value|mv)$/;
/** In money, or in shares: a column of prices beside it means shares. */
const HOLDING = /\b(position|holding)s?\b/;
const SOMEONE_ELSES = /\b(benchmark|index|active)\b/;
const VOLATILITY = /\b(assets)?(vols?\b|volatil|vola\b|sigma|std? ?dev|standard deviation)|σ/;
const NOT_ANNUAL = /\b(daily|weekly|monthly|1d)\b/;
const NAME = /^(assets?( ?names?)?|names?|tickers?|symbols?|instruments?|security|securities)$/;
const SIDE = /^(side|direction|long ?\/ ?short|l\/s|buy ?\/ ?sell)$/;

export interface PortfolioColumns {
  readonly header?: number;
  readonly rows: readonly number[];
  readonly names: number;
  readonly weights?: number;
  readonly volatilities?: number;
  /** Says long or short. */
  readonly sides?: number;
  /** Why the columns cannot be trusted, should this prove to be the layout. */
  readonly doubt?: UnreadableTable;
}

/** The column of text with the most different cells in these rows. */
function mostVariedText(grid: Grid, rows: readonly number[]): number | undefined {
  const texts = indices(grid.width).filter(
    (column) => !isValue(grid.cell(rows[0], column)) && !spellingOf(grid.cell(rows[0], column)),
  );
  return texts
    .map((column) => ({ column, variety: new Set(rows.map((row) => grid.cell(row, column))).size }))
    .sort((a, b) => b.variety - a.variety)
    .at(0)?.column;
}

function columnsUnder(grid: Grid, header: number): PortfolioColumns | undefined {
  const headings = grid.filledColumns(header);
  const keyOf = (column: number): string => labelKey(String(grid.cell(header, column)));
  const matching = (pattern: RegExp): number[] => headings.filter((column) => pattern.test(keyOf(column)));
  const numeric = (pattern: RegExp): number[] =>
    matching(pattern).filter(
      (column) =>
        (column > 0 || headings.length > 1) &&
        [1, 2].some((down) => isNumber(grid.cell(header + down, column))),
    );
  const own = numeric(WEIGHT).filter((column) => !SOMEONE_ELSES.test(keyOf(column)));
  const weights =
    [own, numeric(VALUE), numeric(HOLDING), numeric(WEIGHT)].find((found) => found.length > 0) ?? [];
  const volatilities = numeric(VOLATILITY);
  const figures = [...weights, ...volatilities];
  if (
    figures.length === 0 ||
    hasNumber(grid, header) ||
    (headings.length < 2 && !hasNumber(grid, header + 1))
  )
    return undefined;

  const below = range(header + 1, grid.height);
  const names = matching(NAME).at(0) ?? mostVariedText(grid, below) ?? 0;
  const rows = below.filter((row, at) => {
    const isAmongAssets =
      grid.cell(row, names) !== '' && below.slice(at + 1, at + 3).some((next) => hasNumber(grid, next));
    return (
      figures.some((column) => grid.cell(row, column) !== '') || (isAmongAssets && !grid.hasGapAbove(row))
    );
  });

  const doubts: [number | undefined, string][] = [
    [
      weights.at(1) ?? volatilities.at(1),
      'is the second column of its kind, and either could be meant. Delete or rename one.',
    ],
    [
      weights.find((column) => SOMEONE_ELSES.test(keyOf(column))),
      'may not be your own weights. Head the column that holds them "Weight".',
    ],
    [
      weights.find(
        (column) =>
          !own.includes(column) &&
          HOLDING.test(keyOf(column)) &&
          !VALUE.test(keyOf(column)) &&
          numeric(/price/).length > 0,
      ),
      'seems to count shares. Add a column "Weight" or "Value".',
    ],
    [
      volatilities.find((column) => NOT_ANNUAL.test(keyOf(column))),
      'is not annual. Multiply it by the square root of the periods in a year, and rename it.',
    ],
  ];
  const [column, cause] = doubts.find(([at]) => at !== undefined) ?? [];
  const doubt =
    column === undefined
      ? undefined
      : grid.refusal(header, column, `${quote(grid.cell(header, column))} ${cause}`);
  return {
    header,
    rows,
    names,
    weights: weights.at(0),
    volatilities: volatilities.at(0),
    sides: matching(SIDE).at(0),
    doubt,
  };
}

export function findPortfolioColumns(grid: Grid): PortfolioColumns | undefined {
  for (const header of indices(Math.min(SEARCH_ROWS, grid.height - 1))) {
    const columns = columnsUnder(grid, header);
    if (columns) return columns;
  }
  return undefined;
}
