/**
 * The entries of a symmetric matrix that carry a multiplier, as a vector. An entry off the diagonal stands for two,
 * so it is stored times √2: then the dot product of two vectors is that of their matrices.
 */
import { PairSet } from '../correlation/pair-set.ts';
import { multiply } from '../linalg/kernels.ts';
import { Matrix } from '../linalg/matrix.ts';
import { dot } from '../linalg/vector.ts';

/** Above this share of a group's block, a dense product beats visiting the entries one by one. */
const DENSE_SHARE = 1 / 40;

/** Smaller groups are not worth a call to the back end. */
const SMALLEST_DENSE_GROUP = 4;

/** Some assets, and where the list has their pairs. */
export interface Patch {
  readonly assets: number[];
  /** For each pair: its place in the list, and its two cells in the assets' block. */
  readonly places: Int32Array;
  readonly cells: Int32Array;
  readonly mirrors: Int32Array;
  /** Kept, since a new block for each product would cost more than the product. */
  readonly scratch: Matrix;
}

/** The patch's block of the matrix of `values`, good until the next call. */
export function blockOf({ assets, places, cells, mirrors, scratch }: Patch, values: Float64Array): Matrix {
  const { data } = scratch;
  for (let at = 0; at < places.length; at++)
    data[cells[at]] = data[mirrors[at]] = Math.SQRT1_2 * values[places[at]];
  assets.forEach((i, a) => scratch.set(a, a, values[i]));
  return scratch;
}

/** For ascending `assets`. A run of them needs no copy. */
function rowsOf(tall: Matrix, assets: number[]): Matrix {
  const end = assets[0] + assets.length;
  return assets.at(-1) === end - 1
    ? tall.rowRange(assets[0], end)
    : Matrix.fromRows(assets.map((i) => tall.row(i)));
}

export class EntryList {
  readonly length: number;
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  private readonly size: number;
  /** The connected groups of pairs that go through products of their own blocks, and the pairs that do not. */
  private readonly dense: Patch[] = [];
  private readonly scattered: number[] = [];

  /** The diagonal comes first, in order, and then the pairs that `includes` picks. */
  constructor(size: number, pairs: number, includes: (i: number, j: number) => boolean) {
    this.size = size;
    this.length = size + pairs;
    this.rows = new Int32Array(this.length);
    this.columns = new Int32Array(this.length);
    for (let i = 0; i < size; i++) this.rows[i] = this.columns[i] = i;
    if (pairs === 0) return;

    const listed = PairSet.where(size, includes);
    let at = size;
    for (const group of listed.connectedGroups()) {
      const first = at;
      group.forEach((i, a) => {
        for (let b = 0; b < a; b++) {
          if (!listed.has(i, group[b])) continue;
          this.rows[at] = i;
          this.columns[at++] = group[b];
        }
      });
      if (group.length >= SMALLEST_DENSE_GROUP && at - first > DENSE_SHARE * group.length ** 2)
        this.dense.push(this.patchOf(group, first, at));
      else for (let place = first; place < at; place++) this.scattered.push(place);
    }
  }

  /** For ascending `assets`. */
  patchOf(assets: number[], from = this.size, to = this.length): Patch {
    const members = new Int32Array(this.size).fill(-1);
    assets.forEach((i, a) => (members[i] = a));
    const most = Math.min(to - from, (assets.length * (assets.length - 1)) / 2);
    const [places, cells, mirrors] = [0, 1, 2].map(() => new Int32Array(most));
    let count = 0;
    for (let at = from; at < to; at++) {
      const a = members[this.rows[at]];
      const b = members[this.columns[at]];
      if (a < 0 || b < 0) continue;
      places[count] = at;
      cells[count] = a * assets.length + b;
      mirrors[count++] = b * assets.length + a;
    }
    return {
      assets,
      places: places.subarray(0, count),
      cells,
      mirrors,
      scratch: new Matrix(assets.length, assets.length),
    };
  }

  scaleOf(at: number): number {
    return at < this.size ? 1 : Math.SQRT2;
  }

  /** Adds the matrix of `values` to `target`, in place. */
  addTo(target: Matrix, values: Float64Array): Matrix {
    const { rows, columns, size } = this;
    for (let at = 0; at < this.length; at++)
      target.data[rows[at] * size + columns[at]] += values[at] / this.scaleOf(at);
    return this.length > size ? target.mirrorLowerTriangle() : target;
  }

  /** The matrix of `values`, times `tall`. */
  times(values: Float64Array, tall: Matrix): Matrix {
    const { columns: width, data } = tall;
    const result = tall.scaleRows(values);
    const product = result.data;
    for (const patch of this.dense) {
      const part = multiply(blockOf(patch, values), rowsOf(tall, patch.assets));
      patch.assets.forEach((i, a) => result.row(i).set(part.row(a)));
    }
    for (const at of this.scattered) {
      const [value, i, j] = [Math.SQRT1_2 * values[at], this.rows[at] * width, this.columns[at] * width];
      for (let k = 0; k < width; k++) {
        product[i + k] += value * data[j + k];
        product[j + k] += value * data[i + k];
      }
    }
    return result;
  }

  /** The listed entries of ABᵀ + BAᵀ, without the factor √2. */
  readSymmetrized(a: Matrix, b: Matrix): Float64Array {
    const entries = new Float64Array(this.length);
    for (let i = 0; i < this.size; i++) entries[i] = 2 * dot(a.row(i), b.row(i));
    for (const { assets, places, cells, mirrors } of this.dense) {
      const { data } = multiply(rowsOf(a, assets), rowsOf(b, assets), 'ABt');
      for (let at = 0; at < places.length; at++) entries[places[at]] = data[cells[at]] + data[mirrors[at]];
    }
    for (const at of this.scattered) {
      const [i, j] = [this.rows[at], this.columns[at]];
      entries[at] = dot(a.row(i), b.row(j)) + dot(b.row(i), a.row(j));
    }
    return entries;
  }
}
