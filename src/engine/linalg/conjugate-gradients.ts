import { dot, norm } from './vector.ts';

type Operator = (x: Float64Array) => Float64Array;

/** `apply` is symmetric and positive definite. It is preconditioned by an estimate of its diagonal, or of its inverse. */
export type LinearSystem = { readonly apply: Operator; readonly rightSide: Float64Array } & (
  { readonly diagonal: Float64Array } | { readonly inverse: Operator }
);

function preconditionerOf(system: LinearSystem): Operator {
  if ('inverse' in system) return system.inverse;
  const { diagonal } = system;
  const scaled = new Float64Array(diagonal.length);
  return (residual) => {
    for (let i = 0; i < scaled.length; i++) scaled[i] = residual[i] / diagonal[i];
    return scaled;
  };
}

/** Runs until the residual has shrunk by `reduction`, or for `maxSteps`. Every iterate is a descent direction. */
export function conjugateGradients(system: LinearSystem, reduction: number, maxSteps: number): Float64Array {
  const { apply, rightSide } = system;
  const precondition = preconditionerOf(system);
  const size = rightSide.length;
  const solution = new Float64Array(size);
  const residual = rightSide.slice();
  const direction = precondition(residual).slice();
  const goal = reduction * norm(residual);
  let alignment = dot(residual, direction);

  for (let step = 0; step < maxSteps; step++) {
    const image = apply(direction);
    const curvature = dot(direction, image);
    if (!(curvature > 0)) return step === 0 ? direction : solution;
    const length = alignment / curvature;
    let squares = 0;
    for (let i = 0; i < size; i++) {
      solution[i] += length * direction[i];
      const left = (residual[i] -= length * image[i]);
      squares += left * left;
    }
    if (Math.sqrt(squares) <= goal) break;
    const scaled = precondition(residual);
    const nextAlignment = dot(residual, scaled);
    const carry = nextAlignment / alignment;
    for (let i = 0; i < size; i++) direction[i] = scaled[i] + carry * direction[i];
    alignment = nextAlignment;
  }
  return solution;
}
