/**
 * Coordinates in which Newton's system is nearly diagonal. A fixed block resists change along some of its eigenvectors
 * thousands of times more than along others, which no scaling of single entries can see. The Frobenius norm does not
 * mind a rotation within a block, so the preconditioner works in the eigenvectors of each block of the current point.
 */
import { eigen, intoBasis, multiply } from '../../linalg/kernels.ts';
import type { Matrix } from '../../linalg/matrix.ts';
import { indices, largestMagnitude } from '../../linalg/vector.ts';
import type { Eigensystem } from '../../linalg/back-end.ts';
import { blockOf, type Patch } from '../../solvers/entry-list.ts';
import type { Rotation } from '../../solvers/projection.ts';

/** A block up to this size is always rotated. A larger one is if that costs no more than the system's own product. */
const SMALL_BLOCK = 100;

function rotateEntries(values: Float64Array, patches: Patch[], bases: Matrix[]): void {
  patches.forEach((patch, at) => {
    const { assets, places, cells } = patch;
    const image = intoBasis(blockOf(patch, values), bases[at]);
    assets.forEach((i, a) => (values[i] = image.get(a, a)));
    for (let pair = 0; pair < places.length; pair++)
      values[places[pair]] = Math.SQRT2 * image.data[cells[pair]];
  });
}

/** `blocks` share no asset, and the list has every pair of each. `side` is the width of the system's products. */
export function blockRotation(
  blocks: Patch[],
  { values, vectors }: Eigensystem,
  side: number,
): Rotation | undefined {
  const n = values.length;
  const patches = blocks.filter(
    ({ assets }) => assets.length <= SMALL_BLOCK || assets.length ** 3 <= n * n * side,
  );
  if (patches.length === 0) return undefined;

  // The directions outside the face stay apart from all others.
  const lowest = -2 * largestMagnitude(values.filter(Number.isFinite)) - 1;
  const finite = values.map((value) => Math.max(value, lowest));
  const rotatedVectors = vectors.clone();
  const bases = patches.map(({ assets }) => {
    const part = vectors.select(indices(n), assets);
    const basis = eigen(multiply(part.scaleRows(finite), part, 'AtB').mirrorLowerTriangle()).vectors;
    const image = multiply(part, basis, 'ABt');
    for (let q = 0; q < n; q++)
      for (let a = 0; a < assets.length; a++) rotatedVectors.set(q, assets[a], image.get(q, a));
    return basis;
  });
  const inverses = bases.map((basis) => basis.transpose());
  return {
    vectors: rotatedVectors,
    forward: (entries) => rotateEntries(entries, patches, bases),
    back: (entries) => rotateEntries(entries, patches, inverses),
  };
}
