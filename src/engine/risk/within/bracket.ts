/** What the solvers of one extreme case share: the best valid matrix so far, and the best bound on any other. */
import { cholesky, multiplyVector } from '../../linalg/kernels.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { dot } from '../../linalg/vector.ts';
import { allowedValue, type NearestProblem } from '../../solvers/problem.ts';
import { HEDGED_VARIANCE, ZERO_EIGENVALUE } from '../../tolerances.ts';

/** Short of the promise, so that what passes a Cholesky factorisation here passes by its eigenvalues too. */
export const ROOM_FOR_ROUNDING = 0.8 * ZERO_EIGENVALUE;

export interface Variance {
  /** The variance is this plus xᵀXx. */
  readonly constant: number;
  readonly x: Float64Array;
  /** The variance before any hedging. */
  readonly gross: number;
}

export class Bracket {
  readonly problem: NearestProblem;
  /** The highest ⟨gains, X⟩ is sought. They are xxᵀ for the worst case, and -xxᵀ for the best. */
  readonly gains: Matrix;
  readonly variance: Variance;
  private readonly sign: 1 | -1;
  best: Matrix;
  private gain: number;
  private bound = Infinity;

  /** The problem's `wanted` meets all of it. */
  constructor(problem: NearestProblem, variance: Variance, sign: 1 | -1) {
    const { x } = variance;
    this.problem = problem;
    this.variance = variance;
    this.sign = sign;
    this.gains = Matrix.symmetric(x.length, (i, j) => sign * x[i] * x[j]);
    this.best = problem.wanted;
    this.gain = this.gainOf(this.best);
  }

  gainOf(matrix: Matrix): number {
    const { x } = this.variance;
    return this.sign * dot(x, multiplyVector(matrix, x));
  }

  /** Takes a matrix with allowed entries. Says whether it is valid, or else no better than the best. */
  offer(matrix: Matrix): boolean {
    const gain = this.gainOf(matrix);
    if (!(gain > this.gain)) return true;
    if (!cholesky(matrix, ROOM_FOR_ROUNDING)) return false;
    [this.best, this.gain] = [matrix, gain];
    return true;
  }

  /** Takes a proven bound on the gain. */
  limit(bound: number): void {
    if (bound < this.bound) this.bound = bound;
  }

  /** The allowed entries with the highest ⟨slopes, X⟩, valid or not. */
  corner(slopes: Matrix): Matrix {
    const { problem } = this;
    return Matrix.symmetric(slopes.rows, (i, j) =>
      allowedValue(problem, i, j, Math.sign(slopes.get(i, j)) || problem.wanted.get(i, j)),
    );
  }

  /** How much more than the best there may be to gain. */
  get width(): number {
    return Math.max(0, this.bound - this.gain);
  }

  get foundVariance(): number {
    return this.variance.constant + this.sign * this.gain;
  }

  /** The extreme variance is at least this. */
  get provenVariance(): number {
    return Math.max(0, this.foundVariance - (this.sign < 0 ? this.width : 0));
  }

  /** How far the best volatility can be from the extreme, as a share of itself. A hedged book's is 0, as it is reported. */
  get gap(): number {
    const [found, possible] = [this.foundVariance, this.foundVariance + this.sign * this.width].map(
      (variance) => (variance > HEDGED_VARIANCE * this.variance.gross ? Math.sqrt(variance) : 0),
    );
    return found === possible ? 0 : Math.abs(found - possible) / (found || possible);
  }
}
