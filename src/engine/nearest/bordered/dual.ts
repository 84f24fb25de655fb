/**
 * The dual of the nearest-matrix problem when a large block is fixed and its border is free.
 *
 * Write X = [[A, B], [Bᵀ, D]] with A = QaQᵀ fixed. X is valid exactly when D ⪰ BᵀA⁺B, a condition of D's size k,
 * with a k × k multiplier Λ = WᵀλW ⪰ 0. In the eigenvectors of A and Λ, the best border for a given Λ is the wanted
 * one, b, scaled by aᵢ/(aᵢ + λⱼ); a free entry of D is the wanted one plus Λ's. What is left to minimise is
 * φ(Λ) = ⟨Λ, D₀⟩ + ½‖Λ on the free entries‖² - Σ bᵢⱼ²λⱼ/(aᵢ + λⱼ), whose gradient is the slack D - BᵀA⁺B.
 * Nothing divides by an eigenvalue of A, so a singular A is no special case.
 */
import type { PairSet } from '../../correlation/pair-set.ts';
import { compose, eigen, gram, intoBasis, multiply } from '../../linalg/kernels.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { addScaled, dot, sum, vector } from '../../linalg/vector.ts';
import type { Derivative } from '../../solvers/projection.ts';
import { roundingIn } from '../../tolerances.ts';
import type { PathPoint } from './central-path.ts';

export interface BorderedProblem {
  /** a: the eigenvalues of A, none negative. */
  readonly fixedValues: Float64Array;
  /** D₀, k × k. */
  readonly corner: Matrix;
  /** The pairs of D that may move, if there are any. */
  readonly free?: PairSet;
  /** The share of each entry's weight that stays with the border: 1, unless limits take a part (limited.ts). */
  readonly share: number;
}

interface Hessian extends Derivative {
  /** a/(a + λ): how much of a change in the wanted border the border takes. */
  readonly shares: Matrix;
  /** What a change of Λ, with one of the wanted border, adds to the slack and takes from the border. */
  readonly respond: (change: Float64Array, push?: Matrix) => { slackChange: Float64Array; fall: Matrix };
}

/** A multiplier, held as its eigensystem; every k × k matrix here is in those coordinates. */
export class BorderedPoint implements PathPoint<BorderedPoint> {
  readonly lambda: Float64Array;
  /** W: a row for each eigenvector. */
  readonly basis: Matrix;
  /** b: a row for each eigenvector of Λ, a column for each of A. */
  private readonly wantedBorder: Matrix;
  private readonly problem: BorderedProblem;
  /** β = b/(a + λ) = A⁺B. */
  private readonly slopes: Matrix;
  /** D, in the assets' own coordinates. */
  readonly corner: Matrix;
  readonly slack: Matrix;
  readonly value: number;
  readonly noise: number;
  readonly gradient = new Float64Array(0);
  /** The last sum of φ. */
  readonly gain: number;

  constructor(problem: BorderedProblem, lambda: Float64Array, basis: Matrix, wantedBorder: Matrix) {
    const { fixedValues: a, corner, free, share } = problem;
    this.problem = problem;
    this.lambda = lambda;
    this.basis = basis;
    this.wantedBorder = wantedBorder;
    this.slopes = wantedBorder.map((b, j, i) => (a[i] > 0 ? b / (a[i] + lambda[j]) : 0));

    const shift = free ? this.onFreePairs(compose(lambda, basis)).data : new Float64Array(corner.data.length);
    this.corner = new Matrix(corner.rows, corner.rows, addScaled(corner.data, 1, shift));
    const roots = a.map(Math.sqrt);
    const explained = gram(this.slopes.map((slope, _, i) => slope * roots[i]));
    const rotatedCorner = intoBasis(this.corner, basis);
    this.slack = rotatedCorner.map((entry, j, l) => entry - explained.get(j, l));

    let [gain, cost] = [0, 0];
    lambda.forEach((value, j) => {
      gain += value * dot(this.slopes.row(j), wantedBorder.row(j));
      cost += value * rotatedCorner.get(j, j);
    });
    this.gain = gain;
    this.value = cost - dot(shift, shift) / (2 * share) - gain;
    // The value is the difference of two sums, each from two products.
    this.noise = 4 * roundingIn(gain + Math.abs(cost) + dot(shift, shift) + sum(lambda), a.length);
  }

  private onFreePairs(matrix: Matrix): Matrix {
    const { free, share } = this.problem;
    return matrix.map((entry, i, j) => (free?.has(i, j) ? share * entry : 0));
  }

  moveTo(
    factor: Matrix,
    _: Float64Array,
    wantedBorder = this.wantedBorder,
  ): { point: BorderedPoint; rotation: Matrix } {
    const rotation = eigen(gram(factor)).vectors;
    // As squared lengths the eigenvalues stay positive, however small they are beside the largest.
    const images = multiply(rotation, factor);
    const lambda = vector(factor.rows, (j) => dot(images.row(j), images.row(j)));
    const [basis, border] = [multiply(rotation, this.basis), multiply(rotation, wantedBorder)];
    return { point: new BorderedPoint(this.problem, lambda, basis, border), rotation };
  }

  /** Bᵀ: a row for each asset of D, a column for each eigenvector of A. */
  border(): Matrix {
    const a = this.problem.fixedValues;
    return multiply(
      this.basis,
      this.slopes.map((slope, _, i) => slope * a[i]),
      'AtB',
    );
  }

  hessian(): Hessian {
    const { slopes, lambda, basis } = this;
    const { fixedValues: a, free } = this.problem;
    const k = lambda.length;
    const shares = slopes.map((_, j, i) => a[i] / (a[i] + lambda[j]));
    const plusTranspose = (matrix: Matrix): Float64Array =>
      Matrix.symmetric(k, (j, l) => matrix.get(j, l) + matrix.get(l, j)).data;

    let diagonal = plusTranspose(multiply(shares, slopes.squared(), 'ABt'));
    if (free) {
      const pattern = this.onFreePairs(this.corner.map(() => 1));
      diagonal = addScaled(diagonal, 1, intoBasis(pattern, basis.squared()).data);
    }
    const respond: Hessian['respond'] = (flat, push) => {
      const change = new Matrix(k, k, flat);
      const fall = multiply(change, slopes);
      const { data } = fall;
      for (let at = 0; at < data.length; at++)
        data[at] = (data[at] - (push ? push.data[at] : 0)) * shares.data[at];
      const image = plusTranspose(multiply(fall, slopes, 'ABt'));
      if (!free) return { slackChange: image, fall };
      const onAssets = multiply(basis, multiply(change, basis), 'AtB');
      return { slackChange: addScaled(image, 1, intoBasis(this.onFreePairs(onAssets), basis).data), fall };
    };
    return { apply: (flat) => respond(flat).slackChange, diagonal, shares, respond };
  }
}
