/**
 * A large extreme case, by Douglas-Rachford splitting. Every iterate gives a bound, but is valid and within the limits
 * only in the end. So the iteration aims inside both, by margins that cost a part of the gap, and is an answer as soon
 * as it misses its aim by less than those.
 */
import { gram } from '../../linalg/kernels.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { addScaled, clamp, dot, norm, sum, vector } from '../../linalg/vector.ts';
import { solve } from '../../nearest/solve.ts';
import { meetFixedBlocks, separateBlocks } from '../../solvers/congruence.ts';
import {
  DouglasRachford,
  penaltyChange,
  type Iterate,
  type Splitting,
} from '../../solvers/douglas-rachford.ts';
import { findFixedBlocks, reduceToFace, type Face, type FixedBlock } from '../../solvers/fixed-blocks.ts';
import { enforceEntries, type NearestProblem } from '../../solvers/problem.ts';
import { ZERO_EIGENVALUE } from '../../tolerances.ts';
import { ROOM_FOR_ROUNDING, type Bracket } from './bracket.ts';

/** Between these, as many as `work` over n³. They are counted, not timed, so that a request always has the same answer. */
const ITERATIONS = { least: 300, most: 3000, work: 2e11 };

/** The gap, ρ and the margins are looked at once in this many iterations. */
const REVIEW_INTERVAL = 10;

/** Each asset is scaled by this power of its exposure, over the typical one, so that one ρ suits large and small. */
const SCALING = { power: 0.4, smallest: 0.1 };

/** For `penaltyChange`, at the start. */
const PENALTY_MULTIPLE = 2;

/** The multiple is doubled this often if the iterate is not yet an answer, and halved if the bound lags. */
const BALANCE = { interval: 20, range: 30 };

/** The margins may cost this share of the gap that is aimed at, or this share of the gap that is still open. */
const MARGIN_COST = { ofGoal: 0.5, ofOpenGap: 0.01 };
const LARGEST_MARGIN = 0.01;

/** A fixed block with an eigenvalue below this leaves little room for a floor, so the limits take this share of the cost. */
const TIGHT_BLOCK = { eigenvalue: 1e-2, share: 0.7 };

/** Where the fixed pairs leave no room for a margin, the iterate is repaired this often, to within this share of its distance. */
const REPAIR = { interval: 300, gap: 0.5 };

/** A best case with less than this share of the gross variance is hedged for any purpose, and not worth a long run. */
const ALL_BUT_HEDGED = 1e-10;

interface Aim {
  /** ρ. */
  readonly penalty: number;
  /** How far inside the valid matrices, as an eigenvalue. */
  readonly floor: number;
  /** How far inside the limits. */
  readonly inset: number;
}

/** The problem in DXD, for a diagonal D. */
class Scaled {
  readonly problem: NearestProblem;
  readonly slopes: Matrix;
  private readonly bracket: Bracket;
  private readonly scales: Matrix;
  private readonly face?: Face;
  /** The projector onto the face, which takes the place of the identity in the floor. */
  private readonly onFace: Matrix;
  private readonly separate: FixedBlock[];
  private readonly blockEigenvalues: number[];
  private readonly lowest: Matrix;
  private readonly highest: Matrix;

  constructor(bracket: Bracket) {
    const { wanted, limits, fixed } = bracket.problem;
    const { x } = bracket.variance;
    const typical = norm(x) / Math.sqrt(x.length);
    const factors = x.map((size) => Math.max(SCALING.smallest, Math.abs(size) / typical) ** SCALING.power);
    this.bracket = bracket;
    this.scales = Matrix.symmetric(x.length, (i, j) => factors[i] * factors[j]);
    this.slopes = this.divided(bracket.gains);
    this.problem = {
      wanted: this.multiplied(wanted),
      fixed,
      floor: 0,
      limits: limits && { lower: this.multiplied(limits.lower), upper: this.multiplied(limits.upper) },
    };
    const blocks = findFixedBlocks(this.problem);
    this.face = reduceToFace(this.problem, blocks).face;
    this.onFace = this.face ? gram(this.face.basis, 'AtA') : Matrix.identity(x.length);
    this.separate = separateBlocks(this.problem, blocks);
    this.blockEigenvalues = blocks.flatMap(({ values }) => [...values]).sort((a, b) => a - b);
    [this.lowest, this.highest] = [-Infinity, Infinity].map((end) =>
      enforceEntries(
        this.problem,
        wanted.map(() => end),
      ),
    );
  }

  private multiplied(matrix: Matrix): Matrix {
    return matrix.map((value, i, j) => value * this.scales.get(i, j));
  }

  private divided(matrix: Matrix): Matrix {
    return matrix.map((value, i, j) => value / this.scales.get(i, j));
  }

  firstAim(): Aim {
    const way = addScaled(
      this.multiplied(this.bracket.corner(this.slopes)).data,
      -1,
      this.problem.wanted.data,
    );
    return { penalty: norm(this.slopes.data) / norm(way), floor: 0, inset: 0 };
  }

  /** The matrix less the iterate. It starts a little below zero, within the promise, so that a variance of 0 is in reach. */
  private lift({ floor }: Aim): Matrix {
    const below = this.face ? 0 : ROOM_FOR_ROUNDING / 2;
    return this.onFace.map((value, i, j) => floor * value - (i === j ? below * this.scales.get(i, i) : 0));
  }

