/** Which column of a portfolio holds its sizes. Arithmetic has no language, so it goes before the headings. */
import { ascending, indices } from '../../../engine/linalg/vector.ts';
import { quote } from '../../../messages/phrases.ts';
import type { Grid } from '../../grid.ts';
import type { ReadOptions, Role } from '../../reading.ts';
import { spellingOf } from '../../values/date-spellings.ts';
import { bestNamed, means } from '../../values/headings.ts';
import { isValue, roughNumber } from '../../values/numbers.ts';
import type { Meaning } from '../../vocabulary.ts';
import { asRole, hasNumber, numericColumns, range, SEARCH_ROWS } from '../layout.ts';
import {
  headed,
  headingIn,
  labelColumns,
  SIZES,
  statedRoles,
  withRole,
  type Frame,
  type PortfolioColumns,
} from './columns.ts';

/** What a column of sizes may be headed, the best first. */
export const AMOUNTS: Meaning[] = [
  'weight',
  'marketValue',
  'amount',
  'exposure',
  'shareOfAccount',
  'position',
  'quantity',
  'faceValue',
];

/** The first that a heading means gives its role. */
const ROLE_OF: readonly (readonly [Role, ...Meaning[]])[] = [
  ['volatility', 'volatility'],
  ['rate', 'rateToBase', 'exchangeRate'],
  ['delta', 'delta'],
  ['multiplier', 'multiplier'],
  ['ignore', 'cost', 'ticker', 'identifier', 'date', 'rowNumber'],
  ['price', 'unitPrice'],
  ['ignore', 'otherFigure', 'notOwn'],
  ['weight', 'weight', 'shareOfAccount'],
  ['value', 'marketValue'],
  ['exposure', 'exposure'],
  ['faceValue', 'faceValue'],
  ['quantity', 'quantity'],
];

/** A header has its first numbers within this many rows, below titles of sections or a row of units. */
const FIRST_NUMBERS_WITHIN = 3;

/** Arithmetic is tried on this many rows, and in tables of up to this many columns of figures. */
const TRIED = { rows: 12, columns: 30 };

/** How far a value may be from its quantity times: the price beside it; the market's of that day; that of another day. */
const GAP = { rounding: 0.005, sameDay: 0.02, otherDay: 0.25 };

type Figures = (column: number) => number[];

interface Product {
  readonly value: number;
  readonly quantity: number;
  readonly price?: number;
  /** From the market's prices. */
  readonly gap: number;
}

/** What half of the rows keep within, as a log ratio. The others may be bonds, contracts, or in another currency. */
function gapOf(values: readonly number[], quantities: readonly number[], prices: readonly number[]): number {
  const gaps = values.flatMap(
    (value, at) => Math.abs(Math.log(Math.abs(value / quantities[at] / prices[at]))) + 1e-12 || [],
  );
  const filled = ascending(gaps.filter(Number.isFinite));
  return filled.length < values.filter(Boolean).length / 2
    ? Infinity
    : (filled.at(filled.length >> 1) ?? Infinity);
}

/** The columns that are a quantity times a price, the nearest to the market's prices first. Costs are such columns too. */
function productsAmong(
  open: readonly number[],
  roles: ReadonlyMap<number, Role>,
  figures: Figures,
  last: number[],
): Product[] {
  const mayBe = (...wanted: Role[]): number[] =>
    open.filter((column) => wanted.includes(roles.get(column) ?? wanted[0]));
  const isWhole = (column: number): number => Number(figures(column).every((each) => !(each % 1)));
  const isPrice = (column: number): boolean =>
    gapOf(
      figures(column),
      last.map(() => 1),
      last,
    ) < GAP.sameDay;
  const products = mayBe('value', 'exposure')
    .filter((value) => !isPrice(value))
    .flatMap((value) =>
      mayBe('quantity', 'faceValue').flatMap((quantity) => {
        if (quantity === value) return [];
        const gapAt = (prices: number[]): number => gapOf(figures(value), figures(quantity), prices);
        const price = mayBe('price').find(
          (each) => each !== value && each !== quantity && gapAt(figures(each)) < GAP.rounding,
        );
        const gap = gapAt(last);
        return price !== undefined || gap < GAP.otherDay ? [{ value, quantity, price, gap }] : [];
      }),
    );
  products.sort((a, b) => a.gap - b.gap || isWhole(b.quantity) - isWhole(a.quantity));
  return products.filter(({ value }, at) => products.findIndex((each) => each.value === value) === at);
}

