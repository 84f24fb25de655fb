/**
 * The bordered dual with limits on the border. As in newton/dual.ts, half of each entry's weight goes to a copy z that
 * obeys the limits, and a multiplier Y ties the two together. Then the border B is that of dual.ts for a wanted border
 * of B₀ + Y, the copy is z = clip(B₀ - Y), and the gradient in Y is 2(B - z). Y is free, and goes along the path with Λ.
 */
import { multiply } from '../../linalg/kernels.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { addScaled, clamp, dot, sum } from '../../linalg/vector.ts';
import type { Limits } from '../../solvers/problem.ts';
import type { Derivative } from '../../solvers/projection.ts';
import { roundingIn } from '../../tolerances.ts';
import { followCentralPath, startOfPath, type PathPoint } from './central-path.ts';
import type { BorderedPoint } from './dual.ts';

/** The limits join the path here. Before, the barrier pulls the border far from any of them; after, Λ is slow to change. */
const JOINING_MU = 1e-2;

/** Each matrix has a row for each asset of D, and a column for each of A. */
interface LimitedBorder extends Limits {
  /** B₀. */
  readonly wanted: Matrix;
  /** A row for each eigenvector of A. */
  readonly axes: Matrix;
  /** No allowed matrix has a larger squared distance. The dual, with its sign turned, is a lower bound on that. */
  readonly farthest: number;
}

class LimitedPoint implements PathPoint<LimitedPoint> {
  readonly inner: BorderedPoint;
  readonly lambda: Float64Array;
  readonly slack: Matrix;
  readonly value: number;
  readonly noise: number;
  readonly gradient: Float64Array;
  private readonly limited: LimitedBorder;
  private readonly multipliers: Float64Array;
  /** The copy's own second derivative: 2 where no limit holds it, and else 0. */
  private readonly curvature: Float64Array;

  /** `inner` is the point for B₀ + Y. */
  constructor(limited: LimitedBorder, inner: BorderedPoint, multipliers: Float64Array) {
    const [wanted, lower, upper] = [limited.wanted.data, limited.lower.data, limited.upper.data];
    const border = multiply(inner.border(), limited.axes).data;
    [this.limited, this.inner, this.multipliers] = [limited, inner, multipliers];
    [this.lambda, this.slack] = [inner.lambda, inner.slack];
    [this.gradient, this.curvature] = [new Float64Array(wanted.length), new Float64Array(wanted.length)];
    let value = inner.value + inner.gain;
    for (let at = 0; at < wanted.length; at++) {
      const y = multipliers[at];
      const copy = clamp(wanted[at] - y, lower[at], upper[at]);
      this.gradient[at] = 2 * (border[at] - copy);
      if (copy === wanted[at] - y) this.curvature[at] = 2;
      value += (wanted[at] + y) * border[at] - wanted[at] ** 2 - (copy - wanted[at]) ** 2 - 2 * y * copy;
    }
    this.value = value;
    this.noise =
      inner.noise + 4 * roundingIn(dot(wanted, wanted) + dot(multipliers, multipliers), limited.axes.rows);
  }

  get isHopeless(): boolean {
    return -this.value > this.limited.farthest + this.noise;
  }

  private toAxes(entries: Float64Array): Matrix {
    const { wanted, axes } = this.limited;
    return multiply(new Matrix(wanted.rows, wanted.columns, entries), axes, 'ABt');
  }

  moveTo(factor: Matrix, change: Float64Array): { point: LimitedPoint; rotation: Matrix } {
    const multipliers = addScaled(this.multipliers, 1, change);
    const wanted = multiply(
      this.inner.basis,
      this.toAxes(addScaled(this.limited.wanted.data, 1, multipliers)),
    );
    const { point, rotation } = this.inner.moveTo(factor, change, wanted);
    return { point: new LimitedPoint(this.limited, point, multipliers), rotation };
  }

  hessian(): Derivative {
    const { inner, curvature } = this;
    const { diagonal: ofLambda, shares, respond } = inner.hessian();
    const start = ofLambda.length;
    const diagonal = new Float64Array(start + curvature.length);
    const typical = (2 * sum(shares.data)) / curvature.length;
    diagonal.set(ofLambda);
    for (let at = 0; at < curvature.length; at++) diagonal[start + at] = typical + curvature[at];

    const apply = (flat: Float64Array): Float64Array => {
      const push = multiply(inner.basis, this.toAxes(flat.subarray(start)));
      const { slackChange, fall } = respond(flat.subarray(0, start), push);
      const { data } = multiply(multiply(inner.basis, fall, 'AtB'), this.limited.axes);
      const image = new Float64Array(flat.length);
      image.set(slackChange);
      for (let at = 0; at < data.length; at++)
        image[start + at] = curvature[at] * flat[start + at] - 2 * data[at];
      return image;
    };
    return { apply, diagonal };
  }
}

export function followWithLimits(
  start: BorderedPoint,
  limited: LimitedBorder,
): { point: BorderedPoint; iterations: number; residual: number } {
  const early = followCentralPath(startOfPath(start), JOINING_MU);
  const point = new LimitedPoint(limited, early.point, new Float64Array(limited.wanted.data.length));
  const end = followCentralPath({ ...early, point });
  return { ...end, point: end.point.inner };
}
