/**
 * Douglas-Rachford splitting (ADMM) for: minimise f(X) over the semi-definite X with a given diagonal, where f and
 * its constraints act entry by entry. From a point Z, X is its projection, Y is the entrywise step from 2X - Z, and Z moves
 * by Y - X. One eigendecomposition a step.
 */
import { Matrix } from '../linalg/matrix.ts';
import { addScaled, clamp, norm, sum } from '../linalg/vector.ts';
import type { Face } from './fixed-blocks.ts';
import { project } from './projection.ts';
import { Anderson } from './anderson.ts';

/** An accelerated point is dropped, for a plain step, if its residual exceeds the last one's by this factor. */
const TOLERATED_RISE = 2;

/** A change of ρ costs the acceleration its memory, so ρ is left alone unless it is off by `slack`. */
const PENALTY_CHANGE = { slack: 2, largest: 10 };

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

/** The caller takes steps until it is content, and may change the splitting between them. */
export class DouglasRachford {
  private splitting: Splitting;
  private packed: Float64Array;
  private anderson = new Anderson();
  /** The plain step that an accelerated one replaced. */
  private fallback?: { readonly image: Float64Array; readonly residual: number };

  constructor(splitting: Splitting, start: Matrix) {
    this.splitting = splitting;
    this.packed = pack(start.rows, (i, j) => start.get(i, j));
  }

  step(): Iterate {
    const { entrywise, diagonal, face } = this.splitting;
    const n = diagonal.length;
    const point = unpack(n, this.packed);
    const { matrix: semidefinite, shift } = project(point, sum(diagonal), face);
    for (let i = 0; i < n; i++) point.data[i * (n + 1)] += shift;
    const move = pack(n, (i, j) => {
      const x = semidefinite.get(i, j);
      return (i === j ? diagonal[i] : entrywise(2 * x - point.get(i, j), i, j)) - x;
    });
    const residual = norm(move);
    if (this.fallback && !(residual <= TOLERATED_RISE * this.fallback.residual)) {
      this.goTo(this.fallback.image);
    } else {
      const image = addScaled(this.packed, 1, move);
      this.packed = this.anderson.next(image, move);
      this.fallback = this.packed === image ? undefined : { image, residual };
    }
    return { point, semidefinite, residual };
  }

  /** Goes on from `iterate` with another splitting, whose ρ is `factor` times the last. The multiplier stays. */
  restart(splitting: Splitting, { point, semidefinite }: Iterate, factor: number): void {
    this.splitting = splitting;
    this.goTo(
      pack(
        point.rows,
        (i, j) => semidefinite.get(i, j) + (point.get(i, j) - semidefinite.get(i, j)) / factor,
      ),
    );
  }

  private goTo(packed: Float64Array): void {
    [this.packed, this.anderson, this.fallback] = [packed, new Anderson(), undefined];
  }
}

/**
 * What to multiply ρ by, or 1. It works best near some `multiple` of the multiplier's length over that of the change
 * from `origin`, and follows that as both settle.
 */
export function penaltyChange({ point, semidefinite }: Iterate, origin: Matrix, multiple = 1): number {
  const [push, change] = [point, origin].map(({ data }) => norm(addScaled(semidefinite.data, -1, data)));
  const ratio = (multiple * push) / change;
  const { slack, largest } = PENALTY_CHANGE;
  return ratio > slack || ratio < 1 / slack ? clamp(ratio, 1 / largest, largest) : 1;
}
