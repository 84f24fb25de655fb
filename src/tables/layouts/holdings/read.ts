/** A portfolio's rows, column by column and as they are written. What they are worth is not asked here. */
import { largestMagnitude } from '../../../engine/linalg/vector.ts';
import { attempted, Refusal } from '../../../messages/message.ts';
import { columnsOf } from '../../preview.ts';
import type { Holdings, HoldingsColumn, Role, Tell } from '../../reading.ts';
import { means } from '../../values/headings.ts';
import { uniqueLabels } from '../../values/labels.ts';
import { isNumber, isValue, showsCurrency } from '../../values/numbers.ts';
import { LARGEST_SHARE, sumsTo100 } from '../../values/shares.ts';
import { asRole, noteOtherColumns, noteOtherRows, range } from '../layout.ts';
import type { Frame } from './frame.ts';
import { namesIn, numbersIn, settleRows } from './rows.ts';
import { SIZES } from './sizes.ts';
import { asidesOf, columnsOfTitles } from './titles.ts';

/** The roles of the columns whose every cell must be a number. Others only lend their numbers if they can. */
const NEEDED: (Role | undefined)[] = ['volatility', 'benchmark', 'multiplier', 'delta', 'exposure', 'rate'];

/** A heading's "$m", "EUR '000" or "in millions". */
const SCALE =
  /\b000s?\b|thousands|[mb]illions?\b|\b(mn|mm|mio|mln|bn|tsd|[tkm](eur|usd|gbp|chf|sek))\b|([$€£]|\(|\b(usd|eur|gbp|chf)) ?[km]\b/i;

/** What a column of sizes is. Undefined for small numbers of which nothing more is said: they are most likely weights. */
function sizeRole(frame: Frame, column: number): Role | undefined {
  const known = frame.roles[column];
  if (known && SIZES.includes(known) && frame.stated[column]) return known;
  if (
    frame.is(column, 'percent', 'basisPoints') ||
    frame.rows.some((row) => frame.grid.showsPercent(row, column))
  )
    return 'weight';
  const money = known === 'exposure' ? known : 'value';
  if ([frame.heading(column), ...frame.cells(column)].some(showsCurrency)) return money;
  if (known === 'value' || known === 'quantity' || known === 'faceValue') return known;
  if (frame.is(column, 'position') && frame.roles.includes('price')) return 'quantity';
  const values = numbersIn(frame, column).filter(Boolean);
  const mayBePercent =
    frame.is(column, 'weight') || (sumsTo100(values) && !frame.is(column, 'amount', 'exposure', 'position'));
  if (largestMagnitude(values) > LARGEST_SHARE * (mayBePercent ? 100 : 1)) return money;
  return frame.is(column, 'weight') ? 'weight' : undefined;
}

function refuseTwoLists(frame: Frame): void {
  const { grid, header, sizes } = frame;
  const second = range(sizes[0] + 1, sizes.at(-1) ?? 0).find(
    (column) =>
      frame.cells(column).some((cell) => !isValue(cell)) &&
      means(frame.heading(column), 'longsTitle', 'shortsTitle'),
  );
  const cause =
    'a second list of names begins. Put it below the first, and write short positions with a minus.';
  if (second !== undefined) throw grid.refusal(header, second, cause);
}

/** Beside a desk with large figures, a desk's small ones are money too. */
function settleUnit(frame: Frame): Role {
  const { grid, header, sizes } = frame;
  if (sizes.length > 1)
    uniqueLabels(
      grid,
      sizes.map((column) => [header, column]),
    );
  const each = sizes.map((column) => sizeRole(frame, column));
  const role = each.find(Boolean) ?? 'weight';
  const odd = sizes.find((_, at) => (each[at] ?? role) !== role);
  if (odd !== undefined) {
    const readings = sizes.flatMap((column, at) => asRole(each[at] ?? role, [frame.heading(column)]));
    throw grid.doubt(header, odd, 'this column is in another unit than the others.', readings);
  }
  for (const column of sizes) frame.roles[column] = role;
  return role;
}

function readColumn(frame: Frame, column: number): HoldingsColumn {
  const { grid, rows, options } = frame;
  const [role, cells, isSize] = [frame.roles[column], frame.cells(column), frame.sizes.includes(column)];
  const isNeeded = isSize || NEEDED.includes(role);
  const hasNumbers = isNeeded || (role !== 'ignore' && !frame.names.includes(column) && cells.some(isNumber));
  const numbers = hasNumbers ? attempted(() => numbersIn(frame, column)) : undefined;
  if (numbers instanceof Refusal && isNeeded) throw numbers;
  return {
    heading: frame.heading(column),
    place: grid.columnName(column),
    role,
    isStated: frame.stated[column] !== undefined || (isSize && options.columns !== undefined),
    isSize,
    isRival: frame.rivals.includes(column),
    cells,
    numbers: numbers instanceof Refusal ? undefined : numbers,
    percents: hasNumbers ? rows.map((row) => grid.showsPercent(row, column)) : [],
  };
}

export function readPortfolio(frame: Frame, tell: Tell): Holdings {
  refuseTwoLists(frame);
  settleRows(frame, tell);
  const { grid, header, rows, names, roles } = frame;
  const unit = settleUnit(frame);
  roles[names[0]] = 'asset';
  const read = frame.columns.map((column) => readColumn(frame, column));
  if (frame.is(names[0], 'group', 'desk') && !grid.isTransposed && !frame.stated[names[0]])
    tell('names-assumed', { heading: frame.heading(names[0]) });
  const asides = asidesOf(frame);
  const above = asides.filter(({ row, isTitle }) => isTitle && row < rows[0]).map(({ label }) => label);
  const scaled = [...frame.sizes.map(frame.heading), ...above].find((heading) => SCALE.test(heading));
  if (scaled && unit !== 'weight') tell('amounts-assumed/scaled', { heading: scaled });
  const isCounted =
    ['quantity', 'faceValue'].includes(unit) || frame.withRole('multiplier', 'delta').length > 0;
  const spare = frame.withRole(
    undefined,
    'ignore',
    'weight',
    'value',
    ...(isCounted ? [] : (['quantity', 'faceValue', 'price'] as const)),
  );
  const unused = new Set(spare.filter((column) => !read[column].isSize));
  noteOtherRows(grid, [header, ...rows], tell);
  noteOtherColumns(
    grid,
    header,
    grid.filledColumns(header).filter((column) => unused.has(column)),
    tell,
  );
  const labels = read.filter(({ isSize }) => !isSize);
  return {
    kind: 'portfolio',
    places: rows.map((row) => grid.rowName(row)),
    names: rows.map((row) => namesIn(frame, row)),
    read: [...read, ...columnsOfTitles(frame, asides, tell)],
    groups:
      frame.options.groupBy?.among(labels, ({ heading }) => heading)?.[0] ?? read[roles.indexOf('group')],
    columns: columnsOf(
      grid,
      header,
      rows,
      (column) => roles[column] && (unused.has(column) ? 'ignore' : roles[column]),
    ),
  };
}
