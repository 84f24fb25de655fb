import { addScaled, sum, zeros } from './vector.ts';

/** Side of the square tiles in which a matrix is transposed, so that both the read and the write stay in cache. */
const TILE = 32;

/** A dense matrix, stored row by row. Whoever builds one may fill it; once it is handed on, nobody changes it. */
export class Matrix {
  readonly rows: number;
  readonly columns: number;
  readonly data: Float64Array;

  constructor(rows: number, columns: number, data: Float64Array = zeros(rows * columns)) {
    this.rows = rows;
    this.columns = columns;
    this.data = data;
  }

  static fromRows(rows: readonly ArrayLike<number>[]): Matrix {
    const result = new Matrix(rows.length, rows[0]?.length ?? 0);
    rows.forEach((row, i) => result.data.set(row, i * result.columns));
    return result;
  }

  /** One below the other. */
  static stacked(parts: readonly Matrix[]): Matrix {
    const whole = new Matrix(sum(parts.map(({ rows }) => rows)), parts[0].columns);
    let start = 0;
    for (const { data } of parts) {
      whole.data.set(data, start);
      start += data.length;
    }
    return whole;
  }

  static build(rows: number, columns: number, entry: (i: number, j: number) => number): Matrix {
    const result = new Matrix(rows, columns);
    for (let i = 0, at = 0; i < rows; i++) for (let j = 0; j < columns; j++) result.data[at++] = entry(i, j);
    return result;
  }

  /** Asks `entry` for j ≤ i only, so the result is exactly symmetric. */
  static symmetric(size: number, entry: (i: number, j: number) => number): Matrix {
    const result = new Matrix(size, size);
    for (let i = 0; i < size; i++) for (let j = 0; j <= i; j++) result.data[i * size + j] = entry(i, j);
    return result.mirrorLowerTriangle();
  }

  static diagonal(values: ArrayLike<number>): Matrix {
    const result = new Matrix(values.length, values.length);
    for (let i = 0; i < values.length; i++) result.set(i, i, values[i]);
    return result;
  }

  static identity(size: number): Matrix {
    return Matrix.diagonal(zeros(size).fill(1));
  }

  get(i: number, j: number): number {
    return this.data[i * this.columns + j];
  }

  set(i: number, j: number, value: number): void {
    this.data[i * this.columns + j] = value;
  }

  /** Sets an entry and its mirror image. */
  setPair(i: number, j: number, value: number): void {
    this.set(i, j, value);
    this.set(j, i, value);
  }

  /** A view, not a copy. */
  row(i: number): Float64Array {
    return this.data.subarray(i * this.columns, (i + 1) * this.columns);
  }

  /** A view of the rows from `start` up to, but without, `end`. */
  rowRange(start: number, end: number): Matrix {
    return new Matrix(
      end - start,
      this.columns,
      this.data.subarray(start * this.columns, end * this.columns),
    );
  }

  select(rows: readonly number[], columns: readonly number[] = rows): Matrix {
    const result = new Matrix(rows.length, columns.length);
    let at = 0;
    for (const i of rows) {
      const offset = i * this.columns;
      for (let j = 0; j < columns.length; j++) result.data[at++] = this.data[offset + columns[j]];
    }
    return result;
  }

  clone(): Matrix {
    const result = new Matrix(this.rows, this.columns);
    result.data.set(this.data);
    return result;
  }

  map(entry: (value: number, i: number, j: number) => number): Matrix {
    const { rows, columns, data } = this;
    const result = new Matrix(rows, columns);
    for (let i = 0, at = 0; i < rows; i++) {
      for (let j = 0; j < columns; j++, at++) result.data[at] = entry(data[at], i, j);
    }
    return result;
  }

  transpose(): Matrix {
    const { rows, columns, data } = this;
    const result = new Matrix(columns, rows);
    for (let top = 0; top < rows; top += TILE) {
      const bottom = Math.min(top + TILE, rows);
      for (let j = 0; j < columns; j++)
        for (let i = top; i < bottom; i++) result.data[j * rows + i] = data[i * columns + j];
    }
    return result;
  }

  /** Entry by entry. Like `scaleRows`, it spares the solvers' inner loops the call for each entry that `map` makes. */
  squared(): Matrix {
    const result = this.clone();
    for (let at = 0; at < result.data.length; at++) result.data[at] *= result.data[at];
    return result;
  }

  scaleRows(factors: Float64Array): Matrix {
    const result = this.clone();
    for (let i = 0, at = 0; i < this.rows; i++)
      for (let j = 0; j < this.columns; j++) result.data[at++] *= factors[i];
    return result;
  }

  trace(): number {
    let total = 0;
    for (let i = 0; i < this.rows; i++) total += this.get(i, i);
    return total;
  }

  plusScaled(factor: number, other: Matrix): Matrix {
    return new Matrix(this.rows, this.columns, addScaled(this.data, factor, other.data));
  }

  /** This + amount·I. */
  shiftDiagonal(amount: number): Matrix {
    if (amount === 0) return this;
    const result = this.clone();
    for (let i = 0; i < this.rows; i++) result.data[i * (this.columns + 1)] += amount;
    return result;
  }

  /** The mean of this and its transpose. */
  symmetricPart(): Matrix {
    return Matrix.symmetric(this.rows, (i, j) => (this.get(i, j) + this.get(j, i)) / 2);
  }

  /** Copies the lower triangle over the upper one, in place. */
  mirrorLowerTriangle(): this {
    const { rows: size, data } = this;
    for (let top = 0; top < size; top += TILE) {
      const bottom = Math.min(top + TILE, size);
      for (let j = 0; j < bottom; j++) {
        for (let i = Math.max(top, j + 1); i < bottom; i++) data[j * size + i] = data[i * size + j];
      }
    }
    return this;
  }
}
