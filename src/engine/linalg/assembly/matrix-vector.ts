/** Products of a matrix and a vector. They wait on memory, so four rows share each load of the vectors. */
import { Block, Vector } from './arrays';
import { addScaled, dot, plusProduct, sumOfLanes } from './vectors';

/** y = Ax. */
export function multiplyVector(y: Vector, a: Block, x: Vector): void {
  for (let i = 0; i < a.rows; i++) y[i] = dot(a.row(i), x, a.columns);
}

/** y -= Aᵀx. */
export function subtractRows(y: Vector, a: Block, x: Vector): void {
  const length = a.columns;
  let i = 0;
  for (; i + 4 <= a.rows; i += 4) {
    const row0 = a.row(i),
      row1 = a.row(i + 1),
      row2 = a.row(i + 2),
      row3 = a.row(i + 3);
    const x0 = f64x2.splat(x[i]),
      x1 = f64x2.splat(x[i + 1]),
      x2 = f64x2.splat(x[i + 2]),
      x3 = f64x2.splat(x[i + 3]);
    let j = 0;
    for (; j + 2 <= length; j += 2) {
      const upper = plusProduct(f64x2.mul(x0, row0.pair(j)), x1, row1.pair(j));
      const lower = plusProduct(f64x2.mul(x2, row2.pair(j)), x3, row3.pair(j));
      y.setPair(j, f64x2.sub(y.pair(j), f64x2.add(upper, lower)));
    }
    if (j < length) y[j] -= x[i] * row0[j] + x[i + 1] * row1[j] + (x[i + 2] * row2[j] + x[i + 3] * row3[j]);
  }
  for (; i < a.rows; i++) addScaled(y, -x[i], a.row(i), length);
}

/** y = Sx, from the lower triangle of S. Each entry is read once, and serves both its row and its column. */
export function multiplySymmetric(y: Vector, s: Block, x: Vector): void {
  for (let top = 0; top < s.rows; top += 4) {
    const bottom = min(top + 4, s.rows);
    const isWhole = bottom - top === 4;
    if (isWhole) multiplyFourRows(y, s, x, top);
    for (let i = top; i < bottom; i++) {
      const row = s.row(i);
      let sum = (isWhole ? y[i] : 0) + row[i] * x[i];
      for (let j = isWhole ? top : 0; j < i; j++) {
        sum += row[j] * x[j];
        y[j] += row[j] * x[i];
      }
      y[i] = sum;
    }
  }
}

/** The part of four rows that is left of column `top`: it starts their entries of y, and adds to the earlier ones. */
function multiplyFourRows(y: Vector, s: Block, x: Vector, top: i32): void {
  const row0 = s.row(top),
    row1 = s.row(top + 1),
    row2 = s.row(top + 2),
    row3 = s.row(top + 3);
  const x0 = f64x2.splat(x[top]),
    x1 = f64x2.splat(x[top + 1]),
    x2 = f64x2.splat(x[top + 2]),
    x3 = f64x2.splat(x[top + 3]);
  let sum0 = f64x2.splat(0),
    sum1 = sum0,
    sum2 = sum0,
    sum3 = sum0;
  for (let j = 0; j < top; j += 2) {
    const xs = x.pair(j);
    const s0 = row0.pair(j),
      s1 = row1.pair(j),
      s2 = row2.pair(j),
      s3 = row3.pair(j);
    sum0 = plusProduct(sum0, s0, xs);
    sum1 = plusProduct(sum1, s1, xs);
    sum2 = plusProduct(sum2, s2, xs);
    sum3 = plusProduct(sum3, s3, xs);
    const upper = plusProduct(f64x2.mul(s0, x0), s1, x1);
    const lower = plusProduct(f64x2.mul(s2, x2), s3, x3);
    y.setPair(j, f64x2.add(y.pair(j), f64x2.add(upper, lower)));
  }
  y[top] = sumOfLanes(sum0);
  y[top + 1] = sumOfLanes(sum1);
  y[top + 2] = sumOfLanes(sum2);
  y[top + 3] = sumOfLanes(sum3);
}
