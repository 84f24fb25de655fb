/** What the page works on. Assets are positions from 1, as in the API. */
import type { Schemas } from './api.ts';

export interface Target {
  readonly assetsGroup: number[];
  readonly correlation: number;
}

export interface Market {
  readonly title: string;
  readonly names: string[];
  readonly matrix: number[][];
  /** NaN while a field is empty. It is sent as null, and the service says what is wrong. */
  readonly weights: number[];
  readonly volatilities: number[];
  readonly measure: {
    readonly confidenceLevel: number;
    readonly horizonDays: number;
    readonly portfolioValue: number;
  };
  /** The group to start with. */
  readonly group: number[];
  readonly notes: Schemas['Warning'][];
}

export interface Baseline {
  readonly assetsNames: string[];
  readonly assetsCorrelationMatrix: number[][];
}

export type Book = Baseline & Market['measure'] & { assetsWeights: number[]; assetsVolatilities: number[] };

export function pairName(names: readonly string[], assets: readonly number[]): string {
  return assets.map((position) => names[position - 1]).join(' / ');
}
