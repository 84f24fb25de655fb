/** A study's figures, as the page and the report both show them. The names are those of the API. */
import type { Asked } from './captions.ts';

export interface Risk {
  readonly valueAtRisk: number;
  readonly expectedShortfall: number;
  readonly valueAtRiskContributions: ArrayLike<number>;
  readonly historyPercentile?: number;
  readonly shock?: { expectedProfit: number; residualDeviation: number; standardDeviations: number | null };
}

/** Today, or one scenario. */
export interface Case {
  readonly name: string;
  /** Absent while it is computed, and if it was refused. */
  readonly risk?: Risk;
  /** In the order of `deskNames`. */
  readonly desks?: readonly Risk[];
  readonly asked?: Asked;
  /** One word, which is also its class: "eased". */
  readonly tag?: string;
}

export type Measured = Case & { readonly risk: Risk };

export interface Comparison {
  readonly names: readonly string[];
  readonly deskNames: readonly string[];
  readonly assumptions: { readonly confidenceLevel: number; readonly horizonDays: number };
  readonly today: Measured;
  readonly scenarios: readonly Case[];
}

export function measured(cases: readonly Case[]): Measured[] {
  return cases.filter((each): each is Measured => each.risk !== undefined);
}

/** Those with the `most` highest scores, in their own order. */
export function highest<Item>(items: readonly Item[], most: number, score: (item: Item) => number): Item[] {
  const kept = new Set(items.toSorted((a, b) => score(b) - score(a)).slice(0, most));
  return items.filter((item) => kept.has(item));
}

export function worstOf(cases: readonly Case[]): Measured | undefined {
  return highest(measured(cases), 1, ({ risk }) => risk.valueAtRisk).at(0);
}
