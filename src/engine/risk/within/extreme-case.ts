/**
 * The worst or best case within a band, limits or fixed pairs: the highest or lowest xᵀXx over the valid X that they
 * allow. It is a semi-definite programme, so its dual proves how far an answer can be from the true extreme.
 */
import { withBlock } from '../../correlation/entries.ts';
import { multiplyVector } from '../../linalg/kernels.ts';
import type { Matrix } from '../../linalg/matrix.ts';
import { dot, indices, sum, vector } from '../../linalg/vector.ts';
import { maximiseByInteriorPoint } from '../../nearest/interior-point/solver.ts';
import { allowedValue, enforceEntries, type NearestProblem } from '../../solvers/problem.ts';
import { currentResidual, roomOf, type Room } from '../../stress/room.ts';
import type { Stressed } from '../../stress/stressed.ts';
import { extremeCase } from '../extremes.ts';
import { inUnits } from '../portfolio.ts';
import { allowedBy, type Restrictions } from './allowed.ts';
import { Bracket } from './bracket.ts';
import { narrowBySplitting } from './splitting.ts';
import { messageIf } from '../../../messages/message.ts';

/** The gap that is promised: the smaller up to this many assets. */
const GAP = { small: 1e-7, large: 1e-3, smallAssets: 30 };

/** The free pairs that the interior-point method solves for at once, and those that it is worth some seconds for. */
const DENSE_PAIRS = { quick: 500, most: 2000 };

export interface BoundedExtreme extends Stressed {
  readonly solver: { name: string; iterations: number; residual: number; gap: number; minEigenvalue: number };
}

/** The same problem in S, the part of the members' block that the other assets do not explain (stress/room.ts). */
function withinRoom({ fixed, limits }: NearestProblem, room: Room): NearestProblem {
  const members = [...room.members];
  const shifted = (limit: Matrix): Matrix => limit.select(members).plusScaled(-1, room.explained);
  return {
    wanted: currentResidual(room),
    fixed: fixed.select(members),
    floor: 0,
    limits: limits && { lower: shifted(limits.lower), upper: shifted(limits.upper) },
  };
}

/** Runs the solvers that fit until the gap is within `goal`. */
function narrow(bracket: Bracket, goal: number): { name: string; iterations: number } {
  const { wanted, fixed } = bracket.problem;
  const freePairs = (wanted.rows * (wanted.rows - 1)) / 2 - fixed.size;
  const byInteriorPoint = (): number => {
    const found = maximiseByInteriorPoint(bracket.problem, bracket.gains);
    if (!found) return 0;
    bracket.offer(found.matrix);
    bracket.limit(found.bound);
    return found.iterations;
  };
  const solvers: [name: string, fits: boolean, run: () => number][] = [
    ['dense-interior-point', freePairs <= DENSE_PAIRS.quick, byInteriorPoint],
    ['douglas-rachford', true, (): number => narrowBySplitting(bracket, goal)],
    ['dense-interior-point', freePairs > DENSE_PAIRS.quick && freePairs <= DENSE_PAIRS.most, byInteriorPoint],
  ];
  let report = { name: 'none', iterations: 0 };
  for (const [name, fits, run] of solvers)
    if (fits && bracket.gap > goal) report = { name, iterations: run() };
  return report;
}

export function extremeCaseWithin(
  baseline: Matrix,
  restrictions: Restrictions,
  exposures: Float64Array,
  extreme: 'worst' | 'best',
): BoundedExtreme {
  const problem = allowedBy(baseline, restrictions);
  const { wanted: start, fixed } = problem;
  const all = indices(start.rows);
  const room = roomOf(
    start,
    all.filter((i) => all.some((j) => j !== i && !fixed.has(i, j))),
  );
  const { members, explained } = room;
  const reduced = withinRoom(problem, room);

  const { x: whole } = inUnits(exposures);
  const x = vector(members.length, (a) => whole[members[a]]);
  const constant = dot(whole, multiplyVector(start, whole)) - dot(x, multiplyVector(reduced.wanted, x));
  const gross = sum(whole.map(Math.abs)) ** 2;
  const bracket = new Bracket(reduced, { constant, x, gross }, extreme === 'worst' ? 1 : -1);

  // Without the limits, or without validity, the answer is known. Each is a bound, and may be the answer here too.
  const unlimited = extremeCase(room, whole, extreme).matrix.select(members).plusScaled(-1, explained);
  for (const relaxed of [bracket.corner(bracket.gains), unlimited]) {
    bracket.limit(bracket.gainOf(relaxed));
    bracket.offer(enforceEntries(reduced, relaxed));
  }
  const goal = start.rows <= GAP.smallAssets ? GAP.small : GAP.large;
  const report = narrow(bracket, goal);

  const { best, gap } = bracket;
  const entry = (a: number, b: number): number =>
    allowedValue(problem, members[a], members[b], explained.get(a, b) + best.get(a, b));
  return {
    matrix: best === reduced.wanted ? start : withBlock(start, members, entry),
    solver: { ...report, residual: bracket.width / (gross || 1), gap, minEigenvalue: 0 },
    notices: [...room.notices, ...messageIf(gap > goal, 'wide-gap', { gap, extreme })],
  };
}
