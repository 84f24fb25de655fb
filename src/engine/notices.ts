/** How the engine speaks of assets that it knows by index only: whoever shows the words supplies the names. */
import type { Diagnostics } from './correlation/diagnostics.ts';

export type Label = (asset: number) => string;
export type Wording = (label: Label) => string;
export type Pair = readonly [number, number];

/** Something that the reader of a result should know. */
export interface Notice {
  readonly code: string;
  readonly wording: Wording;
}

export interface RefusalFacts {
  /** Where in the input at fault: a row, or a row and a column. */
  readonly places?: readonly (readonly number[])[];
  readonly conflict?: readonly number[];
  readonly diagnostics?: Diagnostics;
  readonly worstCaseValueAtRisk?: number;
  readonly feasibleShare?: number;
}

export type RefusalCode =
  'invalid-request' | 'invalid-matrix' | 'infeasible' | 'singular-baseline' | 'not-converged';

/** The request cannot be answered, for a reason that its sender can mend. */
export class Refusal extends Error {
  readonly code: RefusalCode;
  readonly wording: Wording;
  readonly facts: RefusalFacts;

  constructor(code: RefusalCode, wording: Wording, facts: RefusalFacts = {}) {
    super(wording((asset) => `#${asset}`));
    this.code = code;
    this.wording = wording;
    this.facts = facts;
  }
}

/** Runs a computation on the block of `group`, and renumbers the assets in its refusal to the whole matrix's. */
export function withinGroup<Result>(group: readonly number[], compute: () => Result): Result {
  try {
    return compute();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw new Refusal(error.code, (label) => error.wording((member) => label(group[member])), {
      ...error.facts,
      conflict: error.facts.conflict?.map((member) => group[member]).sort((a, b) => a - b),
    });
  }
}

/** "A, B and C", cut short after `shown` items. */
export function listOf<Item>(items: readonly Item[], word: (item: Item) => string, shown = 8): string {
  const words = items.slice(0, shown).map((item) => word(item));
  if (items.length > shown) words.push(`${items.length - shown} more`);
  return words.length < 2 ? words.join('') : `${words.slice(0, -1).join(', ')} and ${words.at(-1)}`;
}

export function pairLabel(label: Label, [i, j]: Pair): string {
  return `${label(i)}/${label(j)}`;
}

/** A number for a sentence. */
export function figure(value: number): string {
  return String(Number(value.toPrecision(7)));
}

/** A bound for a sentence, rounded up or down, so that a sender who takes it at its word stays within it. */
export function boundFigure(value: number, direction: 'up' | 'down'): string {
  const nearest = Number(figure(value));
  const sign = direction === 'up' ? 1 : -1;
  if (sign * (nearest - value) >= -4 * Number.EPSILON) return String(nearest);
  return figure(nearest + sign * 10 ** (Math.floor(Math.log10(Math.abs(value))) - 6));
}

/** What `compute` gives, or its refusal. */
export function attempted<Result>(compute: () => Result): Result | Refusal {
  try {
    return compute();
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}
