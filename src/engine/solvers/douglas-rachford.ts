/**
 * Douglas-Rachford splitting (ADMM) for: minimise f(X) over the semi-definite X with a given diagonal, where f and
 * its constraints act entry by entry. From a point Z, X is its projection, Y is the entrywise step from 2X - Z, and Z moves
 * by Y - X. One eigendecomposition a step.
 */
import { Matrix } from '../linalg/matrix.ts';
import { addScaled, norm, sum } from '../linalg/vector.ts';
import type { Face } from './fixed-blocks.ts';
import { project } from './projection.ts';
import { Anderson } from './anderson.ts';

/** An accelerated point is dropped, for a plain step, if its residual exceeds the last one's by this factor. */
const TOLERATED_RISE = 2;

export interface Splitting {
  /** The allowed y that minimises fᵢⱼ(y) + ½ρ(y - value)², for a ρ of the caller's choice. Asked for j < i only. */
  readonly entrywise: (value: number, i: number, j: number) => number;
  readonly diagonal: Float64Array;
  readonly face?: Face;
}

export interface Iterate {
  /** X. */
  readonly semidefinite: Matrix;
  /** Z. X - Z is semi-definite (on the face) and orthogonal to X, so ρ(X - Z) is a multiplier for the dual's bound. */
  readonly point: Matrix;
  /** ‖Y - X‖, which is 0 at the answer. */
  readonly residual: number;
}

/** The lower triangle, scaled so that it has the matrix's own length. */
function pack(size: number, entry: (i: number, j: number) => number): Float64Array {
  const packed = new Float64Array((size * (size + 1)) / 2);
  for (let i = 0, at = 0; i < size; i++) {
    for (let j = 0; j < i; j++) packed[at++] = Math.SQRT2 * entry(i, j);
    packed[at++] = entry(i, i);
  }
  return packed;
}

function unpack(size: number, packed: Float64Array): Matrix {
  const matrix = new Matrix(size, size);
  for (let i = 0, at = 0; i < size; i++) {
    for (let j = 0; j < i; j++) matrix.data[i * size + j] = Math.SQRT1_2 * packed[at++];
    matrix.data[i * size + i] = packed[at++];
  }
  return matrix.mirrorLowerTriangle();
}

/** Never ends: the caller stops it. To change ρ, start again from X + (Z - X)·(old ρ/new ρ). */
export function* douglasRachford(
  { entrywise, diagonal, face }: Splitting,
  start: Matrix,
): Generator<Iterate, never> {
  const n = start.rows;
  let anderson = new Anderson();
  let packed = pack(n, (i, j) => start.get(i, j));
  let fallback: { readonly image: Float64Array; readonly residual: number } | undefined;
  for (;;) {
    const point = unpack(n, packed);
    const { matrix: semidefinite, shift } = project(point, sum(diagonal), face);
    for (let i = 0; i < n; i++) point.data[i * (n + 1)] += shift;
    const move = pack(n, (i, j) => {
      const x = semidefinite.get(i, j);
      return (i === j ? diagonal[i] : entrywise(2 * x - point.get(i, j), i, j)) - x;
    });
    const residual = norm(move);
    yield { point, semidefinite, residual };

    if (fallback && !(residual <= TOLERATED_RISE * fallback.residual)) {
      [packed, fallback, anderson] = [fallback.image, undefined, new Anderson()];
      continue;
    }
    const image = addScaled(packed, 1, move);
    packed = anderson.next(image, move);
    fallback = packed === image ? undefined : { image, residual };
  }
}
