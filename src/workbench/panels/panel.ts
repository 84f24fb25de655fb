import { METHOD_TITLES } from '../../charts/captions.ts';
import type { Data } from '../data.ts';
import type { Book, Scenario, WholeStudy } from '../study.ts';
import { isOutcome, type Outcomes, type Risks } from '../use-outcomes.ts';
import type { Session } from '../use-session.ts';
import type { Task } from '../use-task.ts';

/** What every tab is given. */
export interface PanelProps {
  readonly session: Session;
  readonly data: Data;
  readonly study: WholeStudy;
  /** Absent while today's correlations are being estimated. */
  readonly book?: Book;
  readonly outcomes: Task<Outcomes>;
  /** As typed. It outlives its tab, but a study has no place for it. */
  readonly limit?: number;
  readonly setLimit: (limit: number) => void;
}

export function nameOf({ name, method }: Scenario): string {
  return name || METHOD_TITLES[method];
}

/** Today, and each scenario that has figures. `book` is 0 for the whole, and 1 for the first desk. */
export function riskRows(
  scenarios: readonly Scenario[],
  outcomes?: Outcomes,
  book = 0,
): { name: string; risk: Risks[0] }[] {
  if (!outcomes) return [];
  const stressed = scenarios.flatMap((scenario, at) => {
    const outcome = outcomes.scenarios[at];
    return isOutcome(outcome) ? [{ name: nameOf(scenario), risk: outcome.risks[book] }] : [];
  });
  return [{ name: 'Today', risk: outcomes.risks[book] }, ...stressed];
}

/** The value at risk of each scenario that has one. */
export function namedRisks(
  scenarios: readonly Scenario[],
  outcomes?: Outcomes,
  book = 0,
): { name: string; value: number }[] {
  return riskRows(scenarios, outcomes, book)
    .slice(1)
    .map(({ name, risk }) => ({ name, value: risk.valueAtRisk }));
}
