/** Knowing open, high, low and close by their numbers, under headings in any language or none. */
import { indices, sum } from '../../../engine/linalg/vector.ts';
import { quote } from '../../../messages/phrases.ts';
import { headingOf } from '../../preview.ts';
import type { ReadOptions, Tell } from '../../reading.ts';
import { roughNumber } from '../../values/numbers.ts';
import type { DatedFrame } from './frame.ts';
import { MOST_FIELDS } from './quotes.ts';

/** The latest rows are enough to tell. In fewer than the telling number, assets could keep such an order by chance. */
const ROWS = { least: 3, telling: 16, most: 40 };

/** Vendors' files have a few bars whose close lies outside their range. */
const FAULTY_BARS = 0.03;

/** From one bar to the next, the close moves by more than this share of the range; an asset between two others does not. */
const LEAST_WANDERING = 0.1;

/** An open lies nearer to the last close than this share of its distance from the last open; one asset to another does not. */
const OVERNIGHT_SHARE = 0.55;

/** An adjusted close is a multiple of the close that seldom changes by more than its rounding. */
const ADJUSTMENT_ROUNDING = 1e-3;

/** Among four columns: the high and the low, which vendors keep side by side, and the other two. */
const ORDERS = [0, 1, 2].flatMap((at) => {
  const inner = indices(4).filter((other) => other !== at && other !== at + 1);
  return [
    [at, at + 1, ...inner],
    [at + 1, at, ...inner],
  ];
});

function meanStep(from: readonly number[], to: readonly number[]): number {
  return sum(to.slice(1).map((value, t) => Math.abs(value - from[t]))) / (to.length - 1);
}

function areBars([high, low, ...inner]: number[][]): boolean {
  for (let t = 0, faults = 0; t < high.length; t++)
    if (
      inner.some((series) => series[t] > high[t] || series[t] < low[t]) &&
      ++faults > FAULTY_BARS * high.length
    )
      return false;
  const ranged = indices(high.length).filter((t) => high[t] > low[t]);
  if (ranged.length < ROWS.least) return false;
  const opensAtClose = (open: number[], close: number[]): boolean =>
    meanStep(close, open) < OVERNIGHT_SHARE * meanStep(open, open);
  if (opensAtClose(inner[0], inner[1]) || opensAtClose(inner[1], inner[0])) return true;
  const positions = inner.map((series) => ranged.map((t) => (series[t] - low[t]) / (high[t] - low[t])));
  return (
    ranged.length >= ROWS.telling &&
    positions.every((position) => meanStep(position, position) > LEAST_WANDERING)
  );
}

function isAdjusted(series: readonly number[], close: readonly number[]): boolean {
  const ratios = series.map((value, t) => value / close[t]);
  const steady = ratios.filter((ratio, t) => Math.abs(ratio / ratios[t - 1] - 1) < ADJUSTMENT_ROUNDING);
  return steady.length > series.length / 2;
}

/** Which of four columns holds the close, if they are bars. A bar opens near where the one before it closed. */
function closeAmong(four: number[][]): number | undefined {
  const complete = indices(four[0].length).filter((t) => four.every((series) => series[t] > 0));
  const bars = four.map((series) => complete.map((t) => series[t]));
  const [, , first, second] = ORDERS.find((order) => areBars(order.map((at) => bars[at]))) ?? [];
  if (first === undefined) return undefined;
  return meanStep(bars[first], bars[second]) < meanStep(bars[second], bars[first]) ? first : second;
}

/** The column of closes, if the columns are the fields of one quote. `rows` are oldest first. */
export function closeOfBars(
  { grid, headers }: DatedFrame,
  rows: readonly number[],
  columns: readonly number[],
  { decimal }: ReadOptions,
  tell: Tell,
): number | undefined {
  if (columns.length < 4) return undefined;
  const latest = rows.slice(-ROWS.most);
  const seriesOf = (column: number): number[] =>
    latest.map((row) => roughNumber(grid.cell(row, column), decimal));
  const closesOf = (series: number[][]): { start: number; at: number }[] =>
    indices(series.length - 3).flatMap((start) => {
      const at = closeAmong(series.slice(start, start + 4));
      return at === undefined ? [] : [{ start, at: start + at }];
    });
  // A table of quotes has its first bars near the left, so a wide table of closes is spared the rest.
  const left = columns.slice(0, 4 * MOST_FIELDS).map(seriesOf);
  const leftCloses = closesOf(left);
  if (leftCloses.length === 0) return undefined;
  const series = [...left, ...columns.slice(left.length).map(seriesOf)];
  const closes = series.length > left.length ? closesOf(series) : leftCloses;
  const [{ start, at }] = closes;
  const second = closes.find((other) => other.start >= start + 4);
  if (columns.length > MOST_FIELDS && latest.length < ROWS.telling) return undefined;
  if (second) {
    const headings = closes.map((close) => String(grid.cell(headers[0], columns[close.at])));
    const cause =
      'these seem to be the open, high, low and close of several assets. Say which columns are the closes.';
    throw grid.doubt(
      rows[0],
      columns[start],
      cause,
      headings.includes('') ? [] : [{ role: 'close', headings }],
    );
  }
  const adjusted = indices(columns.length).find(
    (other) => (other < start || other >= start + 4) && isAdjusted(series[other], series[at]),
  );
  const column = columns[adjusted ?? at];
  const heading = grid.cell(headers[0], column);
  const field = `${grid.columnName(column)}${heading && ` (${quote(heading)})`}`;
  tell('price-field/by-shape', { field, headings: columns.map((each) => headingOf(grid, headers[0], each)) });
  return column;
}
