/** What today's positions would really have lost in a past period. */
import type { Changes } from '../history/series.ts';
import { slidingSums } from '../history/sliding.ts';
import { multiply } from '../linalg/kernels.ts';
import { Matrix } from '../linalg/matrix.ts';

export interface WorstRun {
  /** Negative if every run is a gain. */
  readonly loss: number;
  /** Its first period, counted from the first of the moves. */
  readonly start: number;
}

/** What one unit of weight gains over every run of `length` periods. */
function gainsOf(moves: Float64Array, changes: Changes, length: number): Float64Array {
  if (changes === 'log') return slidingSums(moves, length).map(Math.expm1);
  // No return is below -100%, so such a series is one of absolute changes, whatever it was called.
  if (changes === 'absolute' || moves.some((move) => move < -1)) return slidingSums(moves, length);
  return slidingSums(moves.map(Math.log1p), length).map(Math.expm1);
}

/** For each book. `moves` has a row for each asset, without gaps, of at least `length` periods. */
export function worstRuns(
  moves: Matrix,
  changes: (asset: number) => Changes,
  books: readonly Float64Array[],
  length: number,
): WorstRun[] {
  const gains = new Matrix(moves.rows, moves.columns - length + 1);
  for (let i = 0; i < moves.rows; i++)
    if (books.some((weights) => weights[i] !== 0))
      gains.row(i).set(gainsOf(moves.row(i), changes(i), length));
  const profits = multiply(Matrix.fromRows(books), gains);
  return books.map((_, at) => {
    const runs = profits.row(at);
    const start = runs.reduce((worst, profit, t) => (profit < runs[worst] ? t : worst), 0);
    return { loss: 0 - runs[start], start };
  });
}
