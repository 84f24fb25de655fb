/**
 * Cholesky's S = LLᵀ, and solves with L. Both halve the triangle, which turns most of their work into products.
 *
 * Gustavson, "Recursion leads to automatic variable blocking for dense linear-algebra algorithms",
 * IBM Journal of Research and Development 41(6), 1997.
 */
import { Block, Vector } from './arrays';
import { subtractRows } from './matrix-vector';
import { mark, release } from './memory';
import { addLowerProduct, addProduct } from './product';
import { addScaled, divide, dot } from './vectors';

/** Triangles this small are not halved again. */
const SMALL_FACTOR = 16;
const SMALL_SOLVE = 32;
/** For fewer right sides, packing L for a product costs more than it saves. */
const FEW_ROWS = 4;

/** About half, in whole tiles of a product. */
function halve(size: i32): i32 {
  return (size / 2 + 3) & ~3;
}

/** Solves Lx = b in place, with the leading `size` rows of L. */
function substituteForward(lower: Block, x: Vector, size: i32): void {
  for (let i = 0; i < size; i++) x[i] = (x[i] - dot(lower.row(i), x, i)) / lower.row(i)[i];
}

/** Solves Lᵀx = b in place. */
function substituteBackward(lower: Block, x: Vector): void {
  for (let i = lower.rows - 1; i >= 0; i--) {
    x[i] /= lower.row(i)[i];
    addScaled(x, -x[i], lower.row(i), i);
  }
}

/** The same substitutions on many right sides at once, which are the columns of a copy. */
function substituteTogether(lower: Block, rows: Block, isTransposed: bool): void {
  const before = mark();
  const n = lower.rows;
  const count = rows.rows;
  const x = Block.allocate(n, count).copy(rows.transposed());
  const triangle = isTransposed ? Block.allocate(n, n).copy(lower.transposed()) : lower;
  for (let known = 0; known < n; known++) {
    const i = isTransposed ? n - 1 - known : known;
    const firstKnown = isTransposed ? i + 1 : 0;
    subtractRows(x.row(i), x.part(firstKnown, 0, known, count), triangle.row(i).from(firstKnown));
    divide(x.row(i), triangle.row(i)[i], count);
  }
  rows.copy(x.transposed());
  release(before);
}

/** Replaces each row b of `rows` with the solution of Lx = b, or of Lᵀx = b. */
export function solve(lower: Block, rows: Block, isTransposed: bool): void {
  if (rows.rows < FEW_ROWS) {
    for (let i = 0; i < rows.rows; i++) {
      if (isTransposed) substituteBackward(lower, rows.row(i));
      else substituteForward(lower, rows.row(i), lower.rows);
    }
  } else if (lower.rows <= SMALL_SOLVE) {
    substituteTogether(lower, rows, isTransposed);
  } else {
    solveByHalves(lower, rows, isTransposed);
  }
}

function solveByHalves(lower: Block, rows: Block, isTransposed: bool): void {
  const n = lower.rows;
  const before = mark();
  const half = halve(n);
  const l11 = lower.part(0, 0, half, half);
  const l21 = lower.part(half, 0, n - half, half);
  const l22 = lower.part(half, half, n - half, n - half);
  const x1 = rows.part(0, 0, rows.rows, half);
  const x2 = rows.part(0, half, rows.rows, n - half);
  if (isTransposed) {
    solve(l22, x2, true);
    addProduct(x1, -1, x2, l21);
    solve(l11, x1, true);
  } else {
    solve(l11, x1, false);
    addProduct(x2, -1, x1, l21.transposed());
    solve(l22, x2, false);
  }
  release(before);
}

/** Replaces the lower triangle of S with L. False if S is not positive definite. */
export function factorise(s: Block): bool {
  const n = s.rows;
  if (n <= SMALL_FACTOR) {
    for (let i = 0; i < n; i++) {
      const row = s.row(i);
      substituteForward(s, row, i);
      const pivot = row[i] - dot(row, row, i);
      if (!(pivot > 0)) return false;
      row[i] = sqrt(pivot);
    }
    return true;
  }
  const half = halve(n);
  const s11 = s.part(0, 0, half, half);
  const s21 = s.part(half, 0, n - half, half);
  const s22 = s.part(half, half, n - half, n - half);
  if (!factorise(s11)) return false;
  solve(s11, s21, false);
  addLowerProduct(s22, -1, s21, s21.transposed());
  return factorise(s22);
}
