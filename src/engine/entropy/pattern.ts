/**
 * A pattern is a set of entries of a symmetric matrix: the pairs that are fixed, or unknown, and perhaps the diagonal.
 *
 * The derivative of M ↦ M⁻¹ takes a change V to -M⁻¹VM⁻¹, so every Newton step on a log-determinant asks the same
 * question: which V, zero outside the pattern, makes MVM equal a given R on the pattern? `solve` answers it.
 *
 * Such a V is passed around as one vector. It holds a dense square block for each set of assets that the pairs connect,
 * with zeros where the pattern has no entry, and then the diagonal entries of the "lone" assets, which are in no pair.
 * A product with V then costs what its blocks cost, rather than n³.
 */
import type { PairSet } from '../correlation/pair-set.ts';
import { conjugateGradients } from '../linalg/conjugate-gradients.ts';
import { multiply } from '../linalg/kernels.ts';
import { Matrix } from '../linalg/matrix.ts';
import { complement, indices, vector } from '../linalg/vector.ts';
import { inverseOf, solverFor } from '../solvers/definite.ts';

/** The system has a row for each entry. Up to this many, or two for each asset, Cholesky solves it. */
const MOST_FACTORED = 700;

/** Larger ones go to conjugate gradients. Once those have failed to converge, Cholesky takes over up to this many rows. */
const MOST_FACTORED_IN_NEED = 3000;

const MAX_CG_STEPS = 300;

/** A system that is too large for Cholesky is given up when conjugate gradients have run out of steps this often. */
const MOST_SHORT_SOLVES = 12;

/**
 * The inverse of M's block is the exact preconditioner for a block that the pattern fills. If the pattern has under
 * this share of the block's entries, and not its diagonal, dividing by the system's own diagonal works better.
 */
const SPARSE_SHARE = 0.2;

interface Block {
  readonly assets: number[];
  /** Where it starts in a vector of entries. */
  readonly offset: number;
  /** 1 on the entries, and 0 elsewhere. */
  readonly mask: Matrix;
}

export class Pattern {
  /** The length of a vector of entries. It has both mirrored cells, so its dot product is that of the matrices. */
  readonly length: number;
  private readonly size: number;
  private readonly blocks: Block[] = [];
  /** The assets that have only their diagonal in the pattern. In a vector, those entries start at `loneOffset`. */
  private readonly lone: number[];
  private readonly loneOffset: number;
  readonly entryCount: number;
  private shortSolves = 0;

  constructor(pairs: PairSet, hasDiagonal: boolean) {
    const sets = pairs.connectedGroups();
    let offset = 0;
    for (const assets of sets) {
      const mask = Matrix.symmetric(assets.length, (a, b) =>
        Number(a === b ? hasDiagonal : pairs.has(assets[a], assets[b])),
      );
      this.blocks.push({ assets, offset, mask });
      offset += mask.data.length;
    }
    this.size = pairs.assets;
    this.lone = hasDiagonal ? complement(sets.flat(), this.size) : [];
    this.loneOffset = offset;
    this.length = offset + this.lone.length;
    this.entryCount = pairs.size + (hasDiagonal ? this.size : 0);
  }

  private blockOf(values: Float64Array, { assets: { length }, offset }: Block): Matrix {
    return new Matrix(length, length, values.subarray(offset, offset + length * length));
  }

  /** Packs a vector: each block's symmetric part, with zeros outside the pattern, and then the lone assets' diagonal. */
  private gather(blockAt: (block: Block, at: number) => Matrix, lone: Float64Array): Float64Array {
    const values = new Float64Array(this.length);
    this.blocks.forEach((block, at) => {
      const [{ data, rows: k }, { offset, mask }] = [blockAt(block, at), block];
      for (let a = 0; a < k; a++) {
        for (let b = 0; b <= a; b++) {
          if (mask.data[a * k + b] === 1)
            values[offset + a * k + b] = values[offset + b * k + a] = (data[a * k + b] + data[b * k + a]) / 2;
        }
      }
    });
    values.set(lone, this.loneOffset);
    return values;
  }

  read(symmetric: Matrix): Float64Array {
    const { lone } = this;
    return this.gather(
      ({ assets }) => symmetric.select(assets),
      vector(lone.length, (u) => symmetric.get(lone[u], lone[u])),
    );
  }

  /** The matrix of `values`, times `matrix`. */
  times(values: Float64Array, matrix: Matrix): Matrix {
    const { columns: width, data } = matrix;
    const product = new Matrix(this.size, width);
    for (const block of this.blocks) {
      const isWhole = block.assets.length === this.size;
      const rows = multiply(
        this.blockOf(values, block),
        isWhole ? matrix : matrix.select(block.assets, indices(width)),
      );
      if (isWhole) return rows;
      block.assets.forEach((i, a) => product.row(i).set(rows.row(a)));
    }
    this.lone.forEach((i, u) => {
      const factor = values[this.loneOffset + u];
      for (let at = i * width; at < (i + 1) * width; at++) product.data[at] = factor * data[at];
    });
    return product;
  }

  /** The matrix of `values`. */
  toMatrix(values: Float64Array): Matrix {
    const matrix = new Matrix(this.size, this.size);
    this.forEachEntry((i, j, at) => matrix.setPair(i, j, values[at]));
    return matrix;
  }

