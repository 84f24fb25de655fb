/** What a report is written from. */
import type { z } from 'zod';
import type { MarketFields } from '../../schemas/market.ts';
import type { shocks, valueAtRiskResponse } from '../../schemas/risk.ts';
import type { Asked } from '../charts/captions.ts';
import type { Exhibits } from '../study/value-at-risk/exhibits.ts';

export type Answer = z.infer<typeof valueAtRiskResponse>;
export type Findings = Answer & { readonly exhibits?: Exhibits };

export interface Request extends MarketFields {
  readonly title?: string;
  readonly scenarios: readonly (Asked & { readonly name?: string })[];
  readonly historyWindow?: number;
  readonly shocks?: z.infer<typeof shocks>;
}

export interface Study {
  readonly request: Request;
  readonly answer: Answer;
  readonly exhibits: Exhibits;
}
