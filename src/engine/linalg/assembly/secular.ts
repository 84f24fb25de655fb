/**
 * The eigensystem of D + ρzzᵀ, for a strictly ascending diagonal D, ρ > 0 and no zero in z. Its eigenvalues are the
 * roots of f(λ) = 1/ρ + Σ zⱼ²/(dⱼ - λ), one after each pole dⱼ, and its eigenvectors are (D - λI)⁻¹z.
 * A root is held as its nearest pole and an offset from it, so that every dⱼ - λ has full relative accuracy.
 *
 * Li, "Solving secular equations stably and efficiently", LAPACK Working Note 89, 1993.
 * Gu and Eisenstat, "A divide-and-conquer algorithm for the symmetric tridiagonal eigenproblem", SIMAX 16(1), 1995.
 */
import { Vector } from './arrays';
import { ROUNDOFF } from './precision';
import { dot, plusProduct, sumOfLanes } from './vectors';

/** About four are taken. Even bisection would be done within these. */
const MAX_STEPS = 400;

/** Σ zⱼ²/(dⱼ - λ) over the poles from `start` up to `end`, and its derivative, as the two lanes of a pair. */
function sumPoles(poles: Vector, z: Vector, start: i32, end: i32, origin: f64, offset: f64): v128 {
  const origins = f64x2.splat(origin);
  const offsets = f64x2.splat(offset);
  let values = f64x2.splat(0);
  let slopes = values;
  let j = start;
  for (; j + 2 <= end; j += 2) {
    const ratios = f64x2.div(z.pair(j), f64x2.sub(f64x2.sub(poles.pair(j), origins), offsets));
    values = plusProduct(values, ratios, z.pair(j));
    slopes = plusProduct(slopes, ratios, ratios);
  }
  const sums = f64x2(sumOfLanes(values), sumOfLanes(slopes));
  if (j === end) return sums;
  const ratio = z[j] / (poles[j] - origin - offset);
  return f64x2.add(sums, f64x2(ratio * z[j], ratio * ratio));
}

/** The root between p and q, one of which is 0, of c + s/(p - x) + t/(q - x). */
function rootBetweenPoles(c: f64, s: f64, p: f64, t: f64, q: f64): f64 {
  const linear = c * (p + q) + s + t;
  const constant = s * q + t * p;
  const root = sqrt(abs(linear * linear - 4 * c * constant));
  return linear > 0 ? (2 * constant) / (linear + root) : (linear - root) / (2 * c);
}

/**
 * Root i is origins[i] + offsets[i]. Each step models the poles on either side by the nearest one, with the right
 * value and slope, and goes to the model's root; it bisects if that is outside the bracket.
 */
export function findRoot(
  poles: Vector,
  z: Vector,
  count: i32,
  rho: f64,
  i: i32,
  origins: Vector,
  offsets: Vector,
): void {
  const isLast = i === count - 1;
  let origin = poles[i];
  let low: f64 = 0;
  let high = isLast ? rho * dot(z, z, count) : (poles[i + 1] - origin) / 2;
  let offset = high;
  for (let step = 0; ; step++) {
    if (step === MAX_STEPS) throw new Error('the secular equation did not converge');
    const before = sumPoles(poles, z, 0, i + 1, origin, offset);
    const after = sumPoles(poles, z, i + 1, count, origin, offset);
    const value = 1 / rho + f64x2.extract_lane(before, 0) + f64x2.extract_lane(after, 0);
    const magnitude = 1 / rho - f64x2.extract_lane(before, 0) + f64x2.extract_lane(after, 0);
    if (abs(value) <= 8 * ROUNDOFF * magnitude) break;
    if (step === 0 && value < 0 && !isLast) {
      origin = poles[i + 1];
      offset = -offset;
      high = 0;
    }
    if (value < 0) low = offset;
    else high = offset;

    const p = poles[i] - origin;
    const q = isLast ? 0 : poles[i + 1] - origin;
    const pullBefore = (p - offset) * f64x2.extract_lane(before, 1);
    const pullAfter = (q - offset) * f64x2.extract_lane(after, 1);
    const c = value - pullBefore - pullAfter;
    const s = (p - offset) * pullBefore;
    let next = isLast ? s / c : rootBetweenPoles(c, s, p, (q - offset) * pullAfter, q);
    if (abs(next - offset) <= 4 * ROUNDOFF * abs(offset)) break;
    if (!(low < next && next < high)) next = (low + high) / 2;
    if (next === low || next === high) break;
    offset = next;
  }
  origins[i] = origin;
  offsets[i] = offset;
}

/**
 * Replaces z with a multiple of the vector for which the computed roots are exact: zⱼ² ∝ Πᵢ(λᵢ - dⱼ) / Πᵢ≠ⱼ(dᵢ - dⱼ).
 * Eigenvectors made from that one are orthogonal, however close their values are.
 */
export function fitToRoots(poles: Vector, z: Vector, count: i32, origins: Vector, offsets: Vector): void {
  const squares = Vector.allocate(count);
  for (let j = 0; j < count; j++) squares[j] = origins[j] - poles[j] + offsets[j];
  for (let i = 0; i < count; i++) {
    const pole = poles[i],
      origin = origins[i],
      offset = offsets[i];
    for (let j = 0; j < count; j++)
      if (j !== i) squares[j] *= (origin - poles[j] + offset) / (pole - poles[j]);
  }
  for (let j = 0; j < count; j++) z[j] = copysign(sqrt(squares[j]), z[j]);
}
