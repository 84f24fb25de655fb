/**
 * What the page asks the service about one market and book, and remembers. An edit asks only for what it changed, and
 * the files go only with a question that looks at the history.
 */
import { METHOD_TITLES } from '../charts/captions.ts';
import { attempt, Refusal, type AnswerOf, type Api, type Call, type Warning } from './api.ts';
import type { Data } from './data.ts';
import { scenariosOf } from './messages.ts';
import {
  MOST_ASSETS_WITH_MATRICES,
  needsHistory,
  studyCall,
  without,
  type Book,
  type Scenario,
  type Study,
  type WholeStudy,
} from './study.ts';

export type Answer = AnswerOf<'/stress/var'>;

/** These multiply every value at risk by one factor, and change no matrix. */
const MEASURE = ['confidenceLevel', 'degreesOfFreedom', 'horizonDays'] as const;

/** These add to today's figures, and to no scenario's. */
const ADDITIONS = ['historyWindow', 'backtest'] as const;

/** If one of these is refused, the rest of the study is computed without it. */
const OPTIONAL = [...ADDITIONS, 'shocks'] as const;

/** An answer about a book of one asset. Two of them tell what another measure does to any book's figures. */
export type Unit = Pick<Answer, 'baseline' | 'assumptions'>;

/** What the service said to a call in which a scenario stood `at` that place. */
export interface Reply {
  readonly sent: readonly Scenario[];
  readonly at: number;
  readonly answer: Answer | Refusal;
  readonly unit: Unit;
}

interface Today {
  readonly answer: Answer;
  readonly unit: Unit;
  readonly book: Book;
  readonly setAside: Partial<Record<(typeof OPTIONAL)[number], Refusal>>;
}

/** All that is known of a study so far. Each answer has the unit of the measure that it was asked with. */
export interface Findings {
  readonly unit: Unit;
  readonly today: Today;
  readonly replies: ReadonlyMap<string, Reply>;
  /** The answer whose backtest is at the study's level. */
  readonly tested: Answer;
}

export const nameOf = ({ name, method }: Scenario): string => name || METHOD_TITLES[method];

/** A name changes no figure. */
export const keyOf = (scenario: Scenario): string => JSON.stringify({ ...scenario, name: undefined });

/** Those on which every figure depends. A change of one begins a new inquiry. A shock is a move over the horizon. */
export function settingsOf(study: Study): Study {
  const settings = without(study, [...MEASURE, ...ADDITIONS, 'scenarios', 'title', 'valueAtRiskLimit']);
  return study.shocks ? { ...settings, horizonDays: study.horizonDays } : settings;
}

export function placeIn(scenarios: readonly Scenario[], wanted: Scenario): number {
  return scenarios.findIndex((each) => each.name === wanted.name && keyOf(each) === keyOf(wanted));
}

/** Those of its scenario. A note on some assets that holds today too is said once, of today. */
export function warningsOf({ answer, at }: Reply, today: Answer): Warning[] {
  const isSaid = ({ level, code, assets }: Warning): boolean =>
    level === 'note' &&
    today.warnings.some(
      (each) => !each.scenario && each.code === code && assets && each.assets?.join() === assets.join(),
    );
  const warnings = answer instanceof Refusal ? [] : answer.warnings;
  return warnings.filter((each) => scenariosOf(each).includes(at) && !isSaid(each));
}

/** A worst loss is over the horizon. A message names its scenarios, so it holds only while the study has them all. */
function stillHolds(
  reply: Reply,
  scenarios: readonly Scenario[],
  { assumptions }: Unit,
  today: Answer,
): boolean {
  const { sent, at, answer, unit } = reply;
  const hasLoss = answer instanceof Refusal || answer.scenarios[at].inFull;
  if (hasLoss && unit.assumptions.horizonDays !== assumptions.horizonDays) return false;
  const named = answer instanceof Refusal ? [at] : warningsOf(reply, today).flatMap(scenariosOf);
  return (
    scenarios.map(keyOf).includes(keyOf(sent[at])) &&
    named.every((each) => placeIn(scenarios, sent[each]) >= 0)
  );
}

/** `work`'s last result, if it was for the same `inputs`. */
function remembering<Value>(): (inputs: unknown, work: () => Promise<Value>) => Promise<Value> {
  let last: { key: string; value: Value } | undefined;
  return async (inputs, work) => {
    const key = JSON.stringify(inputs);
    if (last?.key !== key) last = { key, value: await work() };
    return last.value;
  };
}

function askUnit(
  api: Api,
  { confidenceLevel, degreesOfFreedom, horizonDays, daysPerYear, portfolioValue }: Study,
): Promise<Unit> {
  const measure = { confidenceLevel, degreesOfFreedom, horizonDays, daysPerYear, portfolioValue };
  return api.post('/stress/var', {
    assetsCorrelationMatrix: [[1]],
    assetsVolatilities: [1],
    assetsWeights: [1],
    ...measure,
  });
}

