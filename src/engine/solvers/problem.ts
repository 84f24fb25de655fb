/** Minimise ‖weights∘(X - wanted)‖ over X ⪰ floor·I, with the diagonal and the fixed pairs as wanted, within limits. */
import type { PairSet } from '../correlation/pair-set.ts';
import { Matrix } from '../linalg/matrix.ts';
import { clamp } from '../linalg/vector.ts';

/** Entry by entry; ±Infinity where there is no limit. */
export interface Limits {
  readonly lower: Matrix;
  readonly upper: Matrix;
}

export interface NearestProblem {
  /** Symmetric. Its diagonal is 1, except where a stress works on the unexplained part of a block. */
  readonly wanted: Matrix;
  readonly fixed: PairSet;
  readonly floor: number;
  readonly limits?: Limits;
  /** A pair of weight 0 is free. */
  readonly weights?: Matrix;
  /** A large problem may stop once its distance is proven to be within this share of the least. */
  readonly relativeGap?: number;
}

export interface SolverReport {
  readonly name:
    | 'none'
    | 'few-eigenpairs'
    | 'dual-newton'
    | 'projected-gradient'
    | 'douglas-rachford'
    | 'bordered-interior-point'
    | 'dense-interior-point';
  readonly iterations: number;
  readonly residual: number;
  /** Where the solver stopped early: the distance is proven to be within this share of the least. */
  readonly gap?: number;
}

export interface Solved {
  readonly status: 'solved';
  /** Meets the fixed entries and the limits exactly. */
  readonly matrix: Matrix;
  readonly report: SolverReport;
}

export interface Infeasible {
  readonly status: 'infeasible';
  /** Assets whose constraints contradict each other, ascending. */
  readonly assets: number[];
  /** Their block where the search ended: it meets the fixed entries and the limits, but not the floor. */
  readonly attempt: Matrix;
  /** How much each of them has to do with it. Absent if `assets` is already as few as can be found. */
  readonly suspicion?: Float64Array;
}

interface Stalled {
  readonly status: 'stalled';
  readonly report: SolverReport;
}

export type SolverOutcome = Solved | Infeasible | Stalled;

/** The allowed value of entry (i, j) that is nearest to `value`. */
export function allowedValue(
  { wanted, fixed, limits }: NearestProblem,
  i: number,
  j: number,
  value: number,
): number {
  if (i === j || fixed.has(i, j)) return wanted.get(i, j);
  const squaredReach = wanted.get(i, i) * wanted.get(j, j);
  const possible = value * value <= squaredReach ? value : Math.sign(value) * Math.sqrt(squaredReach);
  return limits ? clamp(possible, limits.lower.get(i, j), limits.upper.get(i, j)) : possible;
}

/** Writes the diagonal and the fixed entries back, bit for bit, and clips the rest to their limits. */
export function enforceEntries(problem: NearestProblem, matrix: Matrix): Matrix {
  const result = new Matrix(matrix.rows, matrix.rows);
  for (let i = 0; i < matrix.rows; i++)
    for (let j = 0; j <= i; j++) result.set(i, j, allowedValue(problem, i, j, matrix.get(i, j)));
  return result.mirrorLowerTriangle();
}

/** The constraints among some of the assets. Weights are dropped: they never decide whether there is an answer. */
export function constraintsAmong(
  { wanted, fixed, floor, limits }: NearestProblem,
  assets: number[],
): NearestProblem {
  return {
    wanted: wanted.select(assets),
    fixed: fixed.select(assets),
    floor,
    limits: limits && { lower: limits.lower.select(assets), upper: limits.upper.select(assets) },
  };
}

/** The least weight of a pair that may move. */
export function lightestWeight({ fixed, weights }: NearestProblem): number {
  if (!weights) return 1;
  let lightest = Infinity;
  for (let i = 0; i < weights.rows; i++)
    for (let j = 0; j < i; j++) if (!fixed.has(i, j)) lightest = Math.min(lightest, weights.get(i, j));
  return lightest;
}

/** A conflict that was found among `assets`, in the numbers of the whole problem. */
export function amongAll(conflict: Infeasible, assets: number[]): Infeasible {
  return { ...conflict, assets: conflict.assets.map((member) => assets[member]) };
}
