/** The study's figures. Only scenarios that are new are computed, and one that is refused leaves the others standing. */
import { useMemo } from 'preact/hooks';
import { isEased, METHOD_TITLES } from '../charts/captions.ts';
import type { Case, Comparison } from '../charts/comparison.ts';
import { attempt, Refusal, type AnswerOf, type Api, type Schemas, type Warning } from './api.ts';
import type { Data } from './data.ts';
import { distinctWarnings, isCaution, refusalInStudy, scenariosOf, warningInStudy } from './messages.ts';
import { studyCall, type Scenario, type Study, type WholeStudy } from './study.ts';
import { useTask, type Task } from './use-task.ts';

type Answer = AnswerOf<'/stress/var'>;

export interface Outcome extends Case {
  readonly risk?: Schemas['ScenarioResult'];
  readonly warnings: Warning[];
  readonly refusal?: Refusal;
}

export interface Outcomes extends Comparison {
  readonly answer: Answer;
  readonly scenarios: readonly Outcome[];
  /** Of today, and of every scenario. */
  readonly warnings: Warning[];
  readonly setAside: Known['setAside'];
}

/** What the service said to a call in which a scenario stood `at` that place. */
interface Reply {
  readonly sent: readonly Scenario[];
  readonly at: number;
  readonly answer: Answer | Refusal;
}

/** What the service has said under one set of settings. */
interface Known {
  today?: Answer;
  readonly replies: Map<string, Reply>;
  readonly setAside: { historyWindow?: Refusal; shocks?: Refusal };
}

export const nameOf = ({ name, method }: Scenario): string => name || METHOD_TITLES[method];

/** A name changes no figure. */
export const keyOf = (scenario: Scenario): string => JSON.stringify({ ...scenario, name: undefined });

function placeIn(scenarios: readonly Scenario[], wanted: Scenario): number {
  return scenarios.findIndex((each) => each.name === wanted.name && keyOf(each) === keyOf(wanted));
}

function warningsOf({ answer, at }: Reply): Warning[] {
  return answer instanceof Refusal ? [] : answer.warnings.filter((each) => scenariosOf(each).includes(at));
}

/** A message names the scenarios that it is about, so it holds only while the study has them all. */
function stillHolds(reply: Reply | undefined, scenarios: readonly Scenario[]): boolean {
  if (!reply) return false;
  const named = reply.answer instanceof Refusal ? [reply.at] : warningsOf(reply).flatMap(scenariosOf);
  return named.every((at) => placeIn(scenarios, reply.sent[at]) >= 0);
}

async function learn(
  api: Api,
  data: Data,
  settings: Study,
  wanted: Scenario[],
  known: Known,
): Promise<Answer> {
  for (;;) {
    const sent = wanted.filter((scenario) => !stillHolds(known.replies.get(keyOf(scenario)), wanted));
    if (known.today && sent.length === 0) return known.today;
    const leftOut = Object.fromEntries(Object.keys(known.setAside).map((field) => [field, undefined]));
    const scenarios = sent.map((scenario) => ({ ...scenario, name: nameOf(scenario) }));
    const { path, request, files } = studyCall(data, { ...settings, ...leftOut, scenarios });
    const answer = await attempt(api.post(path, { ...request, includeMatrices: false }, files));
    const keep = (at: number): unknown => known.replies.set(keyOf(sent[at]), { sent, at, answer });
    if (!(answer instanceof Refusal)) {
      known.today = answer;
      sent.forEach((_, at) => keep(at));
      continue;
    }
    const [field, at] = answer.place;
    if (field === 'scenarios' && at in sent) keep(Number(at));
    else if ((field === 'historyWindow' || field === 'shocks') && !known.setAside[field])
      known.setAside[field] = answer;
    else throw answer;
  }
}

function outcomeOf(asked: Scenario, reply: Reply | undefined, all: readonly Scenario[]): Outcome {
  const row = { name: nameOf(asked), asked, warnings: [] };
  if (!reply) return row;
  const { sent, at, answer } = reply;
  const places = sent.map((scenario) => placeIn(all, scenario));
  if (answer instanceof Refusal) return { ...row, tag: 'refused', refusal: refusalInStudy(answer, places) };
  const warnings = warningsOf(reply).map((warning) => warningInStudy(warning, places));
  return {
    ...row,
    risk: answer.scenarios[at],
    desks: answer.portfolios?.map(({ scenarios }) => scenarios[at]),
    tag: isEased(warnings) ? 'eased' : warnings.some(isCaution) ? 'caution' : undefined,
    warnings,
  };
}

export function useOutcomes(data: Data, study: WholeStudy): Task<Outcomes> {
  const settings = { ...study, scenarios: undefined, title: undefined };
  const known = useMemo(
    (): Known => ({ replies: new Map(), setAside: {} }),
    [data, JSON.stringify(settings)],
  );
  const task = useTask(
    data,
    async (api) => ({ answer: await learn(api, data, settings, study.scenarios, known), known, study }),
    [known, JSON.stringify(study.scenarios)],
  );
  if (!task.value) return { ...task, value: undefined };

  const { answer, known: shown, study: before } = task.value;
  // While a scenario is edited, its last figures stay in its row.
  const earlier = before.scenarios.length === study.scenarios.length ? before.scenarios : study.scenarios;
  const scenarios = study.scenarios.map((scenario, at) =>
    outcomeOf(
      scenario,
      shown.replies.get(keyOf(scenario)) ?? shown.replies.get(keyOf(earlier[at])),
      study.scenarios,
    ),
  );
  const value: Outcomes = {
    answer,
    names: data.names,
    deskNames: answer.portfolios?.map(({ name }) => name) ?? [],
    assumptions: answer.assumptions,
    today: {
      name: 'Today',
      risk: answer.baseline,
      desks: answer.portfolios?.map(({ baseline }) => baseline),
    },
    scenarios,
    warnings: distinctWarnings([
      ...answer.warnings.filter((each) => !each.scenario).map((each) => warningInStudy(each, [])),
      ...scenarios.flatMap(({ warnings }) => warnings),
    ]),
    setAside: shown.setAside,
  };
  return { ...task, value };
}
