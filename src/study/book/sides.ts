/** Which rows of a statement are short, where a minus does not say so. */
import { quote } from '../../messages/phrases.ts';
import type { Holdings, HoldingsColumn } from '../../tables/reading.ts';
import { means, sidesAmong } from '../../tables/values/headings.ts';
import { isMissing } from '../../tables/values/numbers.ts';
import { readAs, type Statement } from './statement.ts';

/** A net or a gross column may differ from its sides by this share, for their rounding. */
const SIDES_ROUNDING = 0.02;

const YES = /^(y|yes|true|x|1)$/i;
const NO = /^(n|no|false|0)$/i;

/** With one column for each amount that has one for either side, and perhaps for their net or their gross. */
export function withSidesNetted<Table extends Holdings>(table: Table): Table {
  let { read } = table;
  for (const pair of sidesAmong(read.map(({ heading }) => heading))) {
    const [long, short] = [table.read[pair.long], table.read[pair.short]];
    if (!long.numbers || !long.role || long.role !== short.role || long.isSize !== short.isSize) continue;
    const [net, gross] = [-1, 1].map((sign) =>
      table.places.map((_, row) => (long.numbers?.[row] || 0) + sign * Math.abs(short.numbers?.[row] || 0)),
    );
    const isSum = ({ isSize, numbers = [] }: HoldingsColumn): boolean =>
      isSize &&
      long.isSize &&
      [net, gross].some((sums) =>
        sums.every((each, row) => Math.abs((numbers[row] || 0) - each) <= SIDES_ROUNDING * gross[row]),
      );
    const netted = {
      ...long,
      numbers: net,
      isRival: false,
      less: { heading: short.heading, subject: pair.rest },
    };
    read = read.flatMap((each) => (each === long ? [netted] : each === short || isSum(each) ? [] : [each]));
  }
  return { ...table, read };
}

/** Undefined if the cell tells neither side. */
function isShortIn({ heading, cells }: HoldingsColumn, row: number): boolean | undefined {
  const cell = String(cells[row]);
  if (means(heading, 'shortFlag') && (YES.test(cell) || NO.test(cell))) return YES.test(cell);
  if (means(cell, 'short') || cell === '-1') return true;
  return means(cell, 'long') || /^\+?1$/.test(cell) ? false : undefined;
}

/** A book without a negative amount may still have shorts, if a desk, a class or a flag says so. */
function doubtAllLong(statement: Statement): void {
  const { read, areShort } = statement.table;
  const isSigned = ({ role, isSize, numbers }: HoldingsColumn): boolean =>
    (isSize || role === 'quantity') && !!numbers?.some((each) => each < 0);
  if (areShort.includes(true) || read.some(isSigned)) return;
  const tellsSides = (column: HoldingsColumn): boolean => {
    const { heading, cells } = column;
    if (!means(heading, 'shortFlag') && !cells.some((cell) => /^(short|-1)$/i.test(`${cell}`))) return false;
    const sides = cells.map((cell, row) => (cell === '' ? false : isShortIn(column, row)));
    return sides.includes(true) && !sides.includes(undefined) && !means(heading, 'term');
  };
  const column = read.find(
    (each) => !each.isStated && (each.isSize ? means(each.heading, 'shortsTitle') : tellsSides(each)),
  );
  if (!column) return;
  const readings = [
    ...(column.isSize ? [] : [readAs('side', column)]),
    readAs(column.role ?? 'ignore', ...(column.isSize ? read.filter(({ isSize }) => isSize) : [column])),
  ];
  statement.tell('amounts-assumed/unsigned', { heading: column.heading, readings });
}

export function shortsIn(statement: Statement, { numbers = [] }: HoldingsColumn): boolean[] {
  const column = statement.column('side');
  if (!column) {
    doubtAllLong(statement);
    return statement.table.areShort;
  }
  const mayBeOther = !means(column.heading, 'side') && !column.isStated;
  const readings = [readAs('ignore', column)];
  if (mayBeOther) statement.tell('sides-assumed', { heading: column.heading, readings });
  return column.cells.map((side, row) => {
    const isShort = isShortIn(column, row);
    if (isShort) return true;
    if (isShort === false ? !(numbers[row] < 0) : isMissing(side) || mayBeOther) return false;
    const cause = `${quote(side)} is not Short, nor Long beside a positive amount. Correct it.`;
    throw statement.refusal(row, column, cause, readings);
  });
}
