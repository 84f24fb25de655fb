/** What the report shows of the matrices. Each is digested as it is computed, so that a hundred need never be held. */
import { cellsOf, type Cells } from '../../charts/cells.ts';
import { byGroup, type Arrangement } from '../../charts/order.ts';
import type { Move } from '../../charts/tables.tsx';
import { topPairs } from '../../engine/correlation/ranking.ts';
import type { Matrix } from '../../engine/linalg/matrix.ts';
import { indices } from '../../engine/linalg/vector.ts';
import type { Portfolio } from '../book/portfolio.ts';
import { toPositions } from '../market/assets.ts';
import type { Stress } from '../methods/method.ts';

/** On paper a cell is then over half a millimetre wide. */
const MOST_CELLS = 125;
const MOST_LISTED = 5;

/** A smaller move would not show in two decimals. */
const LEAST_MOVE = 0.005;

export interface Exhibit {
  readonly change: Cells;
  /** Absent for a method without targets. `from` is the target. */
  readonly missed?: Move[];
  /** Of the pairs that are shown, and that no target names. */
  readonly moved: Move[];
}

function largestMoves(
  from: Matrix,
  to: Matrix,
  counts: (i: number, j: number) => boolean,
  least: number,
): Move[] {
  const size = (i: number, j: number): number => {
    const move = Math.abs(to.get(i, j) - from.get(i, j));
    return move >= least && counts(i, j) ? move : NaN;
  };
  return topPairs(to.rows, MOST_LISTED, size).map((assets) => ({
    assets: toPositions(assets),
    from: from.get(...assets),
    to: to.get(...assets),
  }));
}

/** Their key in an answer. JSON leaves a symbol out, so one answer can be written in every format. */
export const EXHIBITS = Symbol('exhibits');

export class Exhibits {
  readonly portfolio: Portfolio;
  readonly names: string[];
  readonly arrangement: Arrangement;
  readonly today: Cells;
  readonly scenarios: Exhibit[] = [];

  constructor(portfolio: Portfolio, shown: 'held' | 'all' = 'held') {
    const { assets, baseline } = portfolio.market;
    this.portfolio = portfolio;
    this.names = indices(assets.count).map(assets.label);
    const books = [portfolio.weights, ...(portfolio.desks ?? []).map(({ assetsWeights }) => assetsWeights)];
    const isHeld = (asset: number): boolean => books.some((weights) => weights[asset] !== 0);
    const showsAll = shown === 'all' || !indices(assets.count).some(isHeld);
    this.arrangement = byGroup(assets.count, assets.groups, (asset) => showsAll || isHeld(asset));
    this.today = cellsOf((i, j) => baseline.get(i, j), this.arrangement.order, MOST_CELLS);
  }

  add({ matrix, targets }: Pick<Stress, 'matrix' | 'targets'>): void {
    const { baseline } = this.portfolio.market;
    const isTargeted = (i: number, j: number): boolean => targets?.pairs.has(i, j) ?? false;
    const shown = new Set(this.arrangement.order);
    this.scenarios.push({
      change: cellsOf((i, j) => matrix.get(i, j) - baseline.get(i, j), this.arrangement.order, MOST_CELLS),
      missed: targets && largestMoves(targets.unclipped, matrix, isTargeted, Number.MIN_VALUE),
      moved: largestMoves(
        baseline,
        matrix,
        (i, j) => shown.has(i) && shown.has(j) && !isTargeted(i, j),
        LEAST_MOVE,
      ),
    });
  }
}