/** At another level, the book's own profits are all that a backtest needs. */
async function retest(
  api: Api,
  today: Answer,
  { assumptions }: Unit,
  { estimator, decay }: Study,
): Promise<Answer> {
  const { confidenceLevel, degreesOfFreedom } = assumptions;
  const { backtest, assumptions: then } = today;
  if (!backtest || (confidenceLevel === then.confidenceLevel && degreesOfFreedom === then.degreesOfFreedom))
    return today;
  return api.post('/stress/var', {
    assetsReturns: [backtest.series.profits],
    dates: backtest.series.dates,
    periodsPerYear: today.estimate?.periodsPerYear,
    assetsWeights: [1],
    backtest: { window: backtest.window },
    confidenceLevel,
    degreesOfFreedom,
    ...(estimator === 'ewma' && { estimator, decay }),
  });
}

export class Inquiry {
  private readonly data: Data;
  private readonly replies = new Map<string, Reply>();
  private readonly last = {
    unit: remembering<Unit>(),
    today: remembering<Today>(),
    tested: remembering<Answer>(),
  };
  private today?: Today;

  constructor(data: Data) {
    this.data = data;
  }

  /** `study` has the same `settingsOf` each time. `show` is given the findings whenever more are in. */
  async learn(api: Api, study: WholeStudy, show: (findings: Findings) => void): Promise<Findings> {
    const [measure, additions] = [MEASURE, ADDITIONS].map((fields) => fields.map((field) => study[field]));
    const unit = await this.last.unit(measure, () => askUnit(api, study));
    const today = (this.today = await this.last.today(additions, () => this.askToday(api, study, unit)));
    const tested = await this.last.tested([measure, additions], () => retest(api, today.answer, unit, study));
    const findings = (): Findings => ({ unit, today, tested, replies: new Map(this.replies) });

    const { scenarios } = study;
    for (const [key, reply] of this.replies)
      if (!stillHolds(reply, scenarios, unit, today.answer)) this.replies.delete(key);
    const batches = [scenarios.filter(needsHistory), scenarios.filter((each) => !needsHistory(each))];
    const asking = batches.map(async (batch) => {
      for (let sent; (sent = batch.filter((each) => !this.hasAsked(each))).length > 0; show(findings())) {
        show(findings());
        await this.askScenarios(api, { ...study, scenarios: sent }, unit);
      }
    });
    // Both end before a failure is told, so that nothing is shown after it.
    await Promise.allSettled(asking);
    await Promise.all(asking);
    return findings();
  }

  hasAsked(scenario: Scenario): boolean {
    return this.replies.has(keyOf(scenario));
  }

  /** The smallest request that gives the figures of the study's scenarios. */
  callFor(study: WholeStudy): Call<'/stress/var'> {
    const { answer, book, setAside } = this.today ?? {};
    const { scenarios, confidenceLevel, degreesOfFreedom, horizonDays } = study;
    const request = {
      ...{ confidenceLevel, degreesOfFreedom, horizonDays },
      scenarios: scenarios.map((scenario) => ({ ...scenario, name: nameOf(scenario) })),
      shocks: setAside?.shocks ? undefined : study.shocks,
      includeMatrices: scenarios.length === 1 || this.data.names.length <= MOST_ASSETS_WITH_MATRICES,
    };
    if (scenarios.some(needsHistory)) return studyCall(this.data, { ...settingsOf(study), ...request });
    return { path: '/stress/var', request: { ...book, benchmark: answer?.inputs?.benchmark, ...request } };
  }

  /** A refusal of one scenario leaves the others to be asked again. If they are too much together, each is asked alone. */
  private async askScenarios(api: Api, study: WholeStudy, unit: Unit): Promise<void> {
    const { scenarios: sent } = study;
    const { path, request, files } = this.callFor(study);
    const answer = await attempt(api.post(path, request, files));
    const keep = (at: number): unknown => this.replies.set(keyOf(sent[at]), { sent, at, answer, unit });
    if (!(answer instanceof Refusal) || sent.length === 1) return sent.forEach((_, at) => keep(at));
    const [field, culprit] = answer.place;
    if (field === 'scenarios' && culprit in sent) keep(Number(culprit));
    else for (const one of sent) await this.askScenarios(api, { ...study, scenarios: [one] }, unit);
  }

  private async askToday(
    api: Api,
    study: Study,
    unit: Unit,
    setAside: Today['setAside'] = {},
  ): Promise<Today> {
    const { path, request, files } = studyCall(this.data, {
      ...without(study, ['valueAtRiskLimit', ...Object.keys(setAside)]),
      // Its matrix is today's.
      scenarios: this.today ? [] : [{ method: 'unchanged' }],
      includeMatrices: true,
      includeInputs: true,
    });
    const answer = await attempt(api.post(path, request, files));
    if (answer instanceof Refusal) {
      const field = OPTIONAL.find((each) => each === answer.place[0] && !setAside[each]);
      if (!field) throw answer;
      return this.askToday(api, study, unit, { ...setAside, [field]: answer });
    }
    const book = this.today?.book ?? {
      assetsNames: answer.assetsNames,
      assetsCorrelationMatrix: answer.scenarios[0].assetsCorrelationMatrix ?? [],
      ...without(answer.inputs ?? {}, ['benchmark']),
      ...without(answer.assumptions, MEASURE),
    };
    return { answer, unit, book, setAside };
  }
}
