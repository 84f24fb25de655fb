/** The study's figures. Only scenarios that are new are computed, and one that is refused leaves the others standing. */
import { useMemo } from 'preact/hooks';
import { warningsOf } from '../charts/captions.ts';
import { attempt, Refusal, type AnswerOf, type Api, type Schemas, type Warning } from './api.ts';
import type { Data } from './data.ts';
import { fullRequest, type FullRequest, type Scenario, type WholeStudy } from './study.ts';
import { useTask, type Task } from './use-task.ts';

type Answer = AnswerOf<'/stress/var'>;

/** The risk of the whole book, and then that of each desk. */
export type Risks = readonly Answer['baseline'][];

export interface Outcome {
  readonly result: Schemas['ScenarioResult'];
  readonly risks: Risks;
  readonly warnings: Warning[];
}

export interface Outcomes {
  readonly today: Answer;
  readonly risks: Risks;
  /** Of no one scenario. */
  readonly warnings: Warning[];
  readonly scenarios: readonly (Outcome | Refusal | undefined)[];
  readonly setAside: Known['setAside'];
}

/** What the service has said under one set of settings. */
interface Known {
  today?: Answer;
  readonly scenarios: Map<string, Outcome | Refusal>;
  readonly setAside: { historyWindow?: Refusal; shocks?: Refusal };
}

/** A name changes no figure. */
export const unnamed = (scenario: Scenario): Scenario => ({ ...scenario, name: undefined });
const keyOf = (scenario: Scenario): string => JSON.stringify(unnamed(scenario));

export function isOutcome(outcome: Outcome | Refusal | undefined): outcome is Outcome {
  return outcome !== undefined && !(outcome instanceof Refusal);
}

export function outcomeOf(answer: Answer, at: number): Outcome {
  const risks = [answer, ...(answer.portfolios ?? [])].map(({ scenarios }) => scenarios[at]);
  return { result: answer.scenarios[at], risks, warnings: warningsOf(answer, at) };
}

const ANY_OPENING = /Scenario \d+ \(\w+\): /;

export function withoutOpening({ message, problem }: Refusal): Refusal {
  return new Refusal(message.replace(ANY_OPENING, ''), problem);
}

async function learn(
  api: Api,
  request: FullRequest,
  wanted: readonly Scenario[],
  known: Known,
): Promise<Answer> {
  for (;;) {
    const scenarios = wanted.filter((scenario) => !known.scenarios.has(keyOf(scenario))).map(unnamed);
    if (known.today && scenarios.length === 0) return known.today;
    const leftOut = Object.fromEntries(Object.keys(known.setAside).map((field) => [field, undefined]));
    const answer = await attempt(
      api.post('/stress/var', { ...request, ...leftOut, scenarios, includeMatrices: false }),
    );
    if (!(answer instanceof Refusal)) {
      known.today = answer;
      scenarios.forEach((scenario, at) => known.scenarios.set(keyOf(scenario), outcomeOf(answer, at)));
      continue;
    }
    const [field, at] = answer.place;
    const culprit = field === 'scenarios' ? scenarios[Number(at)] : undefined;
    if (culprit) known.scenarios.set(keyOf(culprit), withoutOpening(answer));
    else if ((field === 'historyWindow' || field === 'shocks') && !known.setAside[field])
      known.setAside[field] = answer;
    else throw answer;
  }
}

/** Idle without `data`. */
export function useOutcomes(data: Data | undefined, study: WholeStudy): Task<Outcomes> {
  const settings = { ...study, scenarios: undefined, title: undefined };
  const known = useMemo(
    (): Known => ({ scenarios: new Map(), setAside: {} }),
    [data, JSON.stringify(settings)],
  );
  const keys = study.scenarios.map(keyOf);
  const task = useTask(
    data,
    async (api, subject) => {
      const today = await learn(api, fullRequest(subject, settings), study.scenarios, known);
      return { today, known, keys };
    },
    [known, keys.join()],
  );
  if (!task.value) return { ...task, value: undefined };

  const { today, known: shown, keys: shownKeys } = task.value;
  // While a scenario is edited, its last figures stay in its row.
  const earlier = shownKeys.length === keys.length ? shownKeys : keys;
  const value: Outcomes = {
    today,
    risks: [today.baseline, ...(today.portfolios ?? []).map(({ baseline }) => baseline)],
    warnings: today.warnings.filter(({ message }) => !ANY_OPENING.test(message)),
    scenarios: keys.map((key, at) => shown.scenarios.get(key) ?? shown.scenarios.get(earlier[at])),
    setAside: shown.setAside,
  };
  return { ...task, value };
}
