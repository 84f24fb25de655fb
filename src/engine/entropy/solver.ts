/**
 * The X of least relative entropy ½(tr C⁻¹X - n - ln det C⁻¹X) from a prior C, under linear constraints.
 *
 * It is the X that meets them and has XZ = I for Z = C⁻¹ + L, with L a mix of the constraints' own matrices. Newton's
 * method moves X and Z together, along XZ = μI down to μ = 1, in the scaling of Nesterov and Todd (1997): on L alone
 * it jams wherever a target pulls apart two assets that are all but duplicates. C⁻¹ is never formed.
 */
import { cholesky, compose, eigen, gram, intoBasis, multiply, solveTriangular } from '../linalg/kernels.ts';
import { Matrix } from '../linalg/matrix.ts';
import { addScaled, clamp, dot, largestMagnitude, norm, vector } from '../linalg/vector.ts';
import { stepInside } from '../solvers/step-length.ts';
import { STALLED_RESIDUAL } from '../tolerances.ts';
import { logDeterminant } from '../solvers/definite.ts';
import { Progress } from '../solvers/progress.ts';

const MAX_ITERATIONS = 100;

/** Writing the constraints back moves an eigenvalue by about this. */
const SETTLED = 1e-13;

/** X shrinks far more readily than it grows. If the prior has an eigenvalue below the first, X has none below the second. */
const WELL_CONDITIONED = 0.01;
const LEAST_START = 0.1;

/** With D this near to I, X is taken as Z⁻¹, and a step needs no eigendecomposition. */
const NEAR_CENTRE = 0.4;

const LEAST_MU_SHARE = 0.1;
const LOOSEST_ACCURACY = 0.03;

/** Constraints ⟨Aₖ, X⟩ = goalₖ. `values` mix their matrices to V = Σ valuesₖAₖ. */
export interface Constraints {
  /** Each ⟨Aₖ, X⟩. */
  read(symmetric: Matrix): Float64Array;
  /** V times `matrix`. */
  times(values: Float64Array, matrix: Matrix): Matrix;
  /** The values for which WVW reads as `rightSide`, unless they cannot be found. */
  solve(w: Matrix, rightSide: Float64Array, accuracy: number): Float64Array | undefined;
}

export interface EntropySolution {
  readonly matrix: Matrix;
  readonly iterations: number;
  /** The largest miss of a constraint. */
  readonly residual: number;
}

/** X = RDRᵀ and Z⁻¹ = RD⁻¹Rᵀ, with D diagonal. At the answer D = I. */
interface Iterate {
  readonly root: Matrix;
  readonly d: Float64Array;
  /** Of the step that led here. */
  readonly length: number;
}

function startFrom(prior: Matrix): Iterate {
  const factor = cholesky(prior, -WELL_CONDITIONED) && cholesky(prior);
  if (factor) return { root: factor, d: vector(prior.rows, () => 1), length: 1 };
  const { values, vectors } = eigen(prior);
  const d = values.map((value) => Math.sqrt(Math.max(1, LEAST_START / value)));
  const root = vectors.scaleRows(values.map((value, j) => Math.sqrt(value * d[j]))).transpose();
  return { root, d, length: 1 };
}

/** `change` is Z's, in the coordinates in which X and Z are both D. */
function advance({ root, d }: Iterate, change: Matrix, mu: number): Iterate | undefined {
  const here = Matrix.diagonal(d);
  const isNear = mu === 1 && d.every((value) => Math.abs(value - 1) <= NEAR_CENTRE);
  const moved = here.plusScaled(1, change);
  const isShort =
    isNear && (norm(change.data) < NEAR_CENTRE / 2 || cholesky(moved, NEAR_CENTRE - 1) !== null);
  const factor = isShort && cholesky(moved);
  if (factor) return { root: solveTriangular(factor, root), d: d.map(() => 1), length: 1 };

  const ownChange = Matrix.diagonal(d.map((value) => mu / value - value)).plusScaled(-1, change);
  const [ownLength, length] = [stepInside(here, ownChange), stepInside(here, change)];
  const own = cholesky(here.plusScaled(ownLength, ownChange))?.transpose();
  if (!own) return undefined;
  const { values, vectors } = eigen(intoBasis(here.plusScaled(length, change), own));
  if (!(values[0] > 0)) return undefined;
  const rotation = multiply(vectors.scaleRows(values.map((value) => value ** -0.25)), own);
  return {
    root: multiply(root, rotation, 'ABt'),
    d: values.map(Math.sqrt),
    length: Math.min(length, ownLength),
  };
}

/** Ends at the X with the least residual, which the caller must look at. */
export function minimiseEntropy(
  prior: Matrix,
  constraints: Constraints,
  goals: Float64Array,
): EntropySolution {
  let best = { matrix: prior, residual: largestMagnitude(addScaled(constraints.read(prior), -1, goals)) };
  let point = best.residual > SETTLED ? startFrom(prior) : undefined;
  const progress = new Progress(MAX_ITERATIONS);
  while (point) {
    const { root, d, length }: Iterate = point;
    // After a short step the iterate is off the path, and μ waits for it.
    const mu = Math.max(1, (Math.max(LEAST_MU_SHARE, 1 - length) * dot(d, d)) / d.length);
    const scaling = gram(root);
    const matrix = d.every((value) => value === mu)
      ? scaling
      : compose(
          d.map((value) => mu / value),
          root.transpose(),
        );
    const excess = addScaled(constraints.read(matrix), -1, goals);
    const residual = largestMagnitude(excess);
    const hasGained = residual < best.residual / 2 || best.residual > STALLED_RESIDUAL;
    if (mu === 1 && residual < best.residual) best = { matrix, residual };
    if (best.residual <= SETTLED) break;
    progress.step(hasGained);
    if (progress.isStalled) break;

    const direction = constraints.solve(
      scaling,
      excess,
      clamp(residual, SETTLED / residual / 10, LOOSEST_ACCURACY),
    );
    point =
      direction &&
      advance(point, multiply(root, constraints.times(direction, root), 'AtB').mirrorLowerTriangle(), mu);
  }
  return { ...best, iterations: progress.steps };
}

/** Of the normal law with correlations `matrix`, from that with the prior's. Infinite if `matrix` is singular. */
export function relativeEntropy(prior: Matrix, matrix: Matrix): number {
  const [priorFactor, factor] = [cholesky(prior), cholesky(matrix)];
  if (!priorFactor || !factor) return Infinity;
  const ratio = solveTriangular(priorFactor, factor.transpose());
  return Math.max(0, (dot(ratio.data, ratio.data) - matrix.rows - logDeterminant(ratio)) / 2);
}
