/**
 * Meets the diagonal and whole fixed blocks exactly, from any semi-definite matrix. If a block of X is LLᵀ and should be
 * RRᵀ, then A = RL⁻¹ takes the one to the other, and AXAᵀ is semi-definite too. So validity need not wait for a solver
 * to converge. The factors start from the target's largest eigenvalue, so that its weak directions do the moving.
 */
import { eigen, intoBasis, multiply, solveTriangular } from '../linalg/kernels.ts';
import { Matrix } from '../linalg/matrix.ts';
import { complement, indices } from '../linalg/vector.ts';
import { SINGULAR_RIDGE } from '../tolerances.ts';
import { choleskyWithRidge } from './definite.ts';
import type { FixedBlock } from './fixed-blocks.ts';
import { enforceEntries, type NearestProblem } from './problem.ts';

/** The groups that are fixed throughout, with nothing fixed between them and the other assets. */
export function separateBlocks({ wanted, fixed }: NearestProblem, known: FixedBlock[]): FixedBlock[] {
  return fixed
    .connectedGroups()
    .filter((assets) => assets.every((i) => assets.every((j) => i === j || fixed.has(i, j))))
    .map(
      (assets) =>
        known.find((block) => block.assets[0] === assets[0]) ?? { assets, ...eigen(wanted.select(assets)) },
    );
}

function mapOnto({ assets, values, vectors }: FixedBlock, floor: number, current: Matrix): Matrix {
  const descending = indices(assets.length).reverse();
  const basis = vectors.select(descending, indices(assets.length));
  const block = intoBasis(current.select(assets), basis);
  // A ridge only leaves the block short of its target by a semi-definite amount, which writing the target makes up.
  const { factor } = choleskyWithRidge(block, SINGULAR_RIDGE * assets.length);
  const roots = values.toReversed().map((value) => Math.sqrt(Math.max(0, value - floor)));
  return multiply(solveTriangular(factor, basis.scaleRows(roots).transpose(), true), basis);
}

/**
 * `semidefinite` stands for the answer less floor·I, and `blocks` are separate. The result meets every fixed entry and
 * limit. It is valid if those outside the blocks needed no change, which the caller must check.
 */
export function meetFixedBlocks(problem: NearestProblem, blocks: FixedBlock[], semidefinite: Matrix): Matrix {
  const { wanted, floor } = problem;
  const all = indices(wanted.rows);
  const maps = blocks.map((block) => mapOnto(block, floor, semidefinite));
  const scales = new Float64Array(wanted.rows);
  for (const i of complement(
    blocks.flatMap(({ assets }) => assets),
    wanted.rows,
  )) {
    const current = semidefinite.get(i, i);
    scales[i] = current > 0 ? Math.sqrt(Math.max(0, wanted.get(i, i) - floor) / current) : 0;
  }
  const mapRows = (matrix: Matrix): Matrix => {
    const result = matrix.scaleRows(scales);
    blocks.forEach(({ assets }, at) => {
      const rows = multiply(maps[at], matrix.select(assets, all));
      assets.forEach((i, a) => result.row(i).set(rows.row(a)));
    });
    return result;
  };
  return enforceEntries(problem, mapRows(mapRows(semidefinite).transpose()));
}
