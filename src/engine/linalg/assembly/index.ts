/**
 * What the WebAssembly module exports to ../simd.ts. This folder is AssemblyScript: TypeScript's syntax with machine
 * types, compiled by `npm run kernels`. Matrices are stored row by row, and results overwrite an argument.
 */
import { Block, Vector } from './arrays';
import { decompose } from './eigen';
import { addLowerProduct, addProduct } from './product';
import { factorise, solve } from './triangular';

export { releaseAll } from './memory';

// Only so that it is not inlined. V8 optimises a function between calls, so a first large product would run slowly.
export { addBand } from './product';

export function reserve(length: i32): Vector {
  return Vector.allocate(length);
}

/** A matrix of this shape, which may be stored as its transpose. */
function operand(data: Vector, rows: i32, columns: i32, isTransposed: bool): Block {
  return isTransposed ? Block.over(data, columns, rows).transposed() : Block.over(data, rows, columns);
}

export function multiply(
  result: Vector,
  a: Vector,
  b: Vector,
  rows: i32,
  inner: i32,
  columns: i32,
  transposesA: bool,
  transposesB: bool,
): void {
  const left = operand(a, rows, inner, transposesA);
  addProduct(Block.over(result, rows, columns).clear(), 1, left, operand(b, inner, columns, transposesB));
}

/** The lower triangle only. */
export function gram(result: Vector, a: Vector, size: i32, inner: i32, transposesFirst: bool): void {
  const left = operand(a, size, inner, transposesFirst);
  addLowerProduct(Block.over(result, size, size).clear(), 1, left, left.transposed());
}

export function cholesky(symmetric: Vector, n: i32, ridge: f64): bool {
  const s = Block.over(symmetric, n, n);
  for (let i = 0; i < n; i++) s.row(i)[i] += ridge;
  if (!factorise(s)) return false;
  s.clearAboveDiagonal();
  return true;
}

export function solveTriangular(lower: Vector, n: i32, rows: Vector, count: i32, isTransposed: bool): void {
  solve(Block.over(lower, n, n), Block.over(rows, count, n), isTransposed);
}

export function eigen(symmetric: Vector, n: i32, values: Vector, wantsVectors: bool): void {
  decompose(Block.over(symmetric, n, n), values, wantsVectors);
}
