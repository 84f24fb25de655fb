/** A table with a column of dates, and the columns of it that are assets. */
import type { Grid } from '../grid.ts';

export interface DatedFrame {
  readonly grid: Grid;
  readonly dateColumn: number;
  readonly rows: readonly number[];
  /** The rows above the first date that may name the columns, the nearest first. */
  readonly headers: readonly number[];
}

export interface AssetColumns {
  readonly columns: number[];
  readonly names?: string[];
  readonly headerRows: number[];
}
