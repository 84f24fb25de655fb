/** S = Σ λⱼvⱼvⱼᵀ, in the three stages of LAPACK's dsyevd: reduce to tridiagonal, solve that, transform back. */
import { ascendingOrder, Block, Vector } from './arrays';
import { divideAndConquer } from './divide-and-conquer';
import { iterateQr } from './qr-iteration';
import { reduce, transformBack } from './tridiagonal';
import { largestMagnitude, scale } from './vectors';

const EXPONENT_BITS: u64 = 0x7ff << 52;

/** Divides the lower triangle by a power of two, which is exact, so that its largest entry is about 1. Returns it. */
function normalise(s: Block): f64 {
  let largest = f64.MIN_NORMAL_VALUE;
  for (let i = 0; i < s.rows; i++) largest = max(largest, largestMagnitude(s.row(i), i + 1));
  if (!isFinite(largest)) throw new Error('an entry is not finite');
  const unit = reinterpret<f64>(reinterpret<u64>(largest) & EXPONENT_BITS);
  for (let i = 0; i < s.rows; i++) scale(s.row(i), 1 / unit, i + 1);
  return unit;
}

/** Writes the eigenvalues in ascending order. S is overwritten: with the eigenvectors, as rows, if they are wanted. */
export function decompose(s: Block, values: Vector, wantsVectors: bool): void {
  const n = s.rows;
  const unit = normalise(s);
  const diagonal = Vector.allocate(n);
  const offDiagonal = Vector.allocate(n);
  reduce(s, diagonal, offDiagonal);

  const vectors = wantsVectors ? Block.allocate(n, n).clear() : null;
  if (vectors) {
    divideAndConquer(diagonal, offDiagonal, vectors);
    transformBack(s, vectors);
  } else {
    iterateQr(diagonal, offDiagonal, n, null);
  }

  const order = ascendingOrder(diagonal, n);
  for (let rank = 0; rank < n; rank++) {
    values[rank] = unit * diagonal[order[rank]];
    if (vectors) s.row(rank).copy(vectors.row(order[rank]), n);
  }
}
