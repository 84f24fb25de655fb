/** What a portfolio's numbers are: money, shares of a whole or units; in percent or not; long or short. */
import { largestMagnitude, sum } from '../../../engine/linalg/vector.ts';
import { listOf } from '../../../engine/notices.ts';
import { quote, scaledDown, type Holdings, type ReadOptions, type Warn } from '../../reading.ts';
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
function inFractions(heading: string, values: number[], isPercent: boolean, warn: Warn): number[] {
  const isBasisPoints = means(heading, 'basisPoints');
  if (!isPercent && !isBasisPoints) return values;
  const [unit, word] = isBasisPoints ? [1e4, 'basis points'] : [100, 'percentages'];
  warn(
    'percent-assumed',
    `The numbers${heading && ` under ${quote(heading)}`} were divided by ${unit}, as ${word}.`,
  );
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

function withSides({ grid, header, rows }: PortfolioColumns, amounts: number[], warn: Warn): number[] {
  const column = sideColumn(grid, header, rows);
  if (column === undefined) return amounts;
  const heading = grid.cell(header, column);
  const mayBeOther = means(heading, 'maybeSide');
  if (mayBeOther)
    warn(
      'sides-assumed',
      `Short and Sell under ${quote(heading)} were taken as negative amounts. If they mean something else, delete that column.`,
    );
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
  warn: Warn,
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
      warn('currency-converted', `The values were multiplied by ${quote(grid.cell(header, rate))}.`);
    return amounts.map((amount, at) => amount * rates[at]);
  }
  const currency = headed(grid, header, 'currency').at(0) ?? -1;
  const currencies = [...new Set(rows.map((row) => grid.cell(row, currency)))].filter(
    (cell) => !isMissing(cell),
  );
  if (currencies.length > 1) {
    warn(
      'several-currencies',
      `The holdings are in ${listOf(currencies, quote)}, and their values were taken as they are. If those are not in one currency, add a column "FX rate to base".`,
    );
  }
  return amounts;
}

function asShares(
  { grid, header, rows, desks }: PortfolioColumns,
  column: number,
  values: number[],
  warn: Warn,
): number[] {
  const heading = String(grid.cell(header, column));
  const deskCount = new Set(rows.map((row) => grid.cell(row, desks ?? -1))).size;
  const isPercent =
    [1, deskCount].some((count) => sumsTo100(values.map((value) => value / count))) ||
    (means(heading, 'percent') && (largestMagnitude(values) > 1 || sum(values) > LARGEST_SHARE));
  const shares = inFractions(heading, values, isPercent, warn);
  if (largestMagnitude(shares) > LARGEST_SHARE || sum(shares) > LARGEST_SHARE * deskCount)
    warn(
      'weights-as-written',
      'The weights are large, and were taken as they are. If they are percentages, head them "Weight %".',
    );
  else if (
    !isPercent &&
    means(heading, 'percent') &&
    !sumsTo100(values.map((value) => (100 * value) / deskCount))
  )
    warn(
      'weights-as-written',
      `The numbers under ${quote(heading)} are small, and were taken as fractions. If they are percentages, write % after each.`,
    );
  return shares;
}

function noteDoubts(
  { grid, header }: PortfolioColumns,
  column: number,
  unit: Unit,
  values: readonly number[],
  warn: Warn,
): void {
  const heading = grid.cell(header, column);
  const has = (meaning: Meaning): boolean => headed(grid, header, meaning).length > 0;
  if (means(heading, 'vagueAmount') && !has('quantity') && (unit === 'money' || has('unitPrice')))
    warn(
      'amounts-assumed',
      `${quote(heading)} was not taken as a count of shares. If it is one, head it "Quantity".`,
    );
  if (unit === 'money' && sumsTo100(values))
    warn(
      'weights-sum-to-100',
      'The amounts sum to about 100 and were taken as money. If they are percentages, head them "Weight %".',
    );
}

/** `written` has the figures of each column of amounts. Beside a desk with large figures, a desk's small ones are money too. */
export function readAmounts(
  columns: PortfolioColumns,
  written: readonly number[][],
  options: ReadOptions,
  warn: Warn,
): { unit?: Unit; amounts: number[][] } {
  const read = columns.amounts.map((column, at) => {
    const values = withSides(columns, written[at], warn);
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
    noteDoubts(columns, column, own, values, warn);
    return unit === 'money'
      ? inOneCurrency(columns, column, values, options, warn)
      : asShares(columns, column, values, warn);
  });
  return { unit, amounts };
}

export function readVolatilities(
  columns: PortfolioColumns,
  column: number,
  written: number[],
  warn: Warn,
): number[] {
  const { grid, header, rows } = columns;
  const heading = String(grid.cell(header, column));
  const values = hasPercentSigns(columns, column, written)
    ? written
    : inFractions(heading, written, means(heading, 'percent') && largestMagnitude(written) > 1, warn);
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
