/**
 * Products of a matrix and a vector. Four rows share each load of the vectors. The hot loops test at their end,
 * because V8 moves what is constant out of a loop only if its body is sure to run.
 */
import { Block, Vector } from './arrays';
import { addScaled, dot, plusProduct, sumOfLanes } from './vectors';

/** y = Ax. */
export function multiplyVector(y: Vector, a: Block, x: Vector): void {
  for (let i = 0; i < a.rows; i++) y[i] = dot(a.row(i), x, a.columns);
}

/** y -= Aᵀx. */
export function subtractRows(y: Vector, a: Block, x: Vector): void {
  let i = 0;
  if (a.columns >= 2) for (; i + 4 <= a.rows; i += 4) subtractFourRows(y, a, x, i);
  for (; i < a.rows; i++) addScaled(y, -x[i], a.row(i), a.columns);
}

function subtractFourRows(y: Vector, a: Block, x: Vector, top: i32): void {
  const length = a.columns;
  const row0 = a.row(top);
  const row1 = a.row(top + 1);
  const row2 = a.row(top + 2);
  const row3 = a.row(top + 3);
  const x0 = x.twice(top);
  const x1 = x.twice(top + 1);
  const x2 = x.twice(top + 2);
  const x3 = x.twice(top + 3);
  let j = 0;
  do {
    const upper = plusProduct(f64x2.mul(x0, row0.pair(j)), x1, row1.pair(j));
    const lower = plusProduct(f64x2.mul(x2, row2.pair(j)), x3, row3.pair(j));
    y.setPair(j, f64x2.sub(y.pair(j), f64x2.add(upper, lower)));
    j += 2;
  } while (j + 2 <= length);
  if (j < length) for (let i = top; i < top + 4; i++) y[j] -= x[i] * a.row(i)[j];
}

/** y = Sx, from the lower triangle of S. Each entry is read once, and serves both its row and its column. */
export function multiplySymmetric(y: Vector, s: Block, x: Vector): void {
  for (let top = 0; top < s.rows; top += 4) {
    const bottom = min(top + 4, s.rows);
    const done = bottom - top === 4 ? top : 0;
    if (done > 0) multiplyFourRows(y, s, x, top);
    for (let i = top; i < bottom; i++) {
      const row = s.row(i);
      let sum = (done > 0 ? y[i] : 0) + row[i] * x[i];
      for (let j = done; j < i; j++) {
        sum += row[j] * x[j];
        y[j] += row[j] * x[i];
      }
      y[i] = sum;
    }
  }
}

/** The part of four rows that is left of column `top`: it starts their entries of y, and adds to the earlier ones. */
function multiplyFourRows(y: Vector, s: Block, x: Vector, top: i32): void {
  const row0 = s.row(top);
  const row1 = s.row(top + 1);
  const row2 = s.row(top + 2);
  const row3 = s.row(top + 3);
  const x0 = x.twice(top);
  const x1 = x.twice(top + 1);
  const x2 = x.twice(top + 2);
  const x3 = x.twice(top + 3);
  let sum0 = f64x2.splat(0);
  let sum1 = sum0;
  let sum2 = sum0;
  let sum3 = sum0;
  let j = 0;
  do {
    const xs = x.pair(j);
    const s0 = row0.pair(j);
    const s1 = row1.pair(j);
    const s2 = row2.pair(j);
    const s3 = row3.pair(j);
    sum0 = plusProduct(sum0, s0, xs);
    sum1 = plusProduct(sum1, s1, xs);
    sum2 = plusProduct(sum2, s2, xs);
    sum3 = plusProduct(sum3, s3, xs);
    const upper = plusProduct(f64x2.mul(s0, x0), s1, x1);
    const lower = plusProduct(f64x2.mul(s2, x2), s3, x3);
    y.setPair(j, f64x2.add(y.pair(j), f64x2.add(upper, lower)));
    j += 2;
  } while (j < top);
  y[top] = sumOfLanes(sum0);
  y[top + 1] = sumOfLanes(sum1);
  y[top + 2] = sumOfLanes(sum2);
  y[top + 3] = sumOfLanes(sum3);
}
