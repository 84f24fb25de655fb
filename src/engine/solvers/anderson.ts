/** Anderson acceleration of a fixed-point iteration (type II): the mix of the last few steps with the least residual. */
import { solvePositiveDefinite } from '../linalg/kernels.ts';
import { Matrix } from '../linalg/matrix.ts';
import { dot, norm, vector } from '../linalg/vector.ts';

const MEMORY = 8;

/** A share of each step's own size, which keeps the least squares solvable when the steps are all but parallel. */
const REGULARISATION = 1e-10;

/** In plain steps. Where the residual hardly changes, the mix would leap so far that rounding swamps the point. */
const LONGEST_LEAP = 1e6;

interface Step {
  readonly imageChange: Float64Array;
  /** That of `imageChange`. */
  readonly length: number;
  readonly residualChange: Float64Array;
  /** The products of `residualChange` with those of the steps up to this one, the latest last. */
  readonly products: number[];
  /** Its product with the latest residual. */
  overlap: number;
}

interface Evaluation {
  readonly image: Float64Array;
  readonly residual: Float64Array;
}

function difference(
  a: Float64Array,
  b: Float64Array,
  into: Float64Array = new Float64Array(a.length),
): Float64Array {
  for (let at = 0; at < a.length; at++) into[at] = a[at] - b[at];
  return into;
}

export class Anderson {
  private steps: Step[] = [];
  private last?: Evaluation;

  /** Given a point's image under the iteration, and the image less the point: where to go next. */
  next(image: Float64Array, residual: Float64Array): Float64Array {
    const latest = { image, residual };
    if (this.last) this.remember(this.last, latest);
    this.last = latest;

    const { steps } = this;
    const system = Matrix.symmetric(steps.length, (a, b) => {
      const { products } = steps[a];
      return products[products.length - 1 - a + b] * (a === b ? 1 + REGULARISATION : 1);
    });
    const mix = solvePositiveDefinite(
      system,
      vector(steps.length, (a) => steps[a].overlap),
    );
    if (!mix?.length) return image;
    const reach = steps.reduce((total, { length }, a) => total + Math.abs(mix[a]) * length, 0);
    if (!(reach <= LONGEST_LEAP * norm(residual))) return image;
    const point = image.slice();
    steps.forEach(({ imageChange }, a) => {
      const share = mix[a];
      for (let at = 0; at < point.length; at++) point[at] -= share * imageChange[at];
    });
    return point;
  }

  private remember(last: Evaluation, { image, residual }: Evaluation): void {
    const kept = this.steps.slice(1 - MEMORY);
    const dropped = kept.length < this.steps.length ? this.steps[0] : undefined;
    const imageChange = difference(image, last.image, dropped?.imageChange);
    const residualChange = difference(residual, last.residual, dropped?.residualChange);
    const products = kept.map((step) => dot(step.residualChange, residualChange));
    kept.forEach((step, a) => (step.overlap += products[a]));
    products.push(dot(residualChange, residualChange));
    this.steps = [
      ...kept,
      {
        imageChange,
        length: norm(imageChange),
        residualChange,
        products,
        overlap: dot(residualChange, residual),
      },
    ];
  }
}
