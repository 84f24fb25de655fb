/** From the cells of a matrix, in whichever layout, to a full correlation or covariance matrix. */
import { exceeds, REPAIRABLE_SLIP } from '../../../engine/correlation/inspection.ts';
import { Matrix } from '../../../engine/linalg/matrix.ts';
import { indices, largestMagnitude } from '../../../engine/linalg/vector.ts';
import { listOf } from '../../../engine/notices.ts';
import { INPUT_ROUNDING } from '../../../engine/tolerances.ts';
import type { Grid } from '../../grid.ts';
import {
  quote,
  scaledDown,
  UnreadableTable,
  type ReadOptions,
  type Square,
  type Warn,
} from '../../reading.ts';
import { readNumbers, type Region } from '../../values/numbers.ts';

/** Beyond what rounding a covariance matrix can imply. */
const IMPOSSIBLE_CORRELATION = 1.1;

export interface SquareCells {
  readonly grid: Grid;
  readonly size: number;
  readonly names?: string[];
  /** Undefined where the file has no cell for the entry. */
  readonly locate: (i: number, j: number) => readonly [number, number] | undefined;
}

/** Smaller slips are passed on, for a request to repair. */
function isBeyondRepair(error: number): boolean {
  return exceeds(Math.abs(error), REPAIRABLE_SLIP);
}

function pairName({ names }: SquareCells, i: number, j: number): string {
  return [i, j].map((asset) => names?.[asset] ?? `asset ${asset + 1}`).join('/');
}

function refusal(cells: SquareCells, i: number, j: number, cause: string): UnreadableTable {
  const place = cells.locate(i, j) ?? cells.locate(j, i);
  const about = pairName(cells, i, j);
  return place ? cells.grid.refusal(...place, cause, about) : new UnreadableTable(`For ${about}: ${cause}`);
}

/** Some tools write a triangle with zeros in the other half. */
function withoutZeroHalf(values: Matrix, warn: Warn): Matrix {
  const isFilled = (side: number): boolean =>
    values.data.some(
      (value, at) =>
        Math.sign((at % values.rows) - Math.floor(at / values.rows)) === side && Math.abs(value) > 0,
    );
  const [above, below] = [isFilled(1), isFilled(-1)];
  if (above === below) return values;
  const isPadding = (value: number, i: number, j: number): boolean =>
    value === 0 && (above ? j < i : j > i) && !Number.isNaN(values.get(j, i));
  const cleared = values.map((value, i, j) => (isPadding(value, i, j) ? NaN : value));
  if (cleared.data.some((value, at) => values.data[at] === 0 && value !== 0)) {
    warn(
      'triangle-assumed',
      `All the cells ${above ? 'below' : 'above'} the diagonal are 0, and were taken as empty.`,
    );
  }
  return cleared;
}

function kindOf(
  cells: SquareCells,
  values: Matrix,
  given: ReadOptions['kind'],
  warn: Warn,
): 'correlation' | 'percent' | 'covariance' {
  if (given === 'covariance') return given;
  const assets = indices(cells.size);
  const offBy = (level: number): number[] =>
    assets.filter((i) => isBeyondRepair(values.get(i, i) / level - 1));
  const hasDiagonal = assets.some((i) => !Number.isNaN(values.get(i, i)));
  const largest = largestMagnitude(values.data);
  if (offBy(1).length === 0 && (hasDiagonal || largest <= 2)) return 'correlation';
  if (offBy(100).length === 0 && !isBeyondRepair(Math.max(0, largest / 100 - 1))) {
    warn(
      'percent-assumed',
      'The correlations were read as percentages. If these are covariances, add kind=covariance.',
    );
    return 'percent';
  }
  const odd = offBy(1);
  const culprit = odd.find((i) => values.get(i, i) <= 0) ?? odd.at(0) ?? 0;
  if (
    given === 'correlation' ||
    2 * odd.length <= cells.size ||
    assets.every((i) => !(values.get(i, i) > 0))
  ) {
    const held = Number.isNaN(values.get(culprit, culprit)) ? 'nothing' : values.get(culprit, culprit);
    const cause = `the diagonal holds ${held}, where a correlation matrix has 1. Correct it, or add kind=covariance.`;
    throw refusal(cells, culprit, culprit, cause);
  }
  const excess = values.data.findIndex((value, at) => {
    const [i, j] = [Math.floor(at / cells.size), at % cells.size];
    return value ** 2 > IMPOSSIBLE_CORRELATION ** 2 * values.get(i, i) * values.get(j, j);
  });
  if (excess >= 0) {
    const cause =
      'the diagonal is not 1, but this is too large for a covariance. Put 1 on the diagonal if these are correlations, or add kind=covariance, or kind=returns for a history.';
    throw refusal(cells, Math.floor(excess / cells.size), excess % cells.size, cause);
  }
  warn('kind-assumed', 'The diagonal is not 1, so the table was read as annual covariances.');
  return 'covariance';
}

