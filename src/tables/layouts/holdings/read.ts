/** From the columns of a portfolio to their numbers, in the unit that each has: fractions, money or a count. */
import { median } from 'd3-array';
import { indices, largestMagnitude, sum } from '../../../engine/linalg/vector.ts';
import { attempted, Refusal } from '../../../messages/message.ts';
import { quote } from '../../../messages/phrases.ts';
import { columnsOf } from '../../preview.ts';
import {
  scaledDown,
  type Holdings,
  type HoldingsColumn,
  type ReadOptions,
  type Role,
  type Tell,
} from '../../reading.ts';
import { means } from '../../values/headings.ts';
import { uniqueLabels } from '../../values/labels.ts';
import { isNumber, showsCurrency } from '../../values/numbers.ts';
import { asRole, noteOtherColumns, noteOtherRows } from '../layout.ts';
import { headingIn, SIZES, statedRoles, withRole, type PortfolioColumns } from './columns.ts';
import { holdingRows, namesIn, numbersIn } from './rows.ts';

/** No fraction of a portfolio, however geared, is larger than this; nor is a percentage larger than 100 times this. */
const LARGEST_SHARE = 5;

/** Weights within this of 100 in all are percentages, with a little rounding or cash left out. */
const NEARLY_100 = 5;

/** An annual volatility above the first is probably in percent, and one above the second is something else. */
const [HIGH_VOLATILITY, ABSURD_VOLATILITY] = [3, 1000];

function sumsTo100(values: readonly number[], scale = 1): boolean {
  return [values, values.map(Math.abs)].some(
    (terms) => Math.abs(scale * sum(terms.filter(Boolean)) - 100) <= NEARLY_100,
  );
}

function largest(values: readonly number[]): number {
  return largestMagnitude(values.filter(Boolean));
}

/** What a column of sizes is, by the little that its heading says and by its numbers. */
function sizeRole(columns: PortfolioColumns, column: number, values: readonly number[]): Role {
  const { grid, rows, roles } = columns;
  const [heading, known] = [headingIn(columns, column), roles.get(column)];
  const money = known === 'exposure' ? known : 'value';
  if (means(heading, 'percent', 'basisPoints') || rows.some((row) => grid.showsPercent(row, column)))
    return 'weight';
  if (showsCurrency(heading) || rows.some((row) => showsCurrency(grid.cell(row, column)))) return money;
  if (known === 'value' || known === 'quantity' || known === 'faceValue') return known;
  if (means(heading, 'position') && withRole(roles, 'price').length > 0) return 'quantity';
  const mayBePercent =
    means(heading, 'weight') || (sumsTo100(values) && !means(heading, 'amount', 'exposure', 'position'));
  return largest(values) <= LARGEST_SHARE * (mayBePercent ? 100 : 1) ? 'weight' : money;
}

/** Weights or volatilities as fractions, where their signs, their heading or their sum shows another unit. */
function inFractions(
  columns: PortfolioColumns,
  column: number,
  values: number[],
  role: Role,
  allowsZero: boolean | undefined,
  tell: Tell,
): number[] {
  const { grid, rows, roles } = columns;
  const heading = headingIn(columns, column);
  if (rows.some((row) => grid.showsPercent(row, column))) {
    const odd = rows.find((row, at) => !grid.showsPercent(row, column) && Math.abs(values[at]) >= 1);
    if (odd === undefined) return values;
    throw grid.refusal(
      odd,
      column,
      `${quote(grid.cell(odd, column))} has no % sign, unlike others in its column. Write all in one way.`,
    );
  }
  const desks = new Set(rows.map((row) => grid.cell(row, withRole(roles, 'portfolio').at(0) ?? -1))).size;
  const [areWeights, saysPercent] = [role !== 'volatility', means(heading, 'percent')];
  const isPercent =
    (!areWeights && (median(values) ?? 0) > HIGH_VOLATILITY && !allowsZero) ||
    (areWeights && (sumsTo100(values) || sumsTo100(values, 1 / desks))) ||
    (saysPercent && (largest(values) > 1 || (areWeights && sum(values.filter(Boolean)) > LARGEST_SHARE)));
  const divisor = means(heading, 'basisPoints') ? 1e4 : isPercent ? 100 : 1;
  if (divisor > 1) tell('percent-assumed/holdings', { heading, divisor });
  const fractions = divisor > 1 ? values.map((value) => scaledDown(value, divisor)) : values;
  const areLarge = Math.max(largest(fractions), sum(fractions.filter(Boolean)) / desks) > LARGEST_SHARE;
  if (role === 'weight' && (areLarge || (saysPercent && divisor === 1 && !sumsTo100(values, 100 / desks))))
    tell('weights-as-written', { heading, areLarge });
  return fractions;
}

