/** The constraints of reverse stress: the diagonal, and then the variance xᵀXx. */
import { multiply, multiplyVector } from '../linalg/kernels.ts';
import { Matrix } from '../linalg/matrix.ts';
import { dot, vector } from '../linalg/vector.ts';
import { solverFor } from '../solvers/definite.ts';
import type { Constraints } from './solver.ts';

export function diagonalAndVariance(x: Float64Array): Constraints {
  const k = x.length;
  const row = new Matrix(1, k, x);
  return {
    read: (matrix) => vector(k + 1, (a) => (a < k ? matrix.get(a, a) : dot(x, multiplyVector(matrix, x)))),
    times: (values, matrix) =>
      matrix.scaleRows(values).plusScaled(values[k], multiply(row, multiply(row, matrix), 'AtB')),
    solve(w, rightSide): Float64Array {
      const image = multiplyVector(w, x);
      const system = Matrix.symmetric(
        k + 1,
        (a, b) => (a < k ? w.get(a, b) : b < k ? image[b] : dot(x, image)) ** 2,
      );
      return solverFor(system)(rightSide);
    },
  };
}
