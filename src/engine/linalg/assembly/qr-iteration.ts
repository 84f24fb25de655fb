/**
 * The eigensystem of a tridiagonal T by QR steps: T - σI = QR, and then T becomes RQ + σI, with Wilkinson's shift σ.
 * The values take n² operations and the vectors n³, so only small blocks get their vectors this way.
 *
 * Parlett, "The Symmetric Eigenvalue Problem", chapter 8.
 */
import { Block, Vector } from './arrays';
import { NEGLIGIBLE, ROUNDOFF } from './precision';
import { largestMagnitude, rotate } from './vectors';

/** The shift always converges, in about two steps for each value. The limit only rules out a hang. */
const MAX_STEPS_PER_VALUE = 30;

/** Leaves the eigenvalues in `diagonal`, in no order, and applies every rotation to the rows of `vectors`. */
export function iterateQr(diagonal: Vector, offDiagonal: Vector, n: i32, vectors: Block | null): void {
  // No eigenvalue is larger, so no entry of the diagonal grows to where its rounding exceeds the tolerance.
  const bound = largestMagnitude(diagonal, n) + 2 * largestMagnitude(offDiagonal, n - 1);
  const tolerance = max(ROUNDOFF * bound, NEGLIGIBLE);
  let stepsLeft = MAX_STEPS_PER_VALUE * n;
  for (let last = n - 1; last > 0;) {
    let first = last;
    while (first > 0 && abs(offDiagonal[first - 1]) > tolerance) first--;
    if (first === last) last--;
    else if (stepsLeft-- === 0) throw new Error('the QR steps did not converge');
    else step(diagonal, offDiagonal, first, last, vectors);
  }
}

/** The eigenvalue of [a b; b c] that is nearer to c, less c. */
function wilkinsonOffset(a: f64, b: f64, c: f64): f64 {
  const half = (a - c) / 2;
  return -(b * b) / (half + copysign(sqrt(half * half + b * b), half));
}

/** R is never formed: each rotation needs only its pivot, and keeps the trace of the two rows that it turns. */
function step(diagonal: Vector, offDiagonal: Vector, first: i32, last: i32, vectors: Block | null): void {
  // σ stays in two parts. Among repeated eigenvalues their sum can round to the corner, and the steps would stall.
  const corner = diagonal[last];
  const offset = wilkinsonOffset(diagonal[last - 1], offDiagonal[last - 1], corner);
  let pivot = diagonal[first] - corner - offset;
  let carried = pivot;
  let cosine: f64 = 1;
  let sine: f64 = 0;
  for (let i = first; i < last; i++) {
    const below = offDiagonal[i];
    const radius = sqrt(pivot * pivot + below * below);
    if (i > first) offDiagonal[i - 1] = sine * radius;
    const beside = cosine * below;
    cosine = pivot / radius;
    sine = below / radius;
    pivot = cosine * (diagonal[i + 1] - corner - offset) - sine * beside;
    diagonal[i] = carried + (diagonal[i + 1] - cosine * pivot);
    carried = cosine * pivot;
    if (vectors) rotate(vectors.row(i), vectors.row(i + 1), cosine, sine, vectors.columns);
  }
  offDiagonal[last - 1] = sine * pivot;
  diagonal[last] = corner + (offset + carried);
}
