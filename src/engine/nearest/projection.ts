/** The projection onto the positive semi-definite matrices, or onto a face of them, and its derivative. */
import { splitAt, type SplitSystem } from '../correlation/spectrum.ts';
import type { Eigensystem } from '../linalg/back-end.ts';
import { compose, eigen, intoBasis, multiply } from '../linalg/kernels.ts';
import { Matrix } from '../linalg/matrix.ts';
import type { EntryList } from './entry-list.ts';
import type { Face } from './fixed-blocks.ts';

export interface Projection extends Eigensystem, SplitSystem {
  readonly matrix: Matrix;
}

/** Directions outside the face get the eigenvalue -∞, which no step can make positive. */
function decomposeOnFace(symmetric: Matrix, { basis, excluded }: Face): Eigensystem {
  const inner = eigen(intoBasis(symmetric, basis));
  const values = new Float64Array(symmetric.rows).fill(-Infinity);
  values.set(inner.values, excluded.rows);
  const vectors = new Matrix(symmetric.rows, symmetric.rows);
  vectors.data.set(excluded.data);
  vectors.data.set(multiply(inner.vectors, basis).data, excluded.data.length);
  return { values, vectors };
}

export function project(symmetric: Matrix, face?: Face): Projection {
  const system = face ? decomposeOnFace(symmetric, face) : eigen(symmetric);
  const { below, above } = splitAt(system, 0);
  if (face || above.values.length <= below.values.length) {
    return { ...system, below, above, matrix: compose(above.values, above.vectors) };
  }
  const matrix = compose(below.values.map(Math.abs), below.vectors);
  for (let at = 0; at < matrix.data.length; at++) matrix.data[at] += symmetric.data[at];
  return { ...system, below, above, matrix };
}

export interface Derivative {
  readonly apply: (direction: Float64Array) => Float64Array;
  readonly diagonal: Float64Array;
}

/**
 * V ↦ Q(Ω∘QᵀVQ)Qᵀ on the listed entries (Qi and Sun 2006). Ω is 1 between two positive eigenvalues, 0 between two
 * others, and λᵢ/(λᵢ - λⱼ) across. Only the smaller side's r vectors are used, which costs O(n²r): the derivative
 * of the negative part has the same form, and the two add up to V.
 */
export function derivativeOf({ values, vectors, below, above }: Projection, entries: EntryList): Derivative {
  const fromPositive = above.values.length <= below.values.length;
  const side = fromPositive ? above : below;
  const sideVectors = side.vectors.transpose();
  // Halved within the side, because reading ABᵀ + BAᵀ counts that block twice.
  const omega = Matrix.build(values.length, side.values.length, (q, u) => {
    if (values[q] > 0 === fromPositive) return 0.5;
    return side.values[u] === -Infinity ? 1 : side.values[u] / (side.values[u] - values[q]);
  });

  const square = (value: number): number => value * value;
  const diagonal = entries.readSymmetrized(
    sideVectors.map(square),
    multiply(vectors.map(square), omega, 'AtB'),
  );

  const apply = (direction: Float64Array): Float64Array => {
    const rotated = multiply(vectors, entries.times(direction, sideVectors));
    for (let at = 0; at < omega.data.length; at++) rotated.data[at] *= omega.data[at];
    const image = entries.readSymmetrized(sideVectors, multiply(vectors, rotated, 'AtB'));
    for (let at = 0; at < image.length; at++) {
      const value = image[at] * entries.scaleOf(at);
      image[at] = fromPositive ? value : direction[at] - value;
    }
    return image;
  };
  return { apply, diagonal: fromPositive ? diagonal : diagonal.map((value) => 1 - value) };
}
