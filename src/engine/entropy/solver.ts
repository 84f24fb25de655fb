/**
 * The X of least relative entropy ½(tr C⁻¹X - n - ln det C⁻¹X) from a prior C, under linear constraints.
 *
 * At the answer X meets the constraints, and X⁻¹ = C⁻¹ + L for some mix L of the constraints' own matrices. Write Z for
 * C⁻¹ + L. Newton's method on L alone, with X = Z⁻¹, takes tiny steps wherever a target pulls apart two assets that are
 * all but duplicates. So X and Z are separate unknowns, as in a primal-dual interior-point method: each step aims at
 * XZ = μI, and μ comes down to 1. Both are held in the scaling of Nesterov and Todd (1997), in which they are the same
 * diagonal matrix D. That way C⁻¹, which may be huge, is never formed.
 */
import { cholesky, compose, eigen, gram, intoBasis, multiply, solveTriangular } from '../linalg/kernels.ts';
import { Matrix } from '../linalg/matrix.ts';
import { addScaled, clamp, dot, largestMagnitude, norm, vector } from '../linalg/vector.ts';
import { stepInside } from '../solvers/step-length.ts';
import { STALLED_RESIDUAL } from '../tolerances.ts';
import { logDeterminant } from '../solvers/definite.ts';
import { Progress } from '../solvers/progress.ts';

const MAX_ITERATIONS = 100;
const MAX_DIRECT_ITERATIONS = 15;

/** The miss of a constraint at which to stop. Writing the exact targets back then moves no eigenvalue by much more. */
const SETTLED = 1e-13;

/**
 * A step can shrink an eigenvalue of X a long way, but can hardly more than double it. So where the prior has an
 * eigenvalue below WELL_CONDITIONED, X starts with its small eigenvalues raised to LEAST_START.
 */
const WELL_CONDITIONED = 0.01;
const LEAST_START = 0.1;

/** Once D is within this of I, and a step is as short, X is simply set to Z⁻¹. That needs no eigendecomposition. */
const NEAR_CENTRE = 0.4;

/** After a full step, μ aims at this share of the mean eigenvalue of XZ. */
const LEAST_MU_SHARE = 0.1;

/** Far from the answer, Newton's system is solved only to within this share of its right side. */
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

function startFrom(prior: Matrix, isRaised: boolean): Iterate {
  const factor = !isRaised && cholesky(prior);
  if (factor) return { root: factor, d: vector(prior.rows, () => 1), length: 1 };
  const { values, vectors } = eigen(prior);
  const d = values.map((value) => Math.sqrt(Math.max(1, LEAST_START / value)));
  const root = vectors.scaleRows(values.map((value, j) => Math.sqrt(value * d[j]))).transpose();
  return { root, d, length: 1 };
}

/** Takes as much of the step as keeps X and Z definite. `change` is Z's, in the coordinates in which both are D. */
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

/**
 * Ends at the X with the least residual, which the caller must look at. A direct attempt starts at the prior however
 * nearly singular it is, and gives up soon: it is far quicker if no small eigenvalue has to grow much.
 */
export function minimiseEntropy(
  prior: Matrix,
  constraints: Constraints,
  goals: Float64Array,
  isDirect = false,
): EntropySolution {
  let best = { matrix: prior, residual: largestMagnitude(addScaled(constraints.read(prior), -1, goals)) };
  if (best.residual <= SETTLED) return { ...best, iterations: 0 };
  const isNarrow = !cholesky(prior, -WELL_CONDITIONED);
  let point: Iterate | undefined = startFrom(prior, isNarrow && !isDirect);
  const progress = new Progress(isNarrow && isDirect ? MAX_DIRECT_ITERATIONS : MAX_ITERATIONS);
  while (point) {
    const { root, d, length }: Iterate = point;
    // A short step shows that XZ is far from a multiple of I, so μ comes down only as far as that step went.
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
