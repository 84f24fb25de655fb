import { dot, norm } from './vector.ts';

export interface LinearSystem {
  /** A symmetric positive definite operator. */
  readonly apply: (x: Float64Array) => Float64Array;
  /** An estimate of its diagonal, for preconditioning. */
  readonly diagonal: Float64Array;
  readonly rightSide: Float64Array;
}

/** Runs until the residual has shrunk by `reduction`, or for `maxSteps`. Every iterate is a descent direction. */
export function conjugateGradients(system: LinearSystem, reduction: number, maxSteps: number): Float64Array {
  const { apply, diagonal, rightSide } = system;
  const size = rightSide.length;
  const solution = new Float64Array(size);
  const residual = rightSide.slice();
  const direction = residual.map((value, i) => value / diagonal[i]);
  const goal = reduction * norm(residual);
  let alignment = dot(residual, direction);

  for (let step = 0; step < maxSteps; step++) {
    const image = apply(direction);
    const curvature = dot(direction, image);
    if (!(curvature > 0)) return step === 0 ? direction : solution;
    const length = alignment / curvature;
    let squares = 0;
    let nextAlignment = 0;
    for (let i = 0; i < size; i++) {
      solution[i] += length * direction[i];
      const left = (residual[i] -= length * image[i]);
      squares += left * left;
      nextAlignment += (left * left) / diagonal[i];
    }
    if (Math.sqrt(squares) <= goal) break;
    const carry = nextAlignment / alignment;
    for (let i = 0; i < size; i++) direction[i] = residual[i] / diagonal[i] + carry * direction[i];
    alignment = nextAlignment;
  }
  return solution;
}
