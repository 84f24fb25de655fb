/**
 * The unknowns of the interior-point method. Each fixed block is turned to its eigenvectors, and those at the floor are
 * dropped. So a singular block leaves an interior, and a nearly singular one is only a scaling of rows, which costs a
 * Cholesky factorisation no accuracy. The unknowns are the entries between different blocks in those coordinates.
 */
import { splitAt } from '../../correlation/spectrum.ts';
import { intoBasis, multiply } from '../../linalg/kernels.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { complement, indices, vector } from '../../linalg/vector.ts';
import { ZERO_EIGENVALUE } from '../../tolerances.ts';
import type { FixedBlock } from '../../solvers/fixed-blocks.ts';
import type { NearestProblem } from '../../solvers/problem.ts';
import type { Pair } from '../../../messages/message.ts';

/** Other constraints can leave no interior either, so the floor and the limits give way by this, within the promise. */
const ELBOW_ROOM = { floor: ZERO_EIGENVALUE / 2, limit: ZERO_EIGENVALUE / 1000 };

/** For a block that has used up most of the promise itself. */
const LEAST_ROOM = ZERO_EIGENVALUE / 1000;

/** A fixed block, or an asset that is in none. Its coordinates start at `first`, one for each row of `vectors`. */
interface Group {
  readonly assets: number[];
  readonly vectors: Matrix;
  readonly first: number;
}

/** Two groups with nothing fixed between them, and where their free pairs and their unknowns start. */
interface Crossing {
  readonly large: Group;
  readonly small: Group;
  readonly firstFree: number;
  readonly firstUnknown: number;
}

/** A limit on free pair `at`, as sign·(entry - value) ≥ 0. */
interface Bound {
  readonly at: number;
  readonly sign: 1 | -1;
  readonly value: number;
}

function scatter(size: number, pairs: readonly Pair[], values: Float64Array): Matrix {
  const matrix = new Matrix(size, size);
  pairs.forEach(([i, j], at) => matrix.setPair(i, j, values[at]));
  return matrix;
}

export function gather(matrix: Matrix, pairs: readonly Pair[]): Float64Array {
  return vector(pairs.length, (at) => matrix.get(pairs[at][0], pairs[at][1]));
}

function coordinatesOf({ first, vectors }: Group): number[] {
  return indices(vectors.rows).map((row) => first + row);
}

export class Program {
  /** The pairs of assets that may move, and the pairs of coordinates that stand for them. */
  readonly free: Pair[] = [];
  readonly unknowns: Pair[] = [];
  readonly bounds: Bound[] = [];
  /** X - floor·I in the coordinates, where every unknown is 0. */
  readonly constant: Matrix;
  /** A column for each coordinate. */
  readonly toAssets: Matrix;
  private readonly fromAssets: Matrix;
  private readonly crossings: Crossing[] = [];

  /**
   * `blocks` are separate: nothing is fixed between one of them and any other asset. With `isOnFace` false no direction
   * is dropped, and one at the floor gets elbow room instead.
   */
  constructor({ wanted, fixed, floor, limits }: NearestProblem, blocks: FixedBlock[], isOnFace: boolean) {
    const loose = complement(
      blocks.flatMap(({ assets }) => assets),
      wanted.rows,
    );
    const groups: Group[] = loose.map((i, first) => ({ assets: [i], vectors: Matrix.identity(1), first }));
    const diagonal = loose.map((i) => Math.max(0, wanted.get(i, i) - floor) + ELBOW_ROOM.floor);
    for (const block of blocks) {
      const { values, vectors } = isOnFace ? splitAt(block, floor + ZERO_EIGENVALUE).above : block;
      groups.push({ assets: block.assets, vectors, first: diagonal.length });
      for (const value of values)
        diagonal.push(Math.max(value - floor + (isOnFace ? 0 : ELBOW_ROOM.floor), LEAST_ROOM));
    }
    this.constant = Matrix.diagonal(diagonal);
    this.fromAssets = new Matrix(diagonal.length, wanted.rows);
    groups.forEach((group, position) => {
      const { assets, vectors, first } = group;
      for (const row of indices(vectors.rows))
        assets.forEach((i, a) => this.fromAssets.set(first + row, i, vectors.get(row, a)));
      for (const other of groups.slice(0, position)) {
        const [i, j] = [assets[0], other.assets[0]];
        if (fixed.has(i, j)) this.constant.setPair(first, other.first, wanted.get(i, j));
        else if (assets.length >= other.assets.length) this.cross(group, other);
        else this.cross(other, group);
      }
    });
    this.toAssets = this.fromAssets.transpose();

    this.free.forEach((pair, at) => {
      const [lower, upper] = [limits?.lower.get(...pair) ?? -1, limits?.upper.get(...pair) ?? 1];
      if (lower > -1) this.bounds.push({ at, sign: 1, value: lower - ELBOW_ROOM.limit });
      if (upper < 1) this.bounds.push({ at, sign: -1, value: upper + ELBOW_ROOM.limit });
    });
  }

  private cross(large: Group, small: Group): void {
    this.crossings.push({ large, small, firstFree: this.free.length, firstUnknown: this.unknowns.length });
    for (const j of small.assets) for (const i of large.assets) this.free.push([i, j]);
    for (const q of coordinatesOf(small)) for (const p of coordinatesOf(large)) this.unknowns.push([p, q]);
  }

  /** The unknowns as a symmetric matrix. */
  matrixOf(x: Float64Array): Matrix {
    return scatter(this.constant.rows, this.unknowns, x);
  }

  /** The free pairs' entries. */
  entriesOf(x: Float64Array): Float64Array {
    return gather(intoBasis(this.matrixOf(x), this.toAssets), this.free);
  }

  /** A gradient in the free pairs, as one in the unknowns. */
  pullBack(gradient: Float64Array): Float64Array {
    return gather(
      intoBasis(scatter(this.toAssets.rows, this.free, gradient), this.fromAssets),
      this.unknowns,
    );
  }

  /** Adds to the lower triangle of `system` the second derivative of a sum with this curvature in each free pair. */
  addCurvature(system: Matrix, curvature: Float64Array): void {
    for (const { large, small, firstFree, firstUnknown } of this.crossings) {
      const { rows: rank, columns: size } = large.vectors;
      for (let q = 0; q < small.vectors.rows; q++) {
        for (let s = 0; s <= q; s++) {
          const scaled = new Float64Array(size);
          for (let j = 0; j < small.assets.length; j++) {
            const share = small.vectors.get(q, j) * small.vectors.get(s, j);
            for (let i = 0; i < size; i++) scaled[i] += share * curvature[firstFree + j * size + i];
          }
          const part = multiply(
            large.vectors.map((value, _, i) => value * scaled[i]),
            large.vectors,
            'ABt',
          );
          for (let p = 0; p < rank; p++) {
            const row = system.row(firstUnknown + q * rank + p);
            for (let r = 0; r < rank; r++) row[firstUnknown + s * rank + r] += part.get(p, r);
          }
        }
      }
    }
  }
}
