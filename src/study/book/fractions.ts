/** A statement's weights and volatilities as fractions, where their signs, their heading or their size shows another unit. */
import { median } from 'd3-array';
import { largestMagnitude, sum } from '../../engine/linalg/vector.ts';
import { quote } from '../../messages/phrases.ts';
import { scaledDown, type HoldingsColumn } from '../../tables/reading.ts';
import { means } from '../../tables/values/headings.ts';
import { LARGEST_SHARE, sumsTo100 } from '../../tables/values/shares.ts';
import { readAs, type Statement } from './statement.ts';

/** An annual volatility above the first is probably in percent, and one above the second is something else. */
const [HIGH_VOLATILITY, ABSURD_VOLATILITY] = [3, 1000];

/** Whether its numbers are written with % signs, and so are fractions already. */
function hasSigns(statement: Statement, column: HoldingsColumn): boolean {
  const { percents, numbers = [], cells } = column;
  if (!percents.includes(true)) return false;
  const odd = numbers.findIndex((value, row) => !percents[row] && Math.abs(value) >= 1);
  if (odd < 0) return true;
  throw statement.refusal(
    odd,
    column,
    `${quote(cells[odd])} has no % sign, unlike others in its column. Write all in one way.`,
  );
}

function scaled(
  { tell }: Statement,
  { heading, numbers = [] }: HoldingsColumn,
  isPercent: boolean,
): number[] {
  const divisor = means(heading, 'basisPoints') ? 1e4 : isPercent ? 100 : 1;
  if (divisor === 1) return numbers;
  tell('percent-assumed/holdings', { heading, divisor });
  return numbers.map((value) => scaledDown(value, divisor));
}

export function weightsIn(statement: Statement, column: HoldingsColumn): number[] {
  const { heading, numbers = [] } = column;
  if (hasSigns(statement, column)) return numbers;
  const values = numbers.filter(Boolean);
  const desks = new Set(statement.column('portfolio')?.cells).size || 1;
  const saysPercent = means(heading, 'percent');
  const isPercent =
    sumsTo100(values) ||
    sumsTo100(values, 1 / desks) ||
    (saysPercent && (largestMagnitude(values) > 1 || sum(values) > LARGEST_SHARE));
  const weights = scaled(statement, column, isPercent);
  const known = weights.filter(Boolean);
  const areLarge = Math.max(largestMagnitude(known), sum(known) / desks) > LARGEST_SHARE;
  if (areLarge || (saysPercent && !isPercent && !sumsTo100(values, 100 / desks)))
    statement.tell('weights-as-written', { heading, areLarge });
  return weights;
}

/** Those of absolute changes are in points, and may be of any size. */
export function volatilitiesIn(statement: Statement, column: HoldingsColumn, areAbsolute: boolean): number[] {
  const { heading, numbers = [] } = column;
  const ignored = [readAs('ignore', column)];
  if (means(heading, 'notAnnual'))
    throw statement.refusal(
      0,
      column,
      `${quote(heading)} is not annual. Multiply it by the square root of the periods in a year, and rename it.`,
      ignored,
    );
  const odd = numbers.findIndex(
    (value) => value < 0 || value > ABSURD_VOLATILITY * (means(heading, 'basisPoints') ? 100 : 1),
  );
  if (odd >= 0)
    throw statement.refusal(odd, column, `${numbers[odd]} cannot be a volatility. Correct it.`, ignored);
  const isPercent = means(heading, 'percent')
    ? numbers.some((value) => value > 1)
    : !areAbsolute && (median(numbers) ?? 0) > HIGH_VOLATILITY;
  const volatilities = hasSigns(statement, column) ? numbers : scaled(statement, column, isPercent);
  if (volatilities.some((value) => value > HIGH_VOLATILITY)) statement.tell('volatilities-as-written', {});
  return volatilities;
}
