/**
 * The plain repair of a matrix with few negative eigenvalues, from one decomposition. The answer is (G + diag y)₊, and
 * y is the diagonal of the negative part itself. That fixed point is found with Anderson acceleration. Since y is small,
 * the few lowest eigenpairs can be followed in G's own eigenvectors, at O(n²) a step.
 */
import { splitAt } from '../correlation/spectrum.ts';
import type { Eigensystem } from '../linalg/back-end.ts';
import { cholesky, compose, eigen, gram, multiply, solveTriangular } from '../linalg/kernels.ts';
import { Matrix } from '../linalg/matrix.ts';
import { addScaled, largestMagnitude, norm, sum } from '../linalg/vector.ts';
import { SOLVER_RESIDUAL } from '../tolerances.ts';
import { Anderson } from '../solvers/anderson.ts';
import { enforceEntries, type SolverOutcome } from '../solvers/problem.ts';
import type { Search } from '../solvers/search.ts';

/** With a larger share of the eigenpairs to follow, Newton's method is quicker. */
const LARGEST_SHARE = 1 / 25;

/** An eigenvalue is followed if it lies below this many times the largest y, which is the most that it can fall. */
const SAFETY = 2;

const MAX_ITERATIONS = 40;
const MAX_CORRECTIONS = 12;

/** The eigenvectors are corrected until they miss by this share of the last step's residual. */
const VECTOR_ACCURACY = 0.03;

/** The lowest eigenpairs of G + diag y. `coordinates` are the vectors in G's eigenvectors. */
interface Followed extends Eigensystem {
  readonly coordinates: Matrix;
}

function negativeDiagonal(system: Eigensystem): Float64Array {
  const { values, vectors } = splitAt(system, 0).below;
  return multiply(new Matrix(1, values.length, values), vectors.squared()).data;
}

/** Rayleigh-Ritz steps, each corrected as first-order perturbation theory says. */
function follow(
  basis: Eigensystem,
  y: Float64Array,
  start: Followed,
  tolerance: number,
): Followed | undefined {
  const count = start.values.length;
  const mean = sum(y) / y.length;
  let { coordinates, vectors } = start;
  for (let corrections = 0; corrections < MAX_CORRECTIONS; corrections++) {
    const moved = multiply(
      vectors.map((entry, _, i) => entry * y[i]),
      basis.vectors,
      'ABt',
    );
    const images = coordinates.map((entry, k, p) => entry * basis.values[p] + moved.get(k, p));
    const { values, vectors: rotation } = eigen(multiply(images, coordinates, 'ABt').symmetricPart());
    const rotated = multiply(rotation, coordinates);
    const misses = multiply(rotation, images).map((entry, k, p) => entry - values[k] * rotated.get(k, p));
    const negatives = values.filter((value) => value <= 0).length;
    if (norm(misses.rowRange(0, negatives).data) <= tolerance)
      return { values, vectors: multiply(rotation, vectors), coordinates: rotated };

    const corrected = rotated.map((entry, k, p) =>
      p < count ? entry : entry - misses.get(k, p) / (basis.values[p] + mean - Math.min(values[k], 0)),
    );
    const factor = cholesky(gram(corrected));
    if (!factor) return undefined;
    coordinates = solveTriangular(factor, corrected.transpose()).transpose();
    vectors = multiply(coordinates, basis.vectors);
  }
  return undefined;
}

/** For a problem with no fixed pairs, weights or limits. It gives way at once if too many eigenvalues are low. */
export function solveByFewEigenpairs(search: Search): SolverOutcome {
  const { problem, decomposition: basis } = search;
  const n = basis.values.length;
  const name = 'few-eigenpairs';
  let y = negativeDiagonal(basis);
  const lowest = splitAt(basis, SAFETY * largestMagnitude(y)).below;
  const count = lowest.values.length;
  let [iterations, residual] = [0, norm(y)];

  const anderson = new Anderson();
  let followed: Followed | undefined =
    count <= LARGEST_SHARE * n
      ? { ...lowest, coordinates: Matrix.build(count, n, (k, p) => Number(k === p)) }
      : undefined;
  while (followed && ++iterations <= MAX_ITERATIONS) {
    followed = follow(basis, y, followed, Math.max(VECTOR_ACCURACY * residual, SOLVER_RESIDUAL));
    if (!followed) break;
    const image = negativeDiagonal(followed);
    const move = addScaled(image, -1, y);
    residual = norm(move);
    if (residual <= SOLVER_RESIDUAL) {
      const { values, vectors } = splitAt(followed, 0).below;
      const matrix = enforceEntries(
        problem,
        compose(values.map(Math.abs), vectors).plusScaled(1, problem.wanted),
      );
      return { status: 'solved', matrix, report: { name, iterations, residual } };
    }
    y = anderson.next(image, move);
  }
  return { status: 'stalled', report: { name, iterations, residual } };
}
