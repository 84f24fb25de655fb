/** What a stress method is: its options, what it costs, and the call into the engine. */
import type { z } from 'zod';
import type { Options } from '../../../schemas/options.ts';
import type { ScenarioDetails } from '../../../schemas/risk.ts';
import type { History } from '../../engine/history/history.ts';
import type { Matrix } from '../../engine/linalg/matrix.ts';
import type { NearestResult } from '../../engine/nearest/nearest.ts';
import type { Stressed } from '../../engine/stress/stressed.ts';
import type { Targets } from '../../engine/stress/targets.ts';
import { Refusal, type Path } from '../../messages/message.ts';
import type { Market } from '../market/market.ts';
import type { Past } from '../market/past.ts';

export interface WholePeriod {
  readonly span: History;
  readonly periodsPerYear: number;
  /** Annual. */
  readonly volatilities: Float64Array;
  /** Every asset's in each period of the span, without gaps. */
  readonly moves: () => Matrix;
}

export interface Stress<Details extends ScenarioDetails = ScenarioDetails> extends Stressed {
  readonly details: Details;
  readonly targets?: Targets;
  /** Annual, where the method brings its own. */
  readonly volatilities?: Float64Array;
  /** Where it is a period of the past whose own volatilities are known. */
  readonly period?: WholePeriod;
  readonly solver?: Omit<NearestResult['solver'], 'name'> & { readonly name: string };
}

export interface Setting {
  readonly market: Market;
  /** Leads to the method's options in the request. */
  readonly path: Path;
  /** Weight times volatility, under the scenario's own volatilities. Absent where the request has no weights. */
  readonly exposures?: Float64Array;
  readonly weights?: Float64Array;
  /** Absent where the market is a matrix. */
  readonly past?: Past;
}

export interface Method<Shape extends z.ZodRawShape = z.ZodRawShape, Result extends Stress = Stress> {
  readonly name: string;
  readonly description: string;
  readonly options: Shape;
  /** Whether /adjust offers it. Every method is a scenario. */
  readonly adjusts?: boolean;
  /** Whether it goes through the history, and so has a use for its frequency. */
  readonly looksBack?: boolean;
  /** Whether it runs a solver or a fit, and so has no fixed cost. */
  isIterative(options: Options<Shape>): boolean;
  /** For a method that searches the history: what that costs, counted in matrices. */
  searchCost?(options: Options<Shape>, assets: number, observations: number): number;
  apply(options: Options<Shape>, setting: Setting): Result;
}

export function defineMethod<Shape extends z.ZodRawShape, Result extends Stress>(
  method: Method<Shape, Result>,
): Method<Shape, Result> {
  return method;
}

export function requireBook({ weights, exposures }: Setting): {
  weights: Float64Array;
  exposures: Float64Array;
} {
  if (weights && exposures) return { weights, exposures };
  throw Refusal.at(['assetsWeights'], 'Is required: this method looks at a portfolio.');
}
