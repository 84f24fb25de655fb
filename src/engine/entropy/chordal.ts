/**
 * The completion of maximum determinant in closed form (Grone, Johnson, Sá and Wolkowicz 1984), where the known pairs
 * make a chordal graph, as they do for two tables with some assets in common and for series that begin and end at
 * different dates. Each block of assets is related to the earlier ones through those that it is known with.
 */
import { clampCorrelation } from '../correlation/entries.ts';
import type { PairSet } from '../correlation/pair-set.ts';
import { cholesky, multiply, solveTriangular } from '../linalg/kernels.ts';
import type { Matrix } from '../linalg/matrix.ts';
import { indices } from '../linalg/vector.ts';
import { ZERO_EIGENVALUE } from '../tolerances.ts';

interface Block {
  readonly added: number[];
  /** The earlier assets that the added ones are known with, and those that they are not. */
  readonly shared: number[];
  readonly others: number[];
}

/** By maximum cardinality search (Tarjan and Yannakakis 1984). There are none if the graph is not chordal. */
function blocksOf(known: PairSet): Block[] | undefined {
  const [blocks, placed] = [[] as Block[], [] as number[]];
  const links = new Int32Array(known.assets);
  for (let left = indices(known.assets); left.length > 0;) {
    const next = left.reduce((best, asset) => (links[asset] > links[best] ? asset : best));
    const last = blocks.at(-1);
    const isKnownWith = (assets: number[]): boolean => assets.every((asset) => known.has(next, asset));
    if (
      last &&
      isKnownWith(last.shared) &&
      isKnownWith(last.added) &&
      links[next] === last.shared.length + last.added.length
    ) {
      last.added.push(next);
    } else {
      const shared = placed.filter((asset) => known.has(next, asset));
      if (shared.some((i) => shared.some((j) => i !== j && !known.has(i, j)))) return undefined;
      blocks.push({ added: [next], shared, others: placed.filter((asset) => !known.has(next, asset)) });
    }
    placed.push(next);
    left = left.filter((asset) => asset !== next);
    for (const asset of left) links[asset] += Number(known.has(next, asset));
  }
  return blocks;
}

/** Completes `partial` + ridge·I, and leaves the ridge out again. */
function complete(partial: Matrix, blocks: readonly Block[], ridge: number): Matrix {
  const matrix = partial.clone();
  for (const { added, shared, others } of blocks) {
    const factor = cholesky(matrix.select(shared), ridge);
    const [own, theirs] = [added, others].map(
      (assets) => factor && solveTriangular(factor, matrix.select(assets, shared)),
    );
    const implied = own && theirs && multiply(own, theirs, 'ABt');
    added.forEach((i, a) =>
      others.forEach((j, b) => matrix.setPair(i, j, clampCorrelation(implied?.get(a, b) ?? 0))),
    );
  }
  return matrix;
}

/** Nothing, if the graph is not chordal. The result is valid if every known block is, a singular one too. */
export function chordalCompletion(partial: Matrix, known: PairSet): Matrix | undefined {
  const blocks = blocksOf(known);
  if (!blocks) return undefined;
  const matrix = complete(partial, blocks, 0);
  return cholesky(matrix, -ZERO_EIGENVALUE) ? matrix : complete(partial, blocks, ZERO_EIGENVALUE / 2);
}