/** The cells of only those assets that the option columns names. */
function ofAskedAssets(cells: SquareCells, { columns }: ReadOptions): SquareCells {
  const { grid, size, names = [], locate } = cells;
  const asked = columns?.among(indices(size), (asset) => names[asset] ?? '');
  if (!asked) return cells;
  return {
    grid,
    size: asked.length,
    names: asked.map((asset) => names[asset]),
    locate: (i, j) => locate(asked[i], asked[j]),
  };
}

function asymmetry(cells: SquareCells, values: Matrix, i: number, j: number): UnreadableTable {
  const other = cells.grid.place(...(cells.locate(j, i) ?? [0, 0]));
  const cause = `${quote(values.get(i, j))} differs from its mirror image, ${quote(values.get(j, i))} at ${other}. Make them equal, or empty one.`;
  return refusal(
    cells,
    i,
    j,
    cells.names ? cause : `${cause} If this is a history, add kind=returns or kind=prices.`,
  );
}

export function readSquare(all: SquareCells, options: ReadOptions, warn: Warn): Square {
  const cells = ofAskedAssets(all, options);
  const { grid, size, names, locate } = cells;
  const region: Region = {
    count: size * size,
    locate: (index: number) => locate(Math.floor(index / size), index % size),
    about: (index: number) => pairName(cells, Math.floor(index / size), index % size),
  };
  const values = withoutZeroHalf(new Matrix(size, size, readNumbers(grid, region, options.decimal)), warn);
  const kind = kindOf(cells, values, options.kind, warn);
  const unit = kind === 'percent' ? 100 : 1;

  const slips: number[] = [];
  const unknown: number[] = [];
  const matrix = values.map((own, i, j) => {
    const scale = kind === 'covariance' ? Math.sqrt(Math.abs(values.get(i, i) * values.get(j, j))) : unit;
    const error = Math.abs(own - (i === j ? scale : values.get(j, i))) / scale;
    const hasSlip = exceeds(error, INPUT_ROUNDING) && (i !== j || kind !== 'covariance');
    if (hasSlip && isBeyondRepair(error)) throw asymmetry(cells, values, i, j);
    if (hasSlip && i <= j) slips.push(i * size + j);
    if (i === j && kind !== 'covariance' && !hasSlip) return 1;
    const value = Number.isNaN(own) ? values.get(j, i) : own;
    if (Number.isNaN(value) && i === j) throw refusal(cells, i, j, 'the variance is missing. Write it in.');
    if (Number.isNaN(value) && i < j) unknown.push(i * size + j);
    return unit === 1 ? value : scaledDown(value, unit);
  });
  const pairs = (list: readonly number[]): string =>
    listOf(list, (at) => pairName(cells, Math.floor(at / size), at % size), 5);
  if (unknown.length > 0 && unknown.length === (size * (size - 1)) / 2)
    throw refusal(cells, 0, 1, 'the value is missing, as is that of every other pair. Write them in.');
  if (slips.length > 0)
    warn(
      'matrix-inexact',
      `The matrix is not quite symmetric, or its diagonal not quite 1, at ${pairs(slips)}. It was passed on as it is; repair: true in a request mends that.`,
    );
  if (unknown.length > 0)
    warn(
      'unknown-pairs',
      `The file has no value for ${pairs(unknown)}. Such a pair is null, and repair: true in a request completes the matrix.`,
    );
  return { kind: kind === 'covariance' ? kind : 'correlation', names, matrix };
}

/** The shift that puts row `at` of an upper triangle in place, if every row starts at the left with one value fewer. */
export function triangleShift(
  counts: readonly number[],
  spans: readonly number[],
  size: number,
): (at: number) => number {
  const isFlushLeft =
    counts.length > 1 && counts.every((count, at) => count === counts[0] - at && count === spans[at]);
  return (at) => (isFlushLeft ? size - counts[at] : 0);
}
