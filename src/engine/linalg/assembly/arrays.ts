/** Vectors and matrices as bare addresses: indexing one is a single load, with no check of its bounds. */
import { allocate } from './memory';

@unmanaged
export class Vector {
  [key: number]: f64;

  static allocate(length: i32): Vector {
    return changetype<Vector>(allocate(8 * u64(length)));
  }

  /** The entries from i on. */
  @inline from(i: i32): Vector {
    return changetype<Vector>(changetype<usize>(this) + (usize(i) << 3));
  }

  /** Entries i and i + 1, in one SIMD register. */
  @inline pair(i: i32): v128 {
    return v128.load(changetype<usize>(this.from(i)));
  }

  /** Entry i, in both lanes. */
  @inline twice(i: i32): v128 {
    return v128.load64_splat(changetype<usize>(this.from(i)));
  }

  @inline setPair(i: i32, pair: v128): void {
    v128.store(changetype<usize>(this.from(i)), pair);
  }

  @inline clear(length: i32): void {
    memory.fill(changetype<usize>(this), 0, usize(length) << 3);
  }

  @inline copy(source: Vector, length: i32): void {
    memory.copy(changetype<usize>(this), changetype<usize>(source), usize(length) << 3);
  }

  @inline @operator('[]') get(i: i32): f64 {
    return load<f64>(changetype<usize>(this.from(i)));
  }

  @inline @operator('[]=') set(i: i32, value: f64): void {
    store<f64>(changetype<usize>(this.from(i)), value);
  }
}

@unmanaged
export class Indices {
  [key: number]: i32;

  static allocate(length: i32): Indices {
    return changetype<Indices>(allocate(4 * u64(length)));
  }

  @inline @operator('[]') get(i: i32): i32 {
    return load<i32>(changetype<usize>(this) + (usize(i) << 2));
  }

  @inline @operator('[]=') set(i: i32, value: i32): void {
    store<i32>(changetype<usize>(this) + (usize(i) << 2), value);
  }
}

/** A view of a matrix: entry (i, j) is data[i·rowStep + j·columnStep]. Parts and transposes copy nothing. */
@unmanaged
export class Block {
  data!: Vector;
  rows!: i32;
  columns!: i32;
  rowStep!: i32;
  columnStep!: i32;

  static over(data: Vector, rows: i32, columns: i32, rowStep: i32 = columns, columnStep: i32 = 1): Block {
    const block = changetype<Block>(allocate(offsetof<Block>()));
    block.data = data;
    block.rows = rows;
    block.columns = columns;
    block.rowStep = rowStep;
    block.columnStep = columnStep;
    return block;
  }

  static allocate(rows: i32, columns: i32): Block {
    return Block.over(Vector.allocate(rows * columns), rows, columns);
  }

  part(top: i32, left: i32, rows: i32, columns: i32): Block {
    const corner = this.data.from(top * this.rowStep + left * this.columnStep);
    return Block.over(corner, rows, columns, this.rowStep, this.columnStep);
  }

  transposed(): Block {
    return Block.over(this.data, this.columns, this.rows, this.columnStep, this.rowStep);
  }

  /** Where row i starts. In a transposed view its entries are not contiguous. */
  @inline row(i: i32): Vector {
    return this.data.from(i * this.rowStep);
  }

  copy(source: Block): Block {
    const columns = this.columns;
    const step = this.columnStep;
    const sourceStep = source.columnStep;
    for (let i = 0; i < this.rows; i++) {
      const to = this.row(i);
      const from = source.row(i);
      for (let j = 0; j < columns; j++) to[j * step] = from[j * sourceStep];
    }
    return this;
  }

  clear(): Block {
    for (let i = 0; i < this.rows; i++) this.row(i).clear(this.columns);
    return this;
  }

  clearAboveDiagonal(): void {
    for (let i = 0; i < this.rows; i++)
      this.row(i)
        .from(i + 1)
        .clear(this.columns - i - 1);
  }
}

/** The indices that put `values` in ascending order. Insertion is enough beside the n³ of its callers. */
export function ascendingOrder(values: Vector, length: i32): Indices {
  const order = Indices.allocate(length);
  for (let i = 0; i < length; i++) {
    let place = i;
    for (; place > 0 && values[order[place - 1]] > values[i]; place--) order[place] = order[place - 1];
    order[place] = i;
  }
  return order;
}
