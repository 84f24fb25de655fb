/** What a check of the data is, and what it is shown. A check reports, and corrects nothing. */
import type { BookFields } from '../../../schemas/book.ts';
import type { MarketFields } from '../../../schemas/market.ts';
import type { Estimate } from '../../engine/history/estimation.ts';
import type { History } from '../../engine/history/history.ts';
import type { Profits } from '../../engine/history/profits.ts';
import type { Matrix } from '../../engine/linalg/matrix.ts';
import type { Message } from '../../messages/message.ts';

/** The fields that a cure may have to change, on whichever route has them. */
export interface Asked extends MarketFields, BookFields {
  readonly daysPerYear?: number;
}

export interface SampledHistory {
  /** Every period, with its gaps, whatever `sample` and `missing` say. */
  readonly whole: History;
  /** The same, before `frequency` made its periods longer. */
  readonly finest: History;
  /** The values that `whole` was made from, with the levels at or below zero that are gaps there. */
  readonly levels: Matrix;
  /** What today is estimated from. */
  readonly sample: History;
  /** The period after the last that the sample could have used. */
  readonly end: number;
  /** How many returns the sample has, or would have, with `missing: "complete"`. */
  readonly sharedCount: number;
  /** The assets that the figures depend on: those that are held, or all where there is no book. */
  readonly watched: readonly number[];
  /** Stated, or set by `frequency`; or else, where one is needed, told by the dates. */
  readonly periodsPerYear?: number;
  readonly asked: Asked;
  /** As it would be with other fields, for trying a cure; nothing if those would be refused. */
  readonly retry: (changed: Partial<MarketFields>) => SampledHistory | undefined;
}

/** Some returns that a figure comes from. */
export interface Stretch extends SampledHistory {
  /** Which they are: only its dates and positions are sure to be there. */
  readonly part: History;
  /** Whether their own volatilities are made annual, and used. */
  readonly isAnnual: boolean;
  /** Whether they are only searched for a window. */
  readonly isSearch?: boolean;
}

/** A request for a risk, once its baseline stands. */
export interface AtRisk {
  readonly asked: Asked;
  readonly watched: readonly number[];
  /** Annual, where known. */
  readonly volatilities?: Float64Array;
  readonly history?: SampledHistory;
  /** Whether a figure depends on the days in a year. */
  readonly hasHorizon: boolean;
}

/** A book's volatility by the model, beside its own profits in the sample. */
export interface SecondOpinion {
  /** Over one period, unless the volatilities were sent. */
  readonly volatility: number;
  readonly exposures: Float64Array;
  readonly own: Profits;
}

export interface Check {
  /** Of the sample, and of each period that a scenario takes. */
  stretch?(stretch: Stretch): Message[];
  /** Of those periods only. */
  period?(period: Stretch): Message[];
  /** Of today's estimate. */
  estimate?(estimate: Estimate, history: SampledHistory): Message[];
  /** On every risk route. */
  risk?(risk: AtRisk): Message[];
  /** On those that have a book and a history. */
  book?(opinion: SecondOpinion, history: SampledHistory): Message[];
}

export function usesSharedDates({ missing, estimator = 'sample' }: MarketFields): boolean {
  return missing === 'complete' || estimator !== 'sample';
}

/** A correlation from fewer shared periods than this is mostly noise. */
export const FEW_PERIODS = 10;
