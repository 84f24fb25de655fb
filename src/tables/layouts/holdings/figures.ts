/** What a portfolio's numbers are: money, shares of a whole or units; in percent or not; long or short. */
import { largestMagnitude, sum } from '../../../engine/linalg/vector.ts';
import { quote } from '../../../messages/phrases.ts';
import { scaledDown, type Holdings, type ReadOptions, type Tell } from '../../reading.ts';
import { means } from '../../values/headings.ts';
import { isMissing, readNumbers, showsCurrency } from '../../values/numbers.ts';
import type { Meaning } from '../../vocabulary.ts';
import { headed, sideColumn, type PortfolioColumns } from './columns.ts';

type Unit = NonNullable<Holdings['unit']>;

/** No fraction of a portfolio, however geared, is larger than this; nor is a percentage larger than 100 times this. */
const LARGEST_SHARE = 5;

/** Weights within this of 100 in all are percentages, with a little rounding or cash left out. */
const NEARLY_100 = 5;

/** An annual volatility above the first is probably in percent, and one above the second is something else. */
const [HIGH_VOLATILITY, ABSURD_VOLATILITY] = [3, 1000];

function sumsTo100(values: readonly number[]): boolean {
  return [values, values.map(Math.abs)].some((terms) => Math.abs(sum(terms) - 100) <= NEARLY_100);
}

function hasPercentSigns(
  { grid, rows }: PortfolioColumns,
  column: number,
  values: readonly number[],
): boolean {
  if (!rows.some((row) => grid.showsPercent(row, column))) return false;
  const odd = rows.find((row, at) => !grid.showsPercent(row, column) && Math.abs(values[at]) >= 1);
  if (odd === undefined) return true;
  const cause = `${quote(grid.cell(odd, column))} has no % sign, unlike others in its column. Write all in one way.`;
  throw grid.refusal(odd, column, cause);
}

/** The figures as fractions, where the heading or their sum shows another unit. */
function inFractions(heading: string, values: number[], isPercent: boolean, tell: Tell): number[] {
  const isBasisPoints = means(heading, 'basisPoints');
  if (!isPercent && !isBasisPoints) return values;
  const unit = isBasisPoints ? 1e4 : 100;
  tell('percent-assumed/holdings', { heading, divisor: unit });
  return values.map((value) => scaledDown(value, unit));
}

function unitOf({ grid, header, rows }: PortfolioColumns, column: number, values: readonly number[]): Unit {
  const heading = grid.cell(header, column);
  if (means(heading, 'percent', 'basisPoints')) return 'shares';
  if (showsCurrency(heading) || rows.some((row) => showsCurrency(grid.cell(row, column)))) return 'money';
  const isWeight = means(heading, 'weight');
  if (!isWeight && means(heading, 'marketValue')) return 'money';
  const isPosition = means(heading, 'position') && headed(grid, header, 'unitPrice').length > 0;
  if (!isWeight && (isPosition || means(heading, 'quantity'))) return 'count';
  const mayBePercent = isWeight || (sumsTo100(values) && !means(heading, 'amount', 'position'));
  return largestMagnitude(values) <= LARGEST_SHARE * (mayBePercent ? 100 : 1) ? 'shares' : 'money';
}

function withSides({ grid, header, rows }: PortfolioColumns, amounts: number[], tell: Tell): number[] {
  const column = sideColumn(grid, header, rows);
  if (column === undefined) return amounts;
  const heading = grid.cell(header, column);
  const mayBeOther = means(heading, 'maybeSide');
  if (mayBeOther) tell('sides-assumed', { heading: String(heading) });
  return rows.map((row, at) => {
    const side = grid.cell(row, column);
    if (means(side, 'short')) return 0 - Math.abs(amounts[at]);
    if (means(side, 'long') ? amounts[at] >= 0 : isMissing(side) || mayBeOther) return amounts[at];
    const cause = `${quote(side)} is not Short, nor Long beside a positive amount. Correct it, or delete the column.`;
    throw grid.refusal(row, column, cause);
  });
}

