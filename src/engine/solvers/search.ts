/** What the solvers of one problem share: its face, the best valid matrix so far, and the best bound on the least distance. */
import { recordSpectrum } from '../correlation/spectrum.ts';
import type { Eigensystem } from '../linalg/back-end.ts';
import { cholesky, eigen } from '../linalg/kernels.ts';
import type { Matrix } from '../linalg/matrix.ts';
import { largestMagnitude } from '../linalg/vector.ts';
import { DEFAULT_GAP, SMALL_PROBLEM, ZERO_EIGENVALUE } from '../tolerances.ts';
import { dualBound, squaredDistance } from './certificate.ts';
import { meetFixedBlocks, separateBlocks } from './congruence.ts';
import { reduceToFace, type FixedBlock, type Reduced } from './fixed-blocks.ts';
import type { NearestProblem, Solved, SolverReport } from './problem.ts';

/** Short of the promise, so that what passes a Cholesky factorisation here passes by its eigenvalues too. */
const ROOM_FOR_ROUNDING = 0.9 * ZERO_EIGENVALUE;

/** After an offer that was not valid, the next waits for this share of its residual. */
const RETRY_SHARE = 0.03;

/** With entries beyond this, every valid matrix is about as far as any other, and a small gap means little. */
const FAR_ENTRY = 2;

export class Search {
  readonly problem: NearestProblem;
  readonly blocks: FixedBlock[];
  /** The gap at which a solver may stop early. */
  readonly goal: number;
  private readonly isFar: boolean;
  private reduction?: Reduced;
  private system?: Eigensystem;
  private separate?: FixedBlock[];
  private best?: { readonly matrix: Matrix; readonly squares: number; readonly report: SolverReport };
  private bound = 0;
  /** The residual at which the goal should be met, going by the last offer. */
  private promising?: number;
  /** The offer with the least residual. */
  closest?: { readonly projection: Matrix; readonly report: SolverReport };

  constructor(problem: NearestProblem, blocks: FixedBlock[]) {
    this.problem = problem;
    this.blocks = blocks;
    this.isFar = largestMagnitude(problem.wanted.data) > FAR_ENTRY;
    this.goal = this.isFar || problem.wanted.rows <= SMALL_PROBLEM ? 0 : (problem.relativeGap ?? DEFAULT_GAP);
  }

  /** The problem less floor·I, and its face. */
  get reduced(): Reduced {
    return (this.reduction ??= reduceToFace(this.problem, this.blocks));
  }

  /** Of the wanted matrix less floor·I. The diagnostics need its eigenvalues too. */
  get decomposition(): Eigensystem {
    const { wanted, floor } = this.problem;
    if (!this.system)
      recordSpectrum(
        wanted,
        (this.system = eigen(wanted.shiftDiagonal(-floor))).values.map((value) => value + floor),
      );
    return this.system;
  }

  get separateBlocks(): FixedBlock[] {
    return (this.separate ??= separateBlocks(this.problem, this.blocks));
  }

  /** Whether an offer may meet the goal, and so is worth its cost. The gap goes with the square of the residual. */
  mayBeNear(projection: Matrix, residual: number): boolean {
    const { goal, problem, promising } = this;
    if (promising !== undefined) return residual <= promising;
    return (
      goal > 0 && residual ** 2 <= goal * squaredDistance({ ...problem, weights: undefined }, projection)
    );
  }

  /** Takes a point and its projection, with the scale that makes their difference the multiplier (certificate.ts). */
  offer(projection: Matrix, point: Matrix, scale: number, report: SolverReport): void {
    const { problem } = this;
    if (!this.closest || report.residual < this.closest.report.residual)
      this.closest = { projection, report };
    const bound = dualBound(problem, this.reduced.shifted, projection, point, scale);
    this.record(meetFixedBlocks(problem, this.separateBlocks, projection), bound, report);
    const gap = this.within(Infinity)?.report.gap;
    this.promising = report.residual * (gap ? Math.sqrt(this.goal / gap) : this.goal && RETRY_SHARE);
  }

  /** Takes a matrix with allowed entries, and a bound on the least squared distance. Says whether the matrix is valid. */
  record(matrix: Matrix, bound: number, report: SolverReport): boolean {
    const { problem } = this;
    if (bound > this.bound) this.bound = bound;
    if (!cholesky(matrix, ROOM_FOR_ROUNDING - problem.floor)) return false;
    const squares = squaredDistance(problem, matrix);
    if (squares < (this.best?.squares ?? Infinity)) this.best = { matrix, squares, report };
    return true;
  }

  /** The best matrix, if its distance is proven to be within this share of the least. */
  within(share: number): Solved | undefined {
    if (!this.best || this.isFar) return undefined;
    const { matrix, squares, report } = this.best;
    const gap = squares > this.bound ? 1 - Math.sqrt(this.bound / squares) : 0;
    return gap <= share ? { status: 'solved', matrix, report: { ...report, gap } } : undefined;
  }
}
