/** A heatmap's cells. They are drawn as one picture, which is as quick and nearly as small for 500 assets as for 5. */
import { encode } from 'fast-png';
import { PALETTE, shadeOf } from './colours.ts';

/** Assets count from 0. */
export type ValueAt = (row: number, column: number) => number;

export interface Cells {
  readonly side: number;
  /** Row by row. */
  readonly values: Float64Array;
}

/** Some PDF viewers blur a picture as they enlarge it, so a few cells get many pixels each. */
const SHARP_PIXELS = 300;

const REACHES = [0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.75, 1, 1.5];

/** With more than `most` assets, a cell is the mean of a block of neighbours. */
export function cellsOf(valueAt: ValueAt, order: readonly number[], most: number): Cells {
  const side = Math.min(order.length, most);
  const places = order.map((_, at) => Math.floor((at * side) / order.length));
  const sizes = new Float64Array(side);
  for (const place of places) sizes[place]++;
  const values = new Float64Array(side * side);
  places.forEach((row, i) =>
    places.forEach((column, j) => {
      values[row * side + column] += valueAt(order[i], order[j]) / (sizes[row] * sizes[column]);
    }),
  );
  return { side, values };
}

export function largestOf({ values }: Cells): number {
  return values.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
}

/** A round end for a scale of changes. It never magnifies mere rounding. */
export function reachFor(largest: number): number {
  return REACHES.find((reach) => largest <= 1.001 * reach) ?? 2;
}

/** A PNG, as a URL. */
export function pictureOf({ side, values }: Cells, reach: number): string {
  const zoom = Math.max(1, Math.floor(SHARP_PIXELS / side));
  const width = side * zoom;
  const data = new Uint8Array(width * width);
  for (let y = 0; y < width; y++)
    for (let x = 0; x < width; x++)
      data[y * width + x] = shadeOf(values[Math.floor(y / zoom) * side + Math.floor(x / zoom)] / reach);
  const bytes = encode({ width, height: width, data, channels: 1, palette: PALETTE });
  return `data:image/png;base64,${btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''))}`;
}