function checkVolatilities(columns: PortfolioColumns, column: number, values: number[], tell: Tell): void {
  const { grid, header, rows } = columns;
  const heading = headingIn(columns, column);
  const odd = values.findIndex((value) => value < 0 || value > ABSURD_VOLATILITY);
  const ignored = asRole('ignore', [heading]);
  if (means(heading, 'notAnnual'))
    throw grid.doubt(
      header,
      column,
      `${quote(heading)} is not annual. Multiply it by the square root of the periods in a year, and rename it.`,
      ignored,
    );
  if (odd >= 0)
    throw grid.doubt(rows[odd], column, `${values[odd]} cannot be a volatility. Correct it.`, ignored);
  if (largest(values) > HIGH_VOLATILITY) tell('volatilities-as-written', {});
}

/** Beside a desk with large figures, a desk's small ones are money too. */
function sizeRoleOf(columns: PortfolioColumns, written: readonly number[][]): Role {
  const { grid, header, rows, amounts } = columns;
  const each = amounts.map((column, at) => sizeRole(columns, column, written[at]));
  const role = each.find((own) => own !== 'weight') ?? 'weight';
  const odd = amounts.find(
    (column, at) =>
      each[at] !== role &&
      (each[at] !== 'weight' ||
        grid.showsPercent(rows[0], column) ||
        means(grid.cell(header, column), 'weight', 'percent')),
  );
  if (odd === undefined) return role;
  throw grid.doubt(
    header,
    odd,
    'this column is in another unit than the others.',
    amounts.flatMap((column, at) => asRole(each[at], [headingIn(columns, column)])),
  );
}

/** The rows that are holdings, column by column. What they are worth is not asked here. */
export function readPortfolio(found: PortfolioColumns, options: ReadOptions, tell: Tell): Holdings {
  if (found.doubt) throw found.doubt;
  const columns = { ...found, rows: holdingRows(found, options, tell) };
  const { grid, header, rows, names, amounts, rivals } = columns;
  if (amounts.length > 1)
    uniqueLabels(
      grid,
      amounts.map((column) => [header, column]),
    );
  const stated = statedRoles(columns, options);
  const written = amounts.map((column) => numbersIn(columns, column, options));
  const size =
    [stated.get(amounts[0])].find((role) => role && SIZES.includes(role)) ?? sizeRoleOf(columns, written);
  const read = indices(grid.width).map((column): HoldingsColumn => {
    const at = amounts.indexOf(column);
    const role =
      at >= 0
        ? size
        : names.includes(column)
          ? column === names[0]
            ? 'asset'
            : 'name'
          : columns.roles.get(column);
    const cells = rows.map((row) => grid.cell(row, column));
    const isNeeded = at >= 0 || role === 'volatility' || role === 'benchmark';
    const isOfFigures = isNeeded || (!names.includes(column) && cells.some(isNumber));
    let numbers =
      at >= 0 ? written[at] : isOfFigures ? attempted(() => numbersIn(columns, column, options)) : undefined;
    if (numbers instanceof Refusal && (isNeeded || role === 'multiplier' || role === 'delta')) throw numbers;
    if (numbers instanceof Refusal) numbers = undefined;
    if (numbers && isNeeded && (at < 0 || size === 'weight'))
      numbers = inFractions(columns, column, numbers, role ?? size, options.allowsZero?.(), tell);
    if (numbers && role === 'volatility') checkVolatilities(columns, column, numbers, tell);
    const isAsked = stated.has(column) || (at >= 0 && options.columns !== undefined);
    const percents = role === 'price' ? rows.map((row) => grid.showsPercent(row, column)) : undefined;
    return {
      heading: headingIn(columns, column),
      role,
      isStated: isAsked,
      isSize: at >= 0,
      isRival: rivals?.includes(column) ?? false,
      place: grid.columnName(column),
      cells,
      numbers,
      percents,
    };
  });
  const heading = String(grid.cell(header, names[0]));
  if (means(heading, 'group', 'desk') && !grid.isTransposed && !stated.has(names[0]))
    tell('names-assumed', { heading });
  noteOtherRows(grid, [header, ...rows], tell);
  const isFactored =
    size === 'quantity' || size === 'faceValue' || withRole(columns.roles, 'multiplier', 'delta').length > 0;
  const spare: (Role | undefined)[] = [
    undefined,
    'ignore',
    'weight',
    'value',
    ...(isFactored ? [] : (['quantity', 'faceValue', 'price'] as const)),
  ];
  const unused = indices(grid.width).filter(
    (column) => !read[column].isSize && spare.includes(read[column].role),
  );
  noteOtherColumns(
    grid,
    header,
    unused.filter((column) => grid.cell(header, column) !== ''),
    tell,
  );
  const groupBy = options.groupBy?.among(
    read.filter(({ isSize }) => !isSize),
    (each) => each.heading,
  )?.[0];
  return {
    kind: 'portfolio',
    places: rows.map((row) => grid.rowName(row)),
    names: rows.map((row) => namesIn(columns, row)),
    read,
    groups: groupBy ?? read.find(({ role }) => role === 'group'),
    columns: columnsOf(
      grid,
      header,
      rows,
      (column) => read[column].role && (unused.includes(column) ? 'ignore' : read[column].role),
    ),
  };
}