function figuresIn({ grid, rows }: Frame, columns: readonly number[], { decimal }: ReadOptions): Figures {
  const hasComma = rows.some((row) =>
    columns.some((column) => /,(\d\d?|\d{4,})\D*$/.test(String(grid.cell(row, column)))),
  );
  const mark = decimal ?? (hasComma ? 'comma' : 'point');
  const read = new Map(
    columns.map((column) => [column, rows.map((row) => roughNumber(grid.cell(row, column), mark))]),
  );
  return (column) => read.get(column) ?? [];
}

/** With the columns that the user, the arithmetic or the headings give as sizes; perhaps none. */
export function settleColumns(
  frame: Frame,
  numeric: readonly number[],
  options: ReadOptions,
): PortfolioColumns {
  const { grid, rows } = frame;
  const headingOf = (column: number): string => headingIn(frame, column);
  const stated = statedRoles(frame, options);
  const asked = options.columns
    ?.among(numeric, headingOf)
    ?.filter((column) => !means(headingOf(column), 'ticker'));
  const roles = new Map<number, Role>();
  for (const column of numeric) {
    const heading = headingOf(column);
    const isBenchmark = means(heading, 'benchmark') && !means(heading, 'otherFigure', 'volatility');
    const role = isBenchmark
      ? 'benchmark'
      : ROLE_OF.find(([, ...meanings]) => means(heading, ...meanings))?.[0];
    const isPassedOver = asked && !asked.includes(column) && (role === 'volatility' || role === 'exposure');
    if (role && !isPassedOver && withRole(stated, role === 'ignore' ? 'close' : role).length === 0)
      roles.set(column, role);
  }
  for (const [column, role] of stated) roles.set(column, role);
  // An account may go by a number.
  const isLabel = (column: number): boolean =>
    ['ignore', 'asset', 'name', 'portfolio', 'group'].includes(roles.get(column) ?? '') ||
    (!roles.has(column) &&
      means(headingOf(column), 'desk', 'group') &&
      numeric.some((each) => means(headingOf(each), ...AMOUNTS)));
  const measured = numeric.filter((column) => !isLabel(column));
  const labels = labelColumns(frame, measured.length > 0 ? measured : numeric, options);
  for (const [column, role] of labels.roles) roles.set(column, role);

  const tried = rows.filter((row) => hasNumber(grid, row)).slice(0, TRIED.rows);
  const figures = figuresIn({ ...frame, rows: tried }, measured, options);
  // The "Amount" of a trade is what was paid then, not what it is worth now.
  const areTrades =
    withRole(roles, 'quantity').length > 0 &&
    withRole(roles, 'side').some((side) => rows.some((row) => means(grid.cell(row, side), 'trade')));
  if (areTrades)
    for (const column of measured)
      if (!stated.has(column) && means(headingOf(column), 'payment', 'unitPrice'))
        roles.set(column, 'ignore');
  const own = measured.filter((column) => SIZES.includes(roles.get(column) ?? 'value'));
  const live = own.filter((column) => rows.some((row) => roughNumber(grid.cell(row, column))));
  const open = measured.filter(
    (column) =>
      roles.get(column) === 'price' ||
      !(means(headingOf(column), 'percent') || grid.showsPercent(tried[0], column)),
  );
  const last = tried.map(
    (row) => options.market?.priceOf(labels.names.map((column) => String(grid.cell(row, column)))) ?? NaN,
  );
  const products = areTrades || open.length > TRIED.columns ? [] : productsAmong(open, roles, figures, last);
  const [product, next] = [products.at(0), products.at(1)];
  const isSure =
    product !== undefined &&
    (roles.get(product.price ?? -1) === 'price' ||
      (product.gap < GAP.sameDay ? !(next && next.gap < GAP.sameDay) : !next && !last.some(Boolean)));
  if (product)
    for (const role of ['quantity', 'price'] as const)
      if (isSure || !means(headingOf(product[role] ?? 0), ...AMOUNTS))
        if (product[role] !== undefined && !roles.has(product[role])) roles.set(product[role], role);

  const sized = (product || live.some((column) => means(headingOf(column), ...AMOUNTS)) ? live : own).filter(
    (column) => !(isSure && [product.quantity, product.price].includes(column)),
  );
  const weights = sized.filter((column) => means(headingOf(column), 'weight'));
  const worth = bestNamed(sized, headingOf, 'marketValue', 'amount', 'exposure');
  const converted = worth.filter(
    (column) => means(headingOf(column), 'inBase') || /\b[A-Z]{3}\b|\p{Sc}/u.test(headingOf(column)),
  );
  const values = converted.length === 1 ? converted : worth;
  const beside = [...values, ...withRole(roles, 'value')].slice(0, 1);
  const byHeading = [
    weights,
    values,
    isSure ? [product.value] : [],
    bestNamed(sized, headingOf, ...AMOUNTS),
  ].find((each) => each.length > 0);
  const byUser =
    asked?.filter((column) => roles.get(column) !== 'volatility') ??
    SIZES.map((role) =>
      role === 'exposure' && beside.length > 0 && !stated.has(beside[0]) && withRole(stated, role).length > 0
        ? beside
        : withRole(stated, role),
    ).find((each) => each.length > 0);
  const amounts = byUser ?? byHeading ?? (product ? [product.value] : []);
  for (const column of [...weights.slice(0, 1), ...amounts])
    if (column === product?.value && !roles.has(column)) roles.set(column, 'value');

  let rivals: number[] | undefined;
  if (
    !byUser &&
    !isSure &&
    weights.length + values.length === 0 &&
    product &&
    (!byHeading || product.price !== undefined)
  )
    rivals = [...products.map(({ value }) => value), product.quantity].filter(
      (column) => column !== amounts[0],
    );
  if (values.length > 0 && !roles.has(values[0])) roles.set(values[0], 'value');
  const volatilities = withRole(roles, 'volatility');
  const twins = !byUser && amounts !== weights && amounts.length > 1 ? amounts : volatilities;
  const cause = 'is the second column of its kind, and either could be meant.';
  const doubt =
    twins.length > 1
      ? grid.doubt(
          frame.header,
          twins[1],
          `${quote(headingOf(twins[1]))} ${cause}`,
          asRole(roles.get(twins[0]) ?? 'value', twins.map(headingOf)),
        )
      : undefined;
  return { ...frame, names: labels.names, amounts, roles, rivals, doubt };
}

