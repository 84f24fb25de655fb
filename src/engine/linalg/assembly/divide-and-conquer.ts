/**
 * The eigensystem of a tridiagonal T. Cut in two, it is diag(T₁, T₂) + ρuuᵀ, with u on the two rows at the cut.
 * In the eigenvectors of the halves that is D + ρzzᵀ, which secular.ts solves; a product carries its vectors back.
 *
 * Cuppen, "A divide and conquer method for the symmetric tridiagonal eigenproblem", Numerische Mathematik 36, 1981.
 * Dongarra and Sorensen, "A fully parallel algorithm for the symmetric eigenvalue problem", SISSC 8(2), 1987.
 */
import { ascendingOrder, Block, Indices, Vector } from './arrays';
import { mark, release } from './memory';
import { NEGLIGIBLE, ROUNDOFF } from './precision';
import { addProduct } from './product';
import { iterateQr } from './qr-iteration';
import { findRoot, fitToRoots } from './secular';
import { dot, largestMagnitude, rotate, scale } from './vectors';

/** Up to this size, QR steps are quicker than another cut. */
const SMALL_BLOCK = 24;
/** Eigenvectors of D + ρzzᵀ are made this many at a time, which spares a whole matrix of memory. */
const VECTORS_AT_ONCE = 256;

/** In which halves an eigenvector of diag(T₁, T₂) is not zero; or that it is one of T already. */
const IN_FIRST = 0;
const IN_BOTH = 1;
const IN_SECOND = 2;
const DEFLATED = 3;

/** Leaves the eigenvalues in `diagonal`, in no order, and their vectors in the rows of `vectors`, which starts as 0. */
export function divideAndConquer(diagonal: Vector, offDiagonal: Vector, vectors: Block): void {
  const n = vectors.rows;
  if (n <= SMALL_BLOCK) {
    for (let i = 0; i < n; i++) vectors.row(i)[i] = 1;
    iterateQr(diagonal, offDiagonal, n, vectors);
    return;
  }
  const before = mark();
  const cut = n / 2;
  const link = offDiagonal[cut - 1];
  diagonal[cut - 1] -= abs(link);
  diagonal[cut] -= abs(link);
  divideAndConquer(diagonal, offDiagonal, vectors.part(0, 0, cut, cut));
  divideAndConquer(diagonal.from(cut), offDiagonal.from(cut), vectors.part(cut, cut, n - cut, n - cut));

  const z = Vector.allocate(n);
  const kinds = Indices.allocate(n);
  for (let i = 0; i < n; i++) {
    z[i] = Math.SQRT1_2 * (i < cut ? vectors.row(i)[cut - 1] : copysign(1.0, link) * vectors.row(i)[cut]);
    kinds[i] = i < cut ? IN_FIRST : IN_SECOND;
  }
  const rho = 2 * abs(link);
  const order = ascendingOrder(diagonal, n);
  deflate(diagonal, z, rho, vectors, order, kinds);
  merge(diagonal, z, rho, vectors, order, kinds);
  release(before);
}

/** Sets aside each vector whose zᵢ is as good as 0, or can be made so by a rotation with one of nearly its value. */
function deflate(values: Vector, z: Vector, rho: f64, vectors: Block, order: Indices, kinds: Indices): void {
  const n = vectors.rows;
  const tolerance = max(8 * ROUNDOFF * max(largestMagnitude(values, n), rho), NEGLIGIBLE);
  let previous = -1;
  for (let rank = 0; rank < n; rank++) {
    const i = order[rank];
    if (rho * abs(z[i]) <= tolerance) {
      kinds[i] = DEFLATED;
      continue;
    }
    if (previous >= 0) {
      const radius = sqrt(z[i] * z[i] + z[previous] * z[previous]);
      const cosine = z[i] / radius;
      const sine = z[previous] / radius;
      const gap = values[i] - values[previous];
      if (abs(gap * cosine * sine) <= tolerance) {
        rotate(vectors.row(i), vectors.row(previous), cosine, sine, n);
        z[i] = radius;
        values[i] -= gap * sine * sine;
        values[previous] += gap * sine * sine;
        if (kinds[i] !== kinds[previous]) kinds[i] = IN_BOTH;
        kinds[previous] = DEFLATED;
      }
    }
    previous = i;
  }
}

/** Replaces the eigensystem of the halves with that of the whole: first the new pairs, then the deflated ones. */
function merge(values: Vector, z: Vector, rho: f64, vectors: Block, order: Indices, kinds: Indices): void {
  const n = vectors.rows;
  const cut = n / 2;

  // Grouped by kind, the old vectors have two blocks of zeros, which the products skip.
  const old = Block.allocate(n, n);
  const oldValues = Vector.allocate(n);
  const places = Indices.allocate(n);
  const ends = Indices.allocate(DEFLATED + 1);
  for (let kind = IN_FIRST, place = 0; kind <= DEFLATED; ends[kind++] = place) {
    for (let i = 0; i < n; i++) {
      if (kinds[i] !== kind) continue;
      old.row(place).copy(vectors.row(i), n);
      oldValues[place] = values[i];
      places[i] = place++;
    }
  }
  const count = ends[IN_SECOND];
  const poles = Vector.allocate(count);
  const weights = Vector.allocate(count);
  const placeOfPole = Indices.allocate(count);
  for (let rank = 0, j = 0; rank < n; rank++) {
    const i = order[rank];
    if (kinds[i] === DEFLATED) continue;
    poles[j] = values[i];
    weights[j] = z[i];
    placeOfPole[j++] = places[i];
  }

  const origins = Vector.allocate(count);
  const offsets = Vector.allocate(count);
  for (let i = 0; i < count; i++) findRoot(poles, weights, count, rho, i, origins, offsets);
  fitToRoots(poles, weights, count, origins, offsets);

  const inFirst = old.part(0, 0, ends[IN_BOTH], cut);
  const inSecond = old.part(ends[IN_FIRST], cut, count - ends[IN_FIRST], n - cut);
  const mixes = Block.allocate(min(VECTORS_AT_ONCE, count), count);
  for (let top = 0; top < count; top += VECTORS_AT_ONCE) {
    const rows = min(VECTORS_AT_ONCE, count - top);
    for (let i = top; i < top + rows; i++) {
      const mix = mixes.row(i - top),
        origin = origins[i],
        offset = offsets[i];
      for (let j = 0; j < count; j++) mix[placeOfPole[j]] = weights[j] / (poles[j] - origin - offset);
      scale(mix, 1 / sqrt(dot(mix, mix, count)), count);
      values[i] = origin + offset;
    }
    vectors.part(top, 0, rows, n).clear();
    addProduct(vectors.part(top, 0, rows, cut), 1, mixes.part(0, 0, rows, inFirst.rows), inFirst);
    addProduct(
      vectors.part(top, cut, rows, n - cut),
      1,
      mixes.part(0, ends[IN_FIRST], rows, inSecond.rows),
      inSecond,
    );
  }
  for (let i = count; i < n; i++) {
    vectors.row(i).copy(old.row(i), n);
    values[i] = oldValues[i];
  }
}
