/**
 * The nearest correlation matrix with k factors: BBᵀ with a unit diagonal, where no row of the n × k loadings B is
 * longer than 1. By spectral projected gradients from the leading eigenvectors (Borsdorf, Higham and Raydan 2010).
 * The problem is not convex, so the answer is a local least. The tests check its first-order condition.
 */
import { messageIf } from '../../messages/message.ts';
import { correlationsFrom } from '../correlation/entries.ts';
import { recordSpectrum } from '../correlation/spectrum.ts';
import { eigen, gram, multiply } from '../linalg/kernels.ts';
import { Matrix } from '../linalg/matrix.ts';
import { clamp, dot, largestMagnitude, sum, vector } from '../linalg/vector.ts';
import { DEFAULT_EIGENVALUE_FLOOR, roundingIn, SOLVER_RESIDUAL } from '../tolerances.ts';
import type { NearestResult } from './nearest.ts';

/** Between these, as many as `work` over n²k. They are counted, not timed, so that a request always has the same answer. */
const STEPS = { least: 1000, most: 10_000, work: 2e10 };

/** A step may rise, as long as it stays below the highest of this many values before it. */
const MEMORY = 10;
const SUFFICIENT_DECREASE = 1e-4;
const MAX_BACKTRACKS = 60;

/** The longest step, as a multiple of the one that the largest eigenvalue allows. */
const LONGEST_STEP = 1e8;

/** A factor without loadings has no gradient, so one whose eigenvalue is below this starts as if it were this. */
const WEAKEST_START = 0.01;

/** A search that runs out of steps with a residual above this says so. */
const NOTABLE_RESIDUAL = 1e-6;

export interface FactorResult extends NearestResult {
  /** B, turned so that its columns are orthogonal, the strongest first, each with a sum that is not negative. */
  readonly loadings: Matrix;
}

interface Fit {
  readonly loadings: Matrix;
  /** A quarter of the squared distance, less a constant. */
  readonly value: number;
  readonly noise: number;
  readonly gradient: Matrix;
}

function squaredLengths(loadings: Matrix): Float64Array {
  const { rows, columns, data } = loadings;
  const squares = new Float64Array(rows);
  for (let i = 0, at = 0; i < rows; i++) for (let k = 0; k < columns; k++) squares[i] += data[at++] ** 2;
  return squares;
}

/** `wanted` has zeros on its diagonal. BBᵀ is never formed, so this is one thin product. */
function fitOf(wanted: Matrix, loadings: Matrix): Fit {
  const [pull, inner, own] = [multiply(wanted, loadings), gram(loadings, 'AtA'), squaredLengths(loadings)];
  const [all, overlap] = [dot(inner.data, inner.data), dot(pull.data, loadings.data)];
  return {
    loadings,
    value: (all - dot(own, own)) / 4 - overlap / 2,
    noise: roundingIn(all + Math.abs(overlap), wanted.rows),
    gradient: multiply(loadings, inner).plusScaled(-1, loadings.scaleRows(own)).plusScaled(-1, pull),
  };
}

function onPrincipalAxes(loadings: Matrix): Matrix {
  const turned = multiply(eigen(gram(loadings, 'AtA')).vectors, loadings, 'ABt');
  const k = turned.rows;
  const signs = vector(k, (factor) => (sum(turned.row(factor)) < 0 ? -1 : 1));
  return Matrix.build(loadings.rows, k, (i, factor) => signs[k - 1 - factor] * turned.get(k - 1 - factor, i));
}

/** Each asset keeps `floor` of its variance as its own, so that no eigenvalue is below that. */
export function nearestWithFactors(
  wanted: Matrix,
  factors: number,
  floor = DEFAULT_EIGENVALUE_FLOOR,
): FactorResult {
  const n = wanted.rows;
  const allowed = (loadings: Matrix): Matrix =>
    loadings.scaleRows(
      squaredLengths(loadings).map((square) => (square > 1 - floor ? Math.sqrt((1 - floor) / square) : 1)),
    );
  const moveOf = ({ loadings, gradient }: Fit, step: number): Matrix =>
    allowed(loadings.plusScaled(-step, gradient)).plusScaled(-1, loadings);
  const { values, vectors } = eigen(wanted);
  recordSpectrum(wanted, values);
  const pairs = wanted.shiftDiagonal(-1);
  const sizes = values.map((value) => Math.sqrt(Math.max(value, WEAKEST_START)));
  let fit = fitOf(
    pairs,
    allowed(
      vectors
        .scaleRows(sizes)
        .rowRange(n - factors, n)
        .transpose(),
    ),
  );

  const safeStep = 1 / largestMagnitude(values);
  const residualOf = (at: Fit): number => largestMagnitude(moveOf(at, safeStep).data);
  const most = clamp(STEPS.work / (n * n * factors), STEPS.least, STEPS.most);
  let [iterations, step, recent] = [0, safeStep, [fit.value]];
  for (; iterations < most && residualOf(fit) > SOLVER_RESIDUAL; iterations++) {
    const move = moveOf(fit, step);
    const slope = dot(move.data, fit.gradient.data);
    const ceiling = Math.max(...recent) + fit.noise;
    let [length, next] = [1, fitOf(pairs, fit.loadings.plusScaled(1, move))];
    for (
      let tries = 0;
      tries < MAX_BACKTRACKS && next.value > ceiling + SUFFICIENT_DECREASE * length * slope;
      tries++
    )
      next = fitOf(pairs, fit.loadings.plusScaled((length /= 2), move));

    // The two step lengths of Barzilai and Borwein (1988), in turn, which takes fewer steps than either alone.
    const change = next.gradient.plusScaled(-1, fit.gradient).data;
    const curvature = dot(move.data, change);
    const secant = iterations % 2 ? curvature / dot(change, change) : dot(move.data, move.data) / curvature;
    step = Math.min(curvature > 0 ? length * secant : Infinity, LONGEST_STEP * safeStep);
    [fit, recent] = [next, [...recent.slice(1 - MEMORY), next.value]];
  }

  const [loadings, residual] = [onPrincipalAxes(fit.loadings), residualOf(fit)];
  const products = gram(loadings);
  return {
    matrix: correlationsFrom(n, (i, j) => products.get(i, j)),
    loadings,
    solver: { name: 'projected-gradient', iterations, residual, minEigenvalue: floor },
    notices: messageIf(residual > NOTABLE_RESIDUAL, 'stopped-early', {}),
  };
}
