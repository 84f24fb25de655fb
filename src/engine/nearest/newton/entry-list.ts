/**
 * The entries of a symmetric matrix that carry a multiplier, as a vector. An entry off the diagonal stands for two,
 * so it is stored times √2: then the dot product of two vectors is that of their matrices.
 */
import { multiply } from '../../linalg/kernels.ts';
import { Matrix } from '../../linalg/matrix.ts';

/** Above this share of the matrix, a dense product beats visiting the entries one by one. */
const DENSE_SHARE = 1 / 40;

export class EntryList {
  readonly length: number;
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  private readonly size: number;
  private readonly isDense: boolean;

  /** The diagonal comes first, in order, and then the pairs that `includes` picks. */
  constructor(size: number, pairs: number, includes: (i: number, j: number) => boolean) {
    this.size = size;
    this.length = size + pairs;
    this.isDense = pairs > DENSE_SHARE * size * size;
    this.rows = new Int32Array(this.length);
    this.columns = new Int32Array(this.length);
    for (let i = 0, at = size; i < size; i++) {
      this.rows[i] = this.columns[i] = i;
      for (let j = 0; j < i && pairs > 0; j++) {
        if (!includes(i, j)) continue;
        this.rows[at] = i;
        this.columns[at++] = j;
      }
    }
  }

  scaleOf(at: number): number {
    return at < this.size ? 1 : Math.SQRT2;
  }

  /** Adds the matrix of `values` to `target`, in place. */
  addTo(target: Matrix, values: Float64Array): Matrix {
    for (let at = 0; at < this.length; at++) {
      const [i, j] = [this.rows[at], this.columns[at]];
      target.data[i * this.size + j] += values[at] / this.scaleOf(at);
    }
    return this.length > this.size ? target.mirrorLowerTriangle() : target;
  }

  /** The matrix of `values`, times `tall`. */
  times(values: Float64Array, tall: Matrix): Matrix {
    if (this.isDense) return multiply(this.addTo(new Matrix(this.size, this.size), values), tall);
    const { columns: width, data } = tall;
    const product = new Float64Array(data.length);
    for (let at = 0; at < this.length; at++) {
      const value = values[at] / this.scaleOf(at);
      const [i, j] = [this.rows[at] * width, this.columns[at] * width];
      for (let k = 0; k < width; k++) product[i + k] += value * data[j + k];
      if (i !== j) for (let k = 0; k < width; k++) product[j + k] += value * data[i + k];
    }
    return new Matrix(this.size, width, product);
  }

  /** The listed entries of ABᵀ + BAᵀ, without the factor √2. */
  readSymmetrized(a: Matrix, b: Matrix): Float64Array {
    const entries = new Float64Array(this.length);
    const dense = this.isDense ? multiply(a, b, 'ABt') : undefined;
    const width = a.columns;
    for (let at = 0; at < this.length; at++) {
      const [i, j] = [this.rows[at], this.columns[at]];
      if (dense) {
        entries[at] = dense.get(i, j) + dense.get(j, i);
        continue;
      }
      let total = 0;
      for (let k = 0, p = i * width, q = j * width; k < width; k++, p++, q++) {
        total += a.data[p] * b.data[q] + b.data[p] * a.data[q];
      }
      entries[at] = total;
    }
    return entries;
  }
}
