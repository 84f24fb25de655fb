/**
 * The general solver: a semismooth Newton method on the dual (Qi and Sun 2006), with preconditioned conjugate
 * gradients and a line search that allows for rounding (Borsdorf and Higham 2010). One eigendecomposition a step.
 * The damping acts as a trust region, which widens quickly where the multipliers have far to go.
 */
import { recordSpectrum } from '../correlation/spectrum.ts';
import { conjugateGradients } from '../linalg/conjugate-gradients.ts';
import { addScaled, clamp, dot, indices, norm } from '../linalg/vector.ts';
import { SOLVER_RESIDUAL, STALLED_RESIDUAL } from '../tolerances.ts';
import { Dual, type DualPoint } from './dual.ts';
import type { FixedBlock } from './fixed-blocks.ts';
import { enforceEntries, type NearestProblem, type Outcome } from './problem.ts';
import { derivativeOf } from './projection.ts';

const MAX_ITERATIONS = 200;
const MAX_BACKTRACKS = 25;
const SUFFICIENT_DECREASE = 1e-4;
const LEAST_DAMPING = 1e-15;
const LEAST_PRECONDITIONER = 1e-8;

/** Steps in a row that improve neither the value nor the residual, after which only rounding is left. */
const MAX_IDLE_STEPS = 4;

function newtonDirection(dual: Dual, point: DualPoint, radius: number): Float64Array {
  const { gradient, residual, curvature } = point;
  const derivative = derivativeOf(point.projection, dual.entries);
  const damping = Math.max(residual / radius, LEAST_DAMPING);
  const apply = (direction: Float64Array): Float64Array => {
    const image = derivative.apply(direction);
    for (let at = 0; at < image.length; at++) image[at] += (curvature[at] + damping) * direction[at];
    return image;
  };
  const diagonal = derivative.diagonal.map((value, at) =>
    Math.max(value + curvature[at] + damping, LEAST_PRECONDITIONER),
  );
  // Tight enough for quadratic convergence, and never tighter than the last step needs.
  const reduction = Math.max(Math.min(0.01, 0.1 * residual), 1e-6, (0.1 * SOLVER_RESIDUAL) / residual);
  const maxSteps = clamp(10 * gradient.length, 50, 1000);
  return conjugateGradients(
    { apply, diagonal, rightSide: gradient.map((value) => -value) },
    reduction,
    maxSteps,
  );
}

function lineSearch(dual: Dual, from: DualPoint, direction: Float64Array): [DualPoint, number] | undefined {
  const slope = dot(from.gradient, direction);
  for (let tries = 0, length = 1; tries < MAX_BACKTRACKS; tries++) {
    const point = dual.at(addScaled(from.multipliers, length, direction));
    const rise = point.value - from.value;
    if (rise <= SUFFICIENT_DECREASE * length * slope + from.noise) return [point, length];
    const parabolaMinimum = (-slope * length * length) / (2 * (rise - slope * length));
    length = clamp(parabolaMinimum || 0, 0.1 * length, 0.5 * length);
  }
  return undefined;
}

export function solveByDualNewton(
  problem: NearestProblem,
  blocks: FixedBlock[],
  start?: Float64Array,
): Outcome {
  const dual = new Dual(problem, blocks);
  let point = dual.at(start ?? new Float64Array(dual.entries.length));
  if (!start && !dual.face) {
    recordSpectrum(
      problem.wanted,
      point.projection.values.map((value) => value + problem.floor),
    );
  }

  let best = point;
  let radius = 100 * (1 + point.residual);
  let iterations = 0;
  for (
    let idle = 0;
    best.residual > SOLVER_RESIDUAL && iterations < MAX_ITERATIONS && idle < MAX_IDLE_STEPS;
  ) {
    const direction = newtonDirection(dual, point, radius);
    const step = lineSearch(dual, point, direction);
    if (!step) break;
    iterations++;
    const [next, length] = step;
    radius = length === 1 ? 4 * radius : Math.max(radius / 8, 10 * length * norm(direction));

    const isConverging = next.residual < best.residual / 2;
    const suspicion = isConverging ? undefined : dual.proofOfInfeasibility(next);
    if (suspicion) {
      const attempt = enforceEntries(problem, next.projection.matrix);
      return { status: 'infeasible', assets: indices(attempt.rows), attempt, suspicion };
    }
    idle = next.residual < 0.9 * best.residual || next.value < point.value - point.noise ? 0 : idle + 1;
    point = next;
    if (point.residual < best.residual) best = point;
  }

  const report = { name: 'dual-newton', iterations, residual: best.residual } as const;
  if (!(best.residual <= STALLED_RESIDUAL)) return { status: 'stalled', report };
  const matrix = enforceEntries(problem, best.projection.matrix);
  return { status: 'solved', matrix, report, multipliers: best.multipliers };
}
