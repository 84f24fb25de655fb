/** Whether a history holds prices or returns, and its order in time. */
import { Matrix } from '../../engine/linalg/matrix.ts';
import { indices } from '../../engine/linalg/vector.ts';
import type { Grid } from '../grid.ts';
import { quote, UnreadableTable, type ReadOptions, type Table, type Warn } from '../reading.ts';
import { readNumbers, type Region } from '../values/numbers.ts';

/** A price typically moves by less than this share from one period to the next; a return does not. */
const PRICE_STEP = 0.25;

/** No asset typically returns this much in a period, even counted in percent. */
const PRICE_LEVEL = 10;

/** Research data sets write these for a missing value; neither can be a price or a return. */
const MISSING_CODES = [-99.99, -999];

export interface HistoryCells {
  readonly grid: Grid;
  readonly assets: number;
  readonly periods: number;
  readonly names?: string[];
  /** In the file's order. */
  readonly dates?: string[];
  readonly locate: (asset: number, period: number) => readonly [number, number] | undefined;
}

function median(values: Float64Array): number {
  return values.toSorted()[values.length >> 1];
}

function characterOf(series: Float64Array): 'price' | 'return' | 'unclear' {
  const values = series.filter((value) => !Number.isNaN(value));
  const steps = values.subarray(1).map((value, t) => Math.abs(value / values[t] - 1) || 0);
  const isMostlyPositive = values.filter((value) => value > 0).length >= 0.75 * values.length;
  if (isMostlyPositive && median(values) > PRICE_LEVEL) return 'price';
  if (values.some((value) => value < 0)) return 'return';
  return isMostlyPositive && median(steps) < PRICE_STEP ? 'price' : 'unclear';
}

/** Prices wander; growth factors such as 1.01 keep crossing 1. */
function areGrowthFactors({ rows, columns, data }: Matrix): boolean {
  const crossings = data.filter(
    (value, at) => at % columns > 0 && (value - 1) * (data[at - 1] - 1) < 0,
  ).length;
  return (
    columns >= 12 && crossings > 0.3 * rows * columns && data.every((value) => !(Math.abs(value - 1) > 0.5))
  );
}

function detectKind(
  { grid, names, assets, periods, locate }: HistoryCells,
  values: Matrix,
  warn: Warn,
): 'prices' | 'returns' {
  const characters = indices(assets).map((asset) => characterOf(values.row(asset)));
  const hasPercent = indices(assets).some((asset) =>
    grid.showsPercent(...(locate(asset, periods - 1) ?? [-1, -1])),
  );
  const returnAt = characters.indexOf('return');
  const priceAt = characters.findIndex(
    (character, asset) => character === 'price' && values.row(asset).some((value) => value > PRICE_LEVEL),
  );
  let doubt: string | undefined;
  if (returnAt >= 0 && priceAt >= 0) {
    const [price, change] = [priceAt, returnAt].map((asset) => quote(names?.[asset] ?? `asset ${asset + 1}`));
    doubt = `${price} looks like prices, but ${change} like returns. Keep one kind, or add`;
  } else if (areGrowthFactors(values)) {
    doubt = 'The values look like growth factors such as 1.01. Subtract 1 from them, or add';
  } else if (
    returnAt < 0 &&
    !hasPercent &&
    2 * characters.filter((character) => character === 'price').length <= assets
  ) {
    doubt = 'The values could be prices or returns. Add';
  }
  if (doubt) throw new UnreadableTable(`${doubt} the option kind=prices or kind=returns.`);
  const [kind, other] =
    returnAt >= 0 || hasPercent ? (['returns', 'prices'] as const) : (['prices', 'returns'] as const);
  warn('kind-assumed', `The values were read as ${kind}. If they are ${other}, add kind=${other}.`);
  return kind;
}

/** The periods oldest first, without rows that are repeated exactly. */
function chronology(
  { grid, dates, periods, assets, locate }: HistoryCells,
  values: Matrix,
  warn: Warn,
): number[] {
  if (!dates) {
    warn('no-dates', 'The table has no dates, so its rows were taken as oldest first.');
    return indices(periods);
  }
  const sorted = indices(periods).sort((a, b) => (dates[a] < dates[b] ? -1 : Number(dates[a] > dates[b])));
  if (sorted.some((period, at) => period !== at))
    warn('dates-sorted', 'The rows were put in order of date, oldest first.');
  const order = sorted.filter((period, at) => {
    if (at === 0 || dates[period] !== dates[sorted[at - 1]]) return true;
    const asset = indices(assets).find(
      (i) => !Object.is(values.get(i, period), values.get(i, sorted[at - 1])),
    );
    if (asset === undefined) return false;
    const [other] = locate(asset, sorted[at - 1]) ?? [0];
    const cause = `${dates[period]} is also in ${grid.rowName(other)}, with another value. Delete one of the two.`;
    throw grid.refusal(...(locate(asset, period) ?? [0, 0]), cause);
  });
  if (order.length < periods)
    warn('left-out', `Left out ${periods - order.length} rows that repeat another exactly.`);
  return order;
}

export function readHistory(cells: HistoryCells, options: ReadOptions, warn: Warn): Table {
  const { grid, assets, periods, names, dates, locate } = cells;
  const region: Region = {
    // Period by period, which is the order in memory, and finds the topmost fault first.
    count: assets * periods,
    locate: (index: number) => locate(index % assets, Math.floor(index / assets)),
    about: (index: number) => names?.[index % assets],
  };
  const numbers = readNumbers(grid, region, options.decimal).map((value) =>
    MISSING_CODES.includes(value) ? NaN : value,
  );
  const inFileOrder = new Matrix(periods, assets, numbers).transpose();
  const order = chronology(cells, inFileOrder, warn);
  const values = inFileOrder.select(indices(assets), order);
  const kind =
    options.kind === 'prices' || options.kind === 'returns' ? options.kind : detectKind(cells, values, warn);

  const impossible = kind === 'prices' ? inFileOrder.data.findIndex((price) => price <= 0) : -1;
  if (impossible >= 0) {
    const asset = Math.floor(impossible / periods);
    const cause = `a price of ${inFileOrder.data[impossible]} gives no return. Empty the cell if the price is missing, or delete the column if it holds no prices.`;
    throw grid.refusal(...(locate(asset, impossible % periods) ?? [0, 0]), cause, names?.[asset]);
  }
  if (
    kind === 'returns' &&
    (values.data.some((value) => value < -1) || median(values.row(0).map(Math.abs)) > PRICE_STEP)
  )
    warn(
      'returns-as-written',
      'The returns are large, and were taken as they are. If they are in percent, so is the risk.',
    );
  const gaps = values.data.reduce((count, value) => count + Number(Number.isNaN(value)), 0);
  if (gaps > 0) warn('gaps', `${gaps} of ${values.data.length} values are missing, and were kept as gaps.`);
  const field = kind === 'prices' ? 'assetsPrices' : 'assetsReturns';
  return {
    kind,
    market: { assetsNames: names, dates: dates && order.map((period) => dates[period]), [field]: values },
  };
}
