/**
 * S = QTQᵀ with T tridiagonal, by reflections H = I - vvᵀ with vᵀv = 2. From the last row up, each one clears a row
 * left of the subdiagonal, and its v is stored in that row. HSH = S - vwᵀ - wvᵀ, where w = Sv - ½(vᵀSv)v.
 *
 * Dongarra, Hammarling and Sorensen, "Block reduction of matrices to condensed forms for eigenvalue computations",
 * Journal of Computational and Applied Mathematics 27, 1989.
 */
import { Block, Vector } from './arrays';
import { multiplySymmetric, multiplyVector, subtractRows } from './matrix-vector';
import { mark, release } from './memory';
import { NEGLIGIBLE } from './precision';
import { addLowerProduct, addProduct } from './product';
import { addScaled, dot, scale } from './vectors';

/** How many reflections are gathered before they are applied as one product: to S, and to the eigenvectors. */
const REDUCTION_PANEL = 16;
const TRANSFORM_PANEL = 64;

/** Replaces x with the v that reflects it onto its last axis, or with 0 if it lies there. Returns that coordinate. */
function makeReflection(x: Vector, length: i32): f64 {
  const last = x[length - 1];
  const others = dot(x, x, length - 1);
  if (others < NEGLIGIBLE * NEGLIGIBLE) {
    x.clear(length);
    return last;
  }
  const image = -copysign(sqrt(others + last * last), last);
  x[length - 1] = last - image;
  scale(x, 1 / sqrt(image * (image - last)), length);
  return image;
}

/** Reads the lower triangle. `offDiagonal[i]` joins i and i + 1. */
export function reduce(s: Block, diagonal: Vector, offDiagonal: Vector): void {
  for (let size = s.rows; size > 0; size -= REDUCTION_PANEL) {
    const before = mark();
    reducePanel(s.part(0, 0, size, size), diagonal, offDiagonal);
    release(before);
  }
}

/** Clears the last rows. Until the end, the true matrix is S - XᵀY: X has the rows v, w, v, w, … and Y has w, v, w, v, … */
function reducePanel(s: Block, diagonal: Vector, offDiagonal: Vector): void {
  const rest = max(s.rows - REDUCTION_PANEL, 0);
  const x = Block.allocate(2 * REDUCTION_PANEL, s.rows);
  const y = Block.allocate(2 * REDUCTION_PANEL, s.rows);
  const weights = Vector.allocate(2 * REDUCTION_PANEL);
  let gathered = 0;
  for (let i = s.rows - 1; i >= rest; i--, gathered += 2) {
    const v = s.row(i);
    for (let k = 0; k < gathered; k++) weights[k] = x.row(k)[i];
    subtractRows(v, y.part(0, 0, gathered, i + 1), weights);
    diagonal[i] = v[i];
    if (i === 0) return;
    offDiagonal[i - 1] = makeReflection(v, i);

    const w = y.row(gathered);
    multiplySymmetric(w, s.part(0, 0, i, i), v);
    multiplyVector(weights, x.part(0, 0, gathered, i), v);
    subtractRows(w, y.part(0, 0, gathered, i), weights);
    addScaled(w, -dot(v, w, i) / 2, v, i);
    x.row(gathered).copy(v, i);
    x.row(gathered + 1).copy(w, i);
    y.row(gathered + 1).copy(v, i);
  }
  addLowerProduct(
    s.part(0, 0, rest, rest),
    -1,
    x.part(0, 0, gathered, rest).transposed(),
    y.part(0, 0, gathered, rest),
  );
}

/**
 * Turns eigenvectors of T, the rows of Z, into those of S: ZH₁H₂… Reflections whose vectors are the rows of V multiply
 * to I - VᵀU, where RU = V, and R is VVᵀ above the diagonal and 1 on it.
 *
 * Joffrain, Low, Quintana-Ortí, van de Geijn and Van Zee, "Accumulating Householder transformations, revisited",
 * ACM TOMS 32(2), 2006.
 */
export function transformBack(reduced: Block, z: Block): void {
  const n = z.rows;
  for (let first = 0; first < n; first += TRANSFORM_PANEL) {
    const before = mark();
    const count = min(TRANSFORM_PANEL, n - first);
    const length = first + count;
    const v = reduced.part(first, 0, count, length);
    for (let k = 0; k < count; k++)
      v.row(k)
        .from(first + k)
        .clear(count - k);

    const r = Block.allocate(count, count).clear();
    addProduct(r, 1, v, v.transposed());
    const u = Block.allocate(count, length);
    for (let k = count - 1; k >= 0; k--) {
      u.row(k).copy(v.row(k), length);
      subtractRows(u.row(k), u.part(k + 1, 0, count - k - 1, length), r.row(k).from(k + 1));
    }

    const reflected = z.part(0, 0, n, length);
    const along = Block.allocate(n, count).clear();
    addProduct(along, 1, reflected, v.transposed());
    addProduct(reflected, -1, along, u);
    release(before);
  }
}