  splitting(aim: Aim): Splitting {
    const { lowest, highest, slopes, face } = this;
    const { wanted } = this.problem;
    const lift = this.lift(aim);
    const inward = (i: number, j: number): number =>
      Math.min(aim.inset, (highest.get(i, j) - lowest.get(i, j)) / 4);
    const lower = lowest.map((limit, i, j) => limit + inward(i, j) - lift.get(i, j));
    const upper = highest.map((limit, i, j) => limit - inward(i, j) - lift.get(i, j));
    return {
      face,
      diagonal: vector(wanted.rows, (i) => wanted.get(i, i) - lift.get(i, i)),
      entrywise: (value, i, j) =>
        clamp(value + slopes.get(i, j) / aim.penalty, lower.get(i, j), upper.get(i, j)),
    };
  }

  /** For a semi-definite multiplier N, ⟨G, X⟩ ≤ ⟨G + N, X⟩, which is highest at a corner of the limits. */
  prove(multiplier: Matrix): void {
    const slopes = this.bracket.gains.plusScaled(1, this.multiplied(multiplier));
    this.bracket.limit(dot(slopes.data, this.bracket.corner(slopes).data));
  }

  /** Says whether the iterate was close enough to its aim. */
  offer({ semidefinite }: Iterate, aim: Aim): boolean {
    const matrix = semidefinite.plusScaled(1, this.lift(aim));
    const isTaken = (candidate: Matrix): boolean =>
      this.bracket.offer(enforceEntries(this.bracket.problem, this.divided(candidate)));
    return isTaken(matrix) || isTaken(meetFixedBlocks(this.problem, this.separate, matrix));
  }

  offerRepaired({ semidefinite }: Iterate, aim: Aim): void {
    const { problem } = this.bracket;
    const wanted = enforceEntries(problem, this.divided(semidefinite.plusScaled(1, this.lift(aim))));
    const outcome = solve({ ...problem, wanted, relativeGap: REPAIR.gap });
    if (outcome.status === 'solved') this.bracket.offer(outcome.matrix);
  }

  /** The margins that lose about `cost` of the gain: the multipliers are their prices. */
  marginsFor(cost: number, multiplier: Matrix): Pick<Aim, 'floor' | 'inset'> {
    const { lowest, highest, slopes, blockEigenvalues } = this;
    const share = blockEigenvalues[0] < TIGHT_BLOCK.eigenvalue ? TIGHT_BLOCK.share : 0;
    const room = (blockEigenvalues.find((value) => value > ZERO_EIGENVALUE) ?? Infinity) / 2;
    const prices = multiplier.data.map((value, at) =>
      lowest.data[at] < highest.data[at] ? Math.abs(value + slopes.data[at]) : 0,
    );
    return {
      floor: clamp(
        ((1 - share) * cost) / dot(multiplier.data, this.onFace.data) || 0,
        0,
        Math.min(LARGEST_MARGIN, room),
      ),
      inset: Math.min(LARGEST_MARGIN, (share * cost) / sum(prices) || 0),
    };
  }
}

/** A new aim costs the acceleration its memory, so a small change is not worth it. */
function isWorthRestart(old: Aim, aim: Aim): boolean {
  const isOff = (was: number, should: number): boolean => was > 1.25 * should || was < should / 2;
  return aim.penalty !== old.penalty || isOff(old.floor, aim.floor) || isOff(old.inset, aim.inset);
}

/** Narrows the bracket until its gap is within `goal`, or the iterations run out. Gives their number. */
export function narrowBySplitting(bracket: Bracket, goal: number): number {
  const scaled = new Scaled(bracket);
  const { wanted } = scaled.problem;
  const most = clamp(ITERATIONS.work / wanted.rows ** 3, ITERATIONS.least, ITERATIONS.most);
  let aim = scaled.firstAim();
  const driver = new DouglasRachford(scaled.splitting(aim), wanted);
  for (let iterations = 1, balance = 1; ; iterations++) {
    const iterate = driver.step();
    if (iterations % REVIEW_INTERVAL > 0) continue;
    const multiplier = iterate.semidefinite.map(
      (value, i, j) => aim.penalty * (value - iterate.point.get(i, j)),
    );
    scaled.prove(multiplier);
    const isAnswer = scaled.offer(iterate, aim);
    const isHedged =
      iterations >= ITERATIONS.least && bracket.foundVariance < ALL_BUT_HEDGED * bracket.variance.gross;
    if (!isAnswer && !isHedged && iterations % REPAIR.interval === 0) scaled.offerRepaired(iterate, aim);
    if (bracket.gap <= goal || isHedged || iterations >= most) return iterations;

    if (iterations % BALANCE.interval === 0)
      balance = clamp(isAnswer ? balance / 2 : balance * 2, 1 / BALANCE.range, BALANCE.range);
    const change = penaltyChange(iterate, wanted, balance * PENALTY_MULTIPLE);
    // A share of the volatility is twice that share of the variance.
    const cost = Math.max(
      MARGIN_COST.ofGoal * 2 * goal * bracket.provenVariance,
      MARGIN_COST.ofOpenGap * bracket.width,
    );
    const next = { penalty: aim.penalty * change, ...scaled.marginsFor(cost, multiplier) };
    if (!isWorthRestart(aim, next)) continue;
    aim = next;
    driver.restart(scaled.splitting(aim), iterate, change);
  }
}