/** Values in several currencies can only be added after their conversion. */
function inOneCurrency(
  columns: PortfolioColumns,
  column: number,
  amounts: number[],
  { decimal }: ReadOptions,
  tell: Tell,
): number[] {
  const { grid, header, rows } = columns;
  const heading = grid.cell(header, column);
  if (showsCurrency(heading) || /base/i.test(String(heading))) return amounts;
  const rate = headed(grid, header, 'rateToBase').at(0);
  if (rate !== undefined) {
    const rates = readNumbers(
      grid,
      { count: rows.length, locate: (at) => [rows[at], rate], about: () => undefined },
      decimal,
    );
    const lacking = rates.findIndex((value) => !(value > 0));
    if (lacking >= 0) throw grid.refusal(rows[lacking], rate, 'the exchange rate is missing. Write it in.');
    if (rates.some((value) => value !== 1))
      tell('currency-converted', { heading: String(grid.cell(header, rate)) });
    return amounts.map((amount, at) => amount * rates[at]);
  }
  const currency = headed(grid, header, 'currency').at(0) ?? -1;
  const currencies = [...new Set(rows.map((row) => grid.cell(row, currency)))].filter(
    (cell) => !isMissing(cell),
  );
  if (currencies.length > 1) {
    tell('several-currencies', { currencies: currencies.map(String) });
  }
  return amounts;
}

function asShares(
  { grid, header, rows, desks }: PortfolioColumns,
  column: number,
  values: number[],
  tell: Tell,
): number[] {
  const heading = String(grid.cell(header, column));
  const deskCount = new Set(rows.map((row) => grid.cell(row, desks ?? -1))).size;
  const isPercent =
    [1, deskCount].some((count) => sumsTo100(values.map((value) => value / count))) ||
    (means(heading, 'percent') && (largestMagnitude(values) > 1 || sum(values) > LARGEST_SHARE));
  const shares = inFractions(heading, values, isPercent, tell);
  if (largestMagnitude(shares) > LARGEST_SHARE || sum(shares) > LARGEST_SHARE * deskCount)
    tell('weights-as-written', { heading, areLarge: true });
  else if (
    !isPercent &&
    means(heading, 'percent') &&
    !sumsTo100(values.map((value) => (100 * value) / deskCount))
  )
    tell('weights-as-written', { heading, areLarge: false });
  return shares;
}

function noteDoubts(
  { grid, header }: PortfolioColumns,
  column: number,
  unit: Unit,
  values: readonly number[],
  tell: Tell,
): void {
  const heading = grid.cell(header, column);
  const has = (meaning: Meaning): boolean => headed(grid, header, meaning).length > 0;
  if (means(heading, 'vagueAmount') && !has('quantity') && (unit === 'money' || has('unitPrice')))
    tell('amounts-assumed', { heading: String(heading) });
  if (unit === 'money' && sumsTo100(values)) tell('weights-sum-to-100', { heading: String(heading) });
}

/** `written` has the figures of each column of amounts. Beside a desk with large figures, a desk's small ones are money too. */
export function readAmounts(
  columns: PortfolioColumns,
  written: readonly number[][],
  options: ReadOptions,
  tell: Tell,
): { unit?: Unit; amounts: number[][] } {
  const read = columns.amounts.map((column, at) => {
    const values = withSides(columns, written[at], tell);
    const hasSigns = hasPercentSigns(columns, column, values);
    return { column, values, hasSigns, unit: hasSigns ? 'shares' : unitOf(columns, column, values) };
  });
  const unit = (read.find((each) => each.unit !== 'shares') ?? read.at(0))?.unit;
  const amounts = read.map(({ column, values, hasSigns, unit: own }) => {
    const isStated =
      hasSigns || own !== 'shares' || means(columns.grid.cell(columns.header, column), 'weight', 'percent');
    if (own !== unit && isStated) {
      const cause =
        'this column is in another unit than the others. Name only those of one unit in the option columns.';
      throw columns.grid.refusal(columns.header, column, cause);
    }
    if (hasSigns || unit === 'count') return values;
    noteDoubts(columns, column, own, values, tell);
    return unit === 'money'
      ? inOneCurrency(columns, column, values, options, tell)
      : asShares(columns, column, values, tell);
  });
  return { unit, amounts };
}

export function readVolatilities(
  columns: PortfolioColumns,
  column: number,
  written: number[],
  tell: Tell,
): number[] {
  const { grid, header, rows } = columns;
  const heading = String(grid.cell(header, column));
  const values = hasPercentSigns(columns, column, written)
    ? written
    : inFractions(heading, written, means(heading, 'percent') && largestMagnitude(written) > 1, tell);
  const odd = values.findIndex((value) => value < 0 || value > ABSURD_VOLATILITY);
  if (odd >= 0)
    throw grid.refusal(
      rows[odd],
      column,
      `${values[odd]} cannot be a volatility. Correct it, or rename the column.`,
    );
  if (largestMagnitude(values) > HIGH_VOLATILITY) tell('volatilities-as-written', {});
  return values;
}
