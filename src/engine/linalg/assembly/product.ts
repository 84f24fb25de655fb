/**
 * C += factor·AB, where nearly all the time of the other kernels goes. A and B are copied into strips that are read
 * in order and stay in cache, and each pair of strips gives one tile of C, which is summed in registers.
 *
 * Goto and van de Geijn, "Anatomy of high-performance matrix multiplication", ACM TOMS 34(3), 2008.
 */
import { Block, Vector } from './arrays';
import { mark, release } from './memory';
import { plusProduct } from './vectors';

/** The side of a tile. Its 8 pairs of sums, and the 6 that feed them, just fit the registers of x86-64. */
const TILE = 4;
/** The longest strip: one of A stays in the first cache while all those of B pass by. */
const DEPTH = 256;
/** How many entries of B are packed at once, to stay in the second cache. */
const PACKED_ENTRIES = 32768;

export function addProduct(c: Block, factor: f64, a: Block, b: Block): void {
  accumulate(c, factor, a, b, false);
}

/** Half the work, for a symmetric result. Entries above the diagonal are left undefined. */
export function addLowerProduct(c: Block, factor: f64, a: Block, b: Block): void {
  accumulate(c, factor, a, b, true);
}

function accumulate(c: Block, factor: f64, a: Block, b: Block, isLower: bool): void {
  for (let start = 0; start < a.columns; start += DEPTH) {
    const beforeA = mark();
    const depth = min(DEPTH, a.columns - start);
    const width = (PACKED_ENTRIES / depth) & -TILE;
    const stripsOfA = pack(a.part(0, start, c.rows, depth), factor);
    for (let left = 0; left < c.columns; left += width) {
      const beforeB = mark();
      const columns = min(width, c.columns - left);
      const stripsOfB = pack(b.part(start, left, depth, columns).transposed(), 1);
      for (let top = isLower ? left : 0; top < c.rows; top += TILE) {
        const needed = isLower ? min(columns, top + TILE - left) : columns;
        const band = c.part(top, left, min(TILE, c.rows - top), needed);
        addBand(band, stripsOfA.from(top * depth), stripsOfB, depth);
      }
      release(beforeB);
    }
    release(beforeA);
  }
}

/** factor·source in strips of four rows, each stored column by column. Zeros fill up the last strip. */
function pack(source: Block, factor: f64): Vector {
  const depth = source.columns;
  const rowStep = source.rowStep;
  const columnStep = source.columnStep;
  const strips = Vector.allocate((source.rows + TILE) * depth);
  const factors = f64x2.splat(factor);
  for (let top = 0; top < source.rows; top += TILE) {
    const rows = source.rows - top;
    const end = strips.from((top + TILE) * depth);
    let to = strips.from(top * depth);
    let from = source.row(top);
    do {
      if (rows < TILE) {
        for (let i = 0; i < TILE; i++) to[i] = i < rows ? factor * from[i * rowStep] : 0;
      } else {
        to.setPair(0, f64x2.mul(factors, f64x2(from[0], from[rowStep])));
        to.setPair(2, f64x2.mul(factors, f64x2(from[2 * rowStep], from[3 * rowStep])));
      }
      from = from.from(columnStep);
      to = to.from(TILE);
    } while (to !== end);
  }
  return strips;
}

/** Up to four rows of C. A tile that juts out is summed aside. */
export function addBand(band: Block, stripOfA: Vector, stripsOfB: Vector, depth: i32): void {
  const aside = changetype<Vector>(memory.data(8 * TILE * TILE, 16));
  for (let left = 0; left < band.columns; left += TILE) {
    const columns = min(TILE, band.columns - left);
    const isWhole = band.rows === TILE && columns === TILE;
    if (!isWhole) for (let at = 0; at < TILE * TILE; at += 2) aside.setPair(at, f64x2.splat(0));
    const tile = isWhole ? band.data.from(left) : aside;
    addTile(tile, isWhole ? band.rowStep : TILE, stripOfA, stripsOfB.from(left * depth), depth);
    if (isWhole) continue;
    for (let i = 0; i < band.rows; i++) {
      for (let j = 0; j < columns; j++) band.row(i)[left + j] += aside[i * TILE + j];
    }
  }
}

function addTile(tile: Vector, rowStep: i32, stripOfA: Vector, stripOfB: Vector, depth: i32): void {
  let left0 = f64x2.splat(0),
    left1 = left0,
    left2 = left0,
    left3 = left0;
  let right0 = left0,
    right1 = left0,
    right2 = left0,
    right3 = left0;
  let a = changetype<usize>(stripOfA);
  let b = changetype<usize>(stripOfB);
  const end = changetype<usize>(stripOfA.from(TILE * depth));
  do {
    const left = v128.load(b);
    const right = v128.load(b, 16);
    let entry = v128.load64_splat(a);
    left0 = plusProduct(left0, entry, left);
    right0 = plusProduct(right0, entry, right);
    entry = v128.load64_splat(a, 8);
    left1 = plusProduct(left1, entry, left);
    right1 = plusProduct(right1, entry, right);
    entry = v128.load64_splat(a, 16);
    left2 = plusProduct(left2, entry, left);
    right2 = plusProduct(right2, entry, right);
    entry = v128.load64_splat(a, 24);
    left3 = plusProduct(left3, entry, left);
    right3 = plusProduct(right3, entry, right);
    a += 8 * TILE;
    b += 8 * TILE;
  } while (a !== end);
  addToRow(tile, left0, right0);
  addToRow(tile.from(rowStep), left1, right1);
  addToRow(tile.from(2 * rowStep), left2, right2);
  addToRow(tile.from(3 * rowStep), left3, right3);
}

function addToRow(row: Vector, left: v128, right: v128): void {
  row.setPair(0, f64x2.add(row.pair(0), left));
  row.setPair(2, f64x2.add(row.pair(2), right));
}