  /** Each entry with j ≤ i, with its place in a vector and that of its mirror image. */
  private forEachEntry(visit: (i: number, j: number, at: number, mirror: number) => void): void {
    for (const { assets, offset, mask } of this.blocks) {
      const k = assets.length;
      for (let a = 0; a < k; a++)
        for (let b = 0; b <= a; b++)
          if (mask.get(a, b) === 1) visit(assets[a], assets[b], offset + a * k + b, offset + b * k + a);
    }
    this.lone.forEach((i, u) => visit(i, i, this.loneOffset + u, this.loneOffset + u));
  }

  private solveOutright(m: Matrix, rightSide: Float64Array): Float64Array {
    const entries: [i: number, j: number, at: number, mirror: number][] = [];
    this.forEachEntry((...entry) => entries.push(entry));
    const [rows, columns] = [0, 1].map((side) => Int32Array.from(entries, (entry) => entry[side]));
    const system = Matrix.symmetric(
      entries.length,
      (a, b) =>
        m.get(rows[a], rows[b]) * m.get(columns[a], columns[b]) +
        m.get(rows[a], columns[b]) * m.get(columns[a], rows[b]),
    );
    const solution = solverFor(system)(vector(entries.length, (a) => rightSide[entries[a][2]]));
    const values = new Float64Array(this.length);
    // The system counts each entry with its mirror image, and so one on the diagonal twice.
    entries.forEach(
      ([i, j, at, mirror], a) => (values[at] = values[mirror] = solution[a] * (i === j ? 2 : 1)),
    );
    return values;
  }

  /** An approximate inverse of V ↦ MVM on one block. It is exact if the pattern fills the block. */
  private blockPreconditioner(m: Matrix, { assets, mask }: Block): (residual: Matrix) => Matrix {
    const own = m.select(assets);
    if (
      mask.trace() === 0 &&
      mask.data.reduce((count, flag) => count + flag, 0) < SPARSE_SHARE * mask.data.length
    ) {
      const diagonal = own.map(
        (value, a, b) => own.get(a, a) * own.get(b, b) + (a === b ? 0 : value * value),
      ).data;
      return ({ rows, data }) =>
        new Matrix(
          rows,
          rows,
          vector(data.length, (at) => data[at] / diagonal[at]),
        );
    }
    const inverse = inverseOf(own);
    return (residual) => multiply(multiply(inverse, residual), inverse);
  }

  /** The V for which MVM has the entries of `rightSide`, to within `accuracy` of them. M is positive definite. */
  solve(m: Matrix, rightSide: Float64Array, accuracy: number): Float64Array | undefined {
    const mostFactored = this.shortSolves > 0 ? MOST_FACTORED_IN_NEED : MOST_FACTORED;
    if (this.entryCount <= Math.max(mostFactored, 2 * this.size)) return this.solveOutright(m, rightSide);
    return this.shortSolves < MOST_SHORT_SOLVES ? this.solveIteratively(m, rightSide, accuracy) : undefined;
  }

  /**
   * V ↦ MVM, read on the pattern. A diagonal V gives the diagonal (M∘M)·diag V, so the lone assets act on each other
   * through `squares`, their block of M with each entry squared.
   */
  private congruence(m: Matrix, squares: Matrix): (values: Float64Array) => Float64Array {
    const { blocks, lone, loneOffset, size } = this;
    const [all, inBlocks] = [indices(size), blocks.flatMap(({ assets }) => assets)];
    const rows = blocks.map(({ assets }) => m.select(assets, all));
    const [toBlocks, toLone] = [inBlocks, lone].map((from) =>
      blocks.map(({ assets }) => m.select(from, assets)),
    );
    return (values) => {
      const diagonal = values.subarray(loneOffset);
      const halves = blocks.map((block, at) => multiply(this.blockOf(values, block), rows[at]));
      const fromBlocks = new Float64Array(size);
      for (let at = 0; at < blocks.length && lone.length > 0; at++) {
        const [left, right] = [rows[at].data, halves[at].data];
        for (let start = 0; start < left.length; start += size)
          for (let j = 0; j < size; j++) fromBlocks[j] += left[start + j] * right[start + j];
      }
      const fromLone = multiply(new Matrix(1, lone.length, diagonal), squares).data;
      const blockAt = ({ assets }: Block, at: number): Matrix => {
        const half =
          assets.length === size
            ? halves[0]
            : Matrix.stacked(halves.map((each) => each.select(indices(each.rows), assets)));
        const own = multiply(toBlocks[at], half, 'AtB');
        return lone.length > 0
          ? own.plusScaled(1, multiply(toLone[at], toLone[at].scaleRows(diagonal), 'AtB'))
          : own;
      };
      return this.gather(
        blockAt,
        vector(lone.length, (u) => fromBlocks[lone[u]] + fromLone[u]),
      );
    };
  }

  private solveIteratively(m: Matrix, rightSide: Float64Array, accuracy: number): Float64Array {
    const { blocks, lone, loneOffset } = this;
    const squares = m.select(lone).squared();
    const congruence = this.congruence(m, squares);
    let steps = 0;
    const apply = (values: Float64Array): Float64Array => {
      if (++steps === MAX_CG_STEPS) this.shortSolves++;
      return congruence(values);
    };
    const undoBlocks = blocks.map((block) => this.blockPreconditioner(m, block));
    const undoLone = solverFor(squares);
    const inverse = (residual: Float64Array): Float64Array =>
      this.gather(
        (block, at) => undoBlocks[at](this.blockOf(residual, block)),
        undoLone(residual.subarray(loneOffset)),
      );
    return conjugateGradients({ apply, inverse, rightSide }, accuracy, MAX_CG_STEPS);
  }
}
