/** What a file turns out to hold, and how reading one fails. */
import type { Matrix } from '../engine/linalg/matrix.ts';

export const KINDS = ['correlation', 'covariance', 'returns', 'prices', 'portfolio'] as const;
export type Kind = (typeof KINDS)[number];

/** Each settles one way in which a file can be ambiguous. */
export interface ReadOptions {
  readonly kind?: Kind;
  readonly sheet?: string;
  readonly dateOrder?: 'dmy' | 'mdy' | 'ymd';
  readonly decimal?: 'point' | 'comma';
  readonly encoding?: string;
}

export interface ReadLimits {
  readonly unpackedBytes: number;
  readonly cells: number;
}

/** Request fields. NaN is a missing value. */
export interface TableFields {
  readonly assetsNames?: string[];
  readonly dates?: string[];
  readonly assetsCorrelationMatrix?: Matrix;
  readonly assetsCovarianceMatrix?: Matrix;
  readonly assetsReturns?: Matrix;
  readonly assetsPrices?: Matrix;
  readonly assetsWeights?: number[];
  readonly assetsVolatilities?: number[];
}

export interface Table {
  readonly kind: Kind;
  readonly market: TableFields;
}

export interface Reading extends Table {
  /** What was assumed or left out. */
  readonly warnings: { code: string; message: string }[];
}

export type Warn = (code: string, message: string) => void;

export class UnreadableTable extends Error {
  readonly code: 'unreadable-table' | 'too-large';

  constructor(message: string, code: UnreadableTable['code'] = 'unreadable-table') {
    super(message);
    this.code = code;
  }
}

export function tooLarge(what: string): UnreadableTable {
  return new UnreadableTable(`${what} Send a smaller table.`, 'too-large');
}

/** A cell's text, cut to a length that is safe to repeat. */
export function quote(text: string | number): string {
  const whole = String(text);
  return `"${whole.length > 60 ? `${whole.slice(0, 60)}…` : whole}"`;
}
