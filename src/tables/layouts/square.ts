/** From the cells of a matrix, in whichever layout, to a full correlation or covariance matrix. */
import { Matrix } from '../../engine/linalg/matrix.ts';
import { indices, largestMagnitude } from '../../engine/linalg/vector.ts';
import { INPUT_ROUNDING } from '../../engine/tolerances.ts';
import type { Grid } from '../grid.ts';
import { quote, UnreadableTable, type ReadOptions, type Table, type Warn } from '../reading.ts';
import { readNumbers, type Region } from '../values/numbers.ts';

/** Beyond what rounding a covariance matrix can imply. */
const IMPOSSIBLE_CORRELATION = 1.1;

export interface SquareCells {
  readonly grid: Grid;
  readonly size: number;
  readonly names?: string[];
  /** Undefined where the file has no cell for the entry. */
  readonly locate: (i: number, j: number) => readonly [number, number] | undefined;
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
    assets.filter((i) => Math.abs(values.get(i, i) / level - 1) > INPUT_ROUNDING);
  const hasDiagonal = assets.some((i) => !Number.isNaN(values.get(i, i)));
  const largest = largestMagnitude(values.data);
  if (offBy(1).length === 0 && (hasDiagonal || largest <= 2)) return 'correlation';
  if (offBy(100).length === 0 && largest <= 100) {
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
    const cause = `the diagonal holds ${values.get(culprit, culprit)}, where a correlation matrix has 1. Correct it, or add kind=covariance.`;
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

export function readSquare(cells: SquareCells, options: ReadOptions, warn: Warn): Table {
  const { grid, size, names, locate } = cells;
  const region: Region = {
    count: size * size,
    locate: (index: number) => locate(Math.floor(index / size), index % size),
    about: (index: number) => pairName(cells, Math.floor(index / size), index % size),
  };
  const values = withoutZeroHalf(new Matrix(size, size, readNumbers(grid, region, options.decimal)), warn);
  const kind = kindOf(cells, values, options.kind, warn);

  const matrix = values.map((own, i, j) => {
    const mirrored = values.get(j, i);
    const value = Number.isNaN(own) ? mirrored : own;
    if (i === j && kind !== 'covariance') return 1;
    if (Number.isNaN(value))
      throw refusal(
        cells,
        i,
        j,
        `the value is missing${i === j ? '' : ', and so is its mirror image'}. Write it in.`,
      );
    const scale =
      kind === 'covariance'
        ? Math.sqrt(Math.abs(values.get(i, i) * values.get(j, j)))
        : kind === 'percent'
          ? 100
          : 1;
    if (Math.abs(own - mirrored) > 1.001 * INPUT_ROUNDING * scale) {
      const other = grid.place(...(locate(j, i) ?? [0, 0]));
      const cause = `${quote(own)} differs from its mirror image, ${quote(mirrored)} at ${other}. Make them equal, or empty one.`;
      throw refusal(
        cells,
        i,
        j,
        names ? cause : `${cause} If this is a history, add kind=returns or kind=prices.`,
      );
    }
    return kind === 'percent' ? Number((value / 100).toPrecision(15)) : value;
  });
  return kind === 'covariance'
    ? { kind, market: { assetsNames: names, assetsCovarianceMatrix: matrix } }
    : { kind: 'correlation', market: { assetsNames: names, assetsCorrelationMatrix: matrix } };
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
