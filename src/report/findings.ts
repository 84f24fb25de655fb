/** What a report is written from. */
import type { z } from 'zod';
import type { MarketFields } from '../../schemas/market.ts';
import type { StudyFields, valueAtRiskResponse } from '../../schemas/study.ts';
import { isEased, METHOD_TITLES, warningsOf, type Asked } from '../charts/captions.ts';
import type { Comparison } from '../charts/comparison.ts';
import type { Exhibits } from '../study/value-at-risk/exhibits.ts';

export type Answer = z.infer<typeof valueAtRiskResponse>;
export type Findings = Answer & { readonly exhibits?: Exhibits };

export interface Request extends MarketFields {
  readonly title?: string;
  readonly scenarios?: readonly (Asked & { readonly name?: string })[] | 'standard';
  readonly historyWindow?: number;
  readonly shocks?: StudyFields['shocks'];
}

export interface Study {
  readonly request: Request & { readonly scenarios: readonly Asked[] };
  readonly answer: Answer;
  readonly exhibits: Exhibits;
  readonly comparison: Comparison;
}

export function studyOf({ exhibits, ...answer }: Findings, request: Request): Study {
  if (!exhibits) throw new Error('a report needs its exhibits');
  const { baseline, portfolios = [], assumptions } = answer;
  const asked = (request.scenarios === 'standard' ? answer.standardScenarios : request.scenarios) ?? [];
  const scenarios = answer.scenarios.map((risk, at) => ({
    // A scenario that was given no name has its method's.
    name: `${at + 1}. ${risk.name === risk.method ? METHOD_TITLES[risk.method] : risk.name}`,
    risk,
    desks: portfolios.map((desk) => desk.scenarios[at]),
    asked: asked[at],
    tag: isEased(warningsOf(answer, at)) ? 'eased' : undefined,
  }));
  const today = { name: 'Today', risk: baseline, desks: portfolios.map((desk) => desk.baseline) };
  const deskNames = portfolios.map(({ name }) => name);
  return {
    request: { ...request, scenarios: asked },
    answer,
    exhibits,
    comparison: { names: exhibits.names, deskNames, assumptions, today, scenarios },
  };
}
