/** Loops over vectors, two entries at a time. */
import { Vector } from './arrays';

/** sum + a·b, in both lanes. */
export function plusProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

export function sumOfLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

export function dot(x: Vector, y: Vector, length: i32): f64 {
  // Two sums, so that one addition need not wait for the last.
  let first = f64x2.splat(0);
  let second = first;
  let i = 0;
  for (; i + 4 <= length; i += 4) {
    first = plusProduct(first, x.pair(i), y.pair(i));
    second = plusProduct(second, x.pair(i + 2), y.pair(i + 2));
  }
  let sum = sumOfLanes(f64x2.add(first, second));
  for (; i < length; i++) sum += x[i] * y[i];
  return sum;
}

/** y += factor·x. */
export function addScaled(y: Vector, factor: f64, x: Vector, length: i32): void {
  const factors = f64x2.splat(factor);
  let i = 0;
  for (; i + 2 <= length; i += 2) y.setPair(i, plusProduct(y.pair(i), factors, x.pair(i)));
  if (i < length) y[i] += factor * x[i];
}

export function scale(x: Vector, factor: f64, length: i32): void {
  const factors = f64x2.splat(factor);
  let i = 0;
  for (; i + 2 <= length; i += 2) x.setPair(i, f64x2.mul(factors, x.pair(i)));
  if (i < length) x[i] *= factor;
}

export function divide(x: Vector, divisor: f64, length: i32): void {
  const divisors = f64x2.splat(divisor);
  let i = 0;
  for (; i + 2 <= length; i += 2) x.setPair(i, f64x2.div(x.pair(i), divisors));
  if (i < length) x[i] /= divisor;
}

/** (x, y) becomes (cx + sy, cy - sx). */
export function rotate(x: Vector, y: Vector, cosine: f64, sine: f64, length: i32): void {
  const c = f64x2.splat(cosine);
  const s = f64x2.splat(sine);
  let i = 0;
  for (; i + 2 <= length; i += 2) {
    const xs = x.pair(i);
    const ys = y.pair(i);
    x.setPair(i, f64x2.add(f64x2.mul(c, xs), f64x2.mul(s, ys)));
    y.setPair(i, f64x2.sub(f64x2.mul(c, ys), f64x2.mul(s, xs)));
  }
  if (i < length) {
    const last = x[i];
    x[i] = cosine * last + sine * y[i];
    y[i] = cosine * y[i] - sine * last;
  }
}

/** NaN if any entry is. */
export function largestMagnitude(x: Vector, length: i32): f64 {
  let largest: f64 = 0;
  for (let i = 0; i < length; i++) if (abs(x[i]) > largest || isNaN(x[i])) largest = abs(x[i]);
  return largest;
}