/** The first row that can head a portfolio, with its columns of figures. `accept` says whether it does. */
export function findPortfolioColumns(
  grid: Grid,
  options: ReadOptions,
  accept: (columns: PortfolioColumns) => boolean,
): PortfolioColumns | undefined {
  for (const header of indices(Math.min(SEARCH_ROWS, grid.height - 1))) {
    const headings = grid.filledColumns(header);
    if (hasNumber(grid, header) || (headings.length < 2 && !hasNumber(grid, header + 1))) continue;
    const first = range(header + 1, header + 1 + FIRST_NUMBERS_WITHIN).find((row) => hasNumber(grid, row));
    // A title such as "Portfolio, Weights" may stand above the real header.
    const isBetter = (row: number): boolean =>
      grid.filledColumns(row).length > headings.length ||
      (headed(grid, row, ...AMOUNTS, 'volatility').length > 0 &&
        !headings.slice(1).every((column) => isValue(grid.cell(row, column))));
    if (first === undefined || range(header + 1, first).some(isBetter)) continue;
    const rows = range(header + 1, grid.height);
    const numeric = numericColumns(grid, rows.slice(0, SEARCH_ROWS)).filter(
      (column) => column > 0 || headings.length > 1,
    );
    const isTelling = (column: number): boolean =>
      means(grid.cell(header, column), ...AMOUNTS, 'volatility', 'benchmark');
    // A wide history has no labels to speak of, and is spared the rest.
    const hasLabels = grid
      .filledColumns(first)
      .some((column) => !isValue(grid.cell(first, column)) && !spellingOf(grid.cell(first, column)));
    if (!hasLabels && !numeric.some(isTelling) && !options.columns && !options.roleOf) continue;
    const columns = settleColumns({ grid, header, rows }, numeric, options);
    if (accept(columns)) return columns;
  }
  return undefined;
}
