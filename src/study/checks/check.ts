/** What a check of the data is, and what it is shown. A check reports, and corrects nothing. */
import type { MarketFields } from '../../../schemas/market.ts';
import type { Estimate } from '../../engine/history/estimation.ts';
import type { History } from '../../engine/history/history.ts';
import type { Message } from '../../messages/message.ts';

export interface SampledHistory {
  /** All that was sent, with its gaps, whatever `sample` and `missing` say. */
  readonly whole: History;
  /** What today is estimated from. */
  readonly sample: History;
  /** How many returns the sample has, or would have, with `missing: "complete"`. */
  readonly sharedCount: number;
  /** The assets that the figures depend on: those that are held, or all where there is no book. */
  readonly watched: readonly number[];
  /** Stated, or else told by the dates. */
  readonly periodsPerYear?: number;
  /** What a cure would change. */
  readonly asked: MarketFields;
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

export interface Check {
  /** Of the sample, and of each period that a scenario takes. */
  stretch?(stretch: Stretch): Message[];
  /** Of those periods only. */
  period?(period: Stretch): Message[];
  /** Of today's estimate. */
  estimate?(estimate: Estimate, history: SampledHistory): Message[];
}

/** A correlation from fewer shared periods than this is mostly noise. */
export const FEW_PERIODS = 10;
