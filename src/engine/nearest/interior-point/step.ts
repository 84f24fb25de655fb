/** One step of a primal-dual interior-point method: the HKM direction with Mehrotra's corrector, from an infeasible start. */
import { cholesky, eigenvalues, gram, multiply, solveTriangular } from '../../linalg/kernels.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { addScaled, clamp, dot, vector } from '../../linalg/vector.ts';
import { gather, type Program } from './program.ts';

/** The share of the way to the boundary that a step takes: more after a long one. */
const BOUNDARY_SHARE = { least: 0.85, most: 0.98 };

/** Each step aims at no less than this share of μ. Off the path the answer errs by √μ rather than μ, so the end is slow. */
const LEAST_CENTRING = { early: 0.02, late: 0.2 };
const END_OF_PATH = 1e-7;

/** Near the end rounding can cost the system its definiteness; one of these shares more on the diagonal restores it. */
const RIDGES = [0, 1e-15, 1e-14, 1e-12, 1e-10];

/** The unknowns x; the matrix that becomes X - floor·I, and the bounds' gaps; and the multipliers of both. */
export interface Iterate {
  readonly x: Float64Array;
  readonly slack: Matrix;
  readonly gaps: Float64Array;
  readonly dual: Matrix;
  readonly prices: Float64Array;
}

/** By how much an iterate misses each of its linear equations. That of x is the Lagrangian's gradient. */
export type Residuals = Omit<Iterate, 'dual' | 'prices'>;

function meanProduct({ slack, dual, gaps, prices }: Iterate): number {
  return (dot(slack.data, dual.data) + dot(gaps, prices)) / (slack.rows + gaps.length);
}

/** What the multipliers add to the gradient in the unknowns, with the opposite sign. */
export function pushOf(program: Program, dual: Matrix, prices: Float64Array): Float64Array {
  const onPairs = new Float64Array(program.free.length);
  program.bounds.forEach(({ at, sign }, b) => (onPairs[at] += sign * prices[b]));
  return addScaled(gather(dual, program.unknowns), 1, program.pullBack(onPairs));
}

function factorSystem(
  program: Program,
  point: Iterate,
  inverse: Matrix,
  weights: Float64Array,
): Matrix | null {
  const { unknowns, bounds } = program;
  const [rows, columns] = [0, 1].map((side) => Int32Array.from(unknowns, (pair) => pair[side]));
  const system = new Matrix(unknowns.length, unknowns.length);
  unknowns.forEach(([i, j], a) => {
    const [row, si, sj, di, dj] = [
      system.row(a),
      inverse.row(i),
      inverse.row(j),
      point.dual.row(i),
      point.dual.row(j),
    ];
    for (let b = 0; b <= a; b++) {
      const k = rows[b];
      const l = columns[b];
      row[b] = (si[k] * dj[l] + si[l] * dj[k] + sj[k] * di[l] + sj[l] * di[k]) / 2;
    }
  });
  const curvature = weights.slice();
  bounds.forEach(({ at }, b) => (curvature[at] += point.prices[b] / point.gaps[b]));
  program.addCurvature(system, curvature);
  system.mirrorLowerTriangle();
  for (const ridge of RIDGES) {
    for (let a = 0; a < system.rows; a++) system.set(a, a, system.get(a, a) * (1 + ridge));
    const factor = cholesky(system);
    if (factor) return factor;
  }
  return null;
}

/** How far along `change` the matrix with this Cholesky factor stays positive definite, as the reciprocal. */
function steepness(factor: Matrix, change: Matrix): number {
  const scaled = solveTriangular(factor, solveTriangular(factor, change).transpose()).symmetricPart();
  return scaled.data.every(Number.isFinite) ? -(eigenvalues(scaled).at(0) ?? 0) : Infinity;
}

function advance(point: Iterate, length: number, step: Iterate): Iterate {
  return {
    x: addScaled(point.x, length, step.x),
    slack: point.slack.plusScaled(length, step.slack),
    gaps: addScaled(point.gaps, length, step.gaps),
    dual: point.dual.plusScaled(length, step.dual),
    prices: addScaled(point.prices, length, step.prices),
  };
}

/** `weights` is the objective's curvature in each free pair. There is no next iterate once rounding has taken over. */
export function nextIterate(
  program: Program,
  point: Iterate,
  missed: Residuals,
  weights: Float64Array,
): Iterate | undefined {
  const { slack, gaps, dual, prices } = point;
  const [slackFactor, dualFactor] = [cholesky(slack), cholesky(dual)];
  if (!slackFactor || !dualFactor) return undefined;
  const inverse = gram(solveTriangular(slackFactor, Matrix.identity(slack.rows)));
  const factor = factorSystem(program, point, inverse, weights);
  if (!factor) return undefined;

  /** Newton's step toward the point where every product of a gap and its multiplier is `mu`. */
  const direction = (mu: number, predicted?: Iterate): Iterate => {
    const second = predicted && multiply(predicted.slack, predicted.dual);
    const withMultipliers = (change: Residuals): Iterate => {
      const product = multiply(change.slack, dual);
      const coupled = multiply(inverse, second ? product.plusScaled(1, second) : product).symmetricPart();
      return {
        ...change,
        dual: dual.map((value, i, j) => mu * inverse.get(i, j) - value - coupled.get(i, j)),
        prices: prices.map((price, b) => {
          const correction = predicted ? predicted.gaps[b] * predicted.prices[b] : 0;
          return (mu - correction - price * change.gaps[b]) / gaps[b] - price;
        }),
      };
    };
    const stepBy = (x: Float64Array): Iterate => {
      const entries = program.entriesOf(x);
      return withMultipliers({
        x,
        slack: missed.slack.plusScaled(1, program.matrixOf(x)),
        gaps: vector(
          gaps.length,
          (b) => missed.gaps[b] + program.bounds[b].sign * entries[program.bounds[b].at],
        ),
      });
    };
    // Solved twice: the second time for what rounding in the system left of the first.
    let step = stepBy(new Float64Array(point.x.length));
    for (let pass = 0; pass < 2; pass++) {
      const bent = program.pullBack(program.entriesOf(step.x).map((entry, at) => entry * weights[at]));
      const left = pushOf(program, step.dual, step.prices).map((push, a) => push - bent[a] - missed.x[a]);
      const more = solveTriangular(factor, solveTriangular(factor, new Matrix(1, left.length, left)), true);
      step = stepBy(addScaled(step.x, 1, more.data));
    }
    return step;
  };
  const roomFor = (step: Iterate): number => {
    let steepest = Math.max(0, steepness(slackFactor, step.slack), steepness(dualFactor, step.dual));
    gaps.forEach(
      (gap, b) => (steepest = Math.max(steepest, -step.gaps[b] / gap, -step.prices[b] / prices[b])),
    );
    return 1 / steepest;
  };

  const mu = meanProduct(point);
  const predicted = direction(0);
  const reach = Math.min(1, roomFor(predicted));
  const least = mu < END_OF_PATH ? LEAST_CENTRING.late : LEAST_CENTRING.early;
  const centring = clamp((meanProduct(advance(point, reach, predicted)) / mu) ** 2, least, 1);
  const step = direction(centring * mu, predicted);
  const share = BOUNDARY_SHARE.least + reach * (BOUNDARY_SHARE.most - BOUNDARY_SHARE.least);
  const length = Math.min(1, share * roomFor(step));
  return length > 0 ? advance(point, length, step) : undefined;
}
