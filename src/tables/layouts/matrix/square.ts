/** From the cells of a matrix, in whichever layout, to a full correlation or covariance matrix. */
import { exceeds, REPAIRABLE_SLIP } from '../../../engine/correlation/inspection.ts';
import { Matrix } from '../../../engine/linalg/matrix.ts';
import { indices, largestMagnitude } from '../../../engine/linalg/vector.ts';
import { INPUT_ROUNDING } from '../../../engine/tolerances.ts';
import { quote } from '../../../messages/phrases.ts';
import {
  asKinds,
  scaledDown,
  unreadable,
  type Kind,
  type ReadOptions,
  type Role,
  type Square,
  type Tell,
} from '../../reading.ts';
import { readNumbers, type Region } from '../../values/numbers.ts';
import { shownColumns, volatilitiesBeside, type SquareCells } from './cells.ts';

/** Beyond what rounding a covariance matrix can imply. */
const IMPOSSIBLE_CORRELATION = 1.1;

/** Smaller slips are passed on, for a request to repair. */
function isBeyondRepair(error: number): boolean {
  return exceeds(Math.abs(error), REPAIRABLE_SLIP);
}

function pairName({ names }: SquareCells, i: number, j: number): string {
  return [i, j].map((asset) => names?.[asset] ?? `asset ${asset + 1}`).join('/');
}

function refusal(cells: SquareCells, i: number, j: number, cause: string, ...kinds: Kind[]): Error {
  const place = cells.locate(i, j) ?? cells.locate(j, i);
  const about = pairName(cells, i, j);
  return place
    ? cells.grid.refusal(...place, cause, about, asKinds(...kinds))
    : unreadable(`For ${about}: ${cause}`, asKinds(...kinds));
}

/** Some tools write a triangle with zeros in the other half. */
function withoutZeroHalf(values: Matrix, tell: Tell): Matrix {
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
  if (cleared.data.some((value, at) => values.data[at] === 0 && value !== 0))
    tell('triangle-assumed', { isUpper: above });
  return cleared;
}

function kindOf(
  cells: SquareCells,
  values: Matrix,
  given: ReadOptions['kind'],
  tell: Tell,
): 'correlation' | 'percent' | 'covariance' {
  if (given === 'covariance') return given;
  const assets = indices(cells.size);
  const offBy = (level: number): number[] =>
    assets.filter((i) => isBeyondRepair(values.get(i, i) / level - 1));
  const hasDiagonal = assets.some((i) => !Number.isNaN(values.get(i, i)));
  const largest = largestMagnitude(values.data);
  if (offBy(1).length === 0 && (hasDiagonal || largest <= 2)) return 'correlation';
  if (offBy(100).length === 0 && !isBeyondRepair(Math.max(0, largest / 100 - 1))) {
    tell('percent-assumed/correlations', {});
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
    const cause = `the diagonal holds ${held}, where a correlation matrix has 1. Correct it, unless these are covariances.`;
    throw refusal(cells, culprit, culprit, cause, 'covariance');
  }
  const excess = values.data.findIndex((value, at) => {
    const [i, j] = [Math.floor(at / cells.size), at % cells.size];
    return value ** 2 > IMPOSSIBLE_CORRELATION ** 2 * values.get(i, i) * values.get(j, j);
  });
  if (excess >= 0) {
    const cause =
      'the diagonal is not 1, but this is too large for a covariance. Put 1 on the diagonal if these are correlations.';
    throw refusal(
      cells,
      Math.floor(excess / cells.size),
      excess % cells.size,
      cause,
      'covariance',
      'returns',
    );
  }
  tell('kind-assumed/covariance', {});
  return 'covariance';
}

/** The assets that the option columns names, without those to be ignored. */
function askedAssets({ size, names }: SquareCells, { columns, roleOf }: ReadOptions): number[] {
  const kept = indices(size).filter((asset) => roleOf?.(names?.[asset] ?? '') !== 'ignore');
  if (kept.length === 0) throw unreadable('Every asset is to be ignored. Choose some to read.');
  return columns?.among(kept, (asset) => names?.[asset] ?? '') ?? kept;
}

function asymmetry(cells: SquareCells, values: Matrix, i: number, j: number): Error {
  const other = cells.grid.place(...(cells.locate(j, i) ?? [0, 0]));
  const cause = `${quote(values.get(i, j))} differs from its mirror image, ${quote(values.get(j, i))} at ${other}. Make them equal, or empty one.`;
  return refusal(cells, i, j, cause, ...(cells.names ? [] : (['returns', 'prices'] as const)));
}

export function readSquare(all: SquareCells, options: ReadOptions, tell: Tell): Square {
  const asked = askedAssets(all, options);
  const cells: SquareCells = {
    ...all,
    size: asked.length,
    names: all.names && asked.map((asset) => all.names?.[asset] ?? ''),
    locate: (i, j) => all.locate(asked[i], asked[j]),
  };
  const { grid, size, names, locate } = cells;
  const region: Region = {
    count: size * size,
    locate: (index: number) => locate(Math.floor(index / size), index % size),
    about: (index: number) => pairName(cells, Math.floor(index / size), index % size),
  };
  const values = withoutZeroHalf(new Matrix(size, size, readNumbers(grid, region, options.decimal)), tell);
  const kind = kindOf(cells, values, options.kind, tell);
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
  const named = (list: readonly number[]): { entries: string[] } => ({
    entries: list.map((at) => pairName(cells, Math.floor(at / size), at % size)),
  });
  if (unknown.length > 0 && unknown.length === (size * (size - 1)) / 2)
    throw refusal(cells, 0, 1, 'the value is missing, as is that of every other pair. Write them in.');
  if (slips.length > 0) tell('matrix-inexact', named(slips));
  if (unknown.length > 0) tell('unknown-pairs/in-file', named(unknown));
  const beside = volatilitiesBeside(
    all,
    asked,
    kind === 'covariance' ? { roleOf: (): Role => 'ignore' } : options,
    tell,
  );
  const columns = shownColumns(cells, beside.column);
  return {
    kind: kind === 'covariance' ? kind : 'correlation',
    names,
    matrix,
    volatilities: beside.values,
    columns,
  };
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
