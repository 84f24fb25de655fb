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
const LEVEL = ['confidenceLevel', 'degreesOfFreedom'] as const;
type Level = Pick<Study, (typeof LEVEL)[number]>;

/** These add to today's figures, and to no scenario's. */
const ADDITIONS = ['historyWindow', 'backtest'] as const;

/** If one of these is refused, the rest of the study is computed without it. */
const OPTIONAL = [...ADDITIONS, 'shocks'] as const;

/** What the service said to a call in which a scenario stood `at` that place. */
export interface Reply {
  readonly sent: readonly Scenario[];
  readonly at: number;
  readonly answer: Answer | Refusal;
}

/** All that is known of a study so far. The answers are at the level of the first, and `factors` lead to the study's. */
export interface Findings {
  readonly today: Answer;
  readonly book: Book;
  readonly replies: ReadonlyMap<string, Reply>;
  readonly setAside: Partial<Record<(typeof OPTIONAL)[number], Refusal>>;
  readonly assumptions: Answer['assumptions'];
  readonly factors: { readonly valueAtRisk: number; readonly expectedShortfall: number };
  /** The answer whose backtest is at the study's level. */
  readonly tested: Answer;
}

export const nameOf = ({ name, method }: Scenario): string => name || METHOD_TITLES[method];

/** A name changes no figure. */
export const keyOf = (scenario: Scenario): string => JSON.stringify({ ...scenario, name: undefined });

/** Those on which every figure depends. A change of one begins a new inquiry. */
export function settingsOf(study: Study): Study {
  return without(study, [...LEVEL, ...ADDITIONS, 'scenarios', 'title', 'valueAtRiskLimit']);
}

export function placeIn(scenarios: readonly Scenario[], wanted: Scenario): number {
  return scenarios.findIndex((each) => each.name === wanted.name && keyOf(each) === keyOf(wanted));
}

/** Those of its scenario. A note on some assets that holds today too is said once, of today. */
export function warningsOf({ answer, at }: Reply, today: Answer): Warning[] {
  const isSaid = ({ level, code, assets }: Warning): boolean =>
    level === 'note' &&
    today.warnings.some((each) => !each.scenario && each.code === code && assets && each.assets?.join() === assets.join());
  const warnings = answer instanceof Refusal ? [] : answer.warnings;
  return warnings.filter((each) => scenariosOf(each).includes(at) && !isSaid(each));
}

export class Inquiry {
  private readonly data: Data;
  private readonly settings: Study;
  private readonly replies = new Map<string, Reply>();
  private first?: { readonly level: Level; readonly book: Book };
  private latest?: Pick<Findings, 'today' | 'setAside'> & { readonly additions: string };

  constructor(data: Data, study: Study) {
    this.data = data;
    this.settings = settingsOf(study);
  }

  /** `show` is given the findings each time that more are in. */
  async learn(api: Api, study: WholeStudy, show: (findings: Findings) => void): Promise<Findings> {
    const { today, setAside, book } = await this.askToday(api, study);
    const measure = await this.askLevel(api, study, today);
    const findings = (): Findings => ({ today, setAside, book, ...measure, replies: new Map(this.replies) });

    const { scenarios } = study;
    const keys = new Set(scenarios.map(keyOf));
    for (const key of this.replies.keys()) if (!keys.has(key)) this.replies.delete(key);
    const batches = [scenarios.filter(needsHistory), scenarios.filter((each) => !needsHistory(each))];
    const asking = batches.map(async (batch) => {
      for (let sent; (sent = batch.filter((each) => !this.knows(each, scenarios, today))).length > 0;) {
        show(findings());
        await this.askScenarios(api, sent);
        show(findings());
      }
    });
    // Both end before a failure is told, so that nothing is shown after it.
    await Promise.allSettled(asking);
    await Promise.all(asking);
    return findings();
  }

  /** The smallest request that gives these scenarios' figures. */
  callFor(scenarios: readonly Scenario[], level = this.first?.level): Call<'/stress/var'> {
    const { today, setAside } = this.latest ?? {};
    const request = {
      ...level,
      scenarios: scenarios.map((scenario) => ({ ...scenario, name: nameOf(scenario) })),
      shocks: setAside?.shocks ? undefined : this.settings.shocks,
      includeMatrices: scenarios.length === 1 || this.data.names.length <= MOST_ASSETS_WITH_MATRICES,
    };
    if (scenarios.some(needsHistory)) return studyCall(this.data, { ...this.settings, ...request });
    return {
      path: '/stress/var',
      request: { ...this.first?.book, benchmark: today?.inputs?.benchmark, ...request },
    };
  }

  hasAsked(scenario: Scenario): boolean {
    return this.replies.has(keyOf(scenario));
  }

  /** A message names the scenarios that it is about, so it holds only while the study has them all. */
  private knows(scenario: Scenario, all: readonly Scenario[], today: Answer): boolean {
    const reply = this.replies.get(keyOf(scenario));
    if (!reply) return false;
    const named = reply.answer instanceof Refusal ? [reply.at] : warningsOf(reply, today).flatMap(scenariosOf);
    return named.every((at) => placeIn(all, reply.sent[at]) >= 0);
  }

  /** A refusal is of one scenario, and leaves the others to be asked again. */
  private async askScenarios(api: Api, sent: readonly Scenario[]): Promise<void> {
    const { path, request, files } = this.callFor(sent);
    const answer = await attempt(api.post(path, request, files));
    const [field, culprit] = answer instanceof Refusal ? answer.place : [];
    sent.forEach((scenario, at) => {
      if (field !== 'scenarios' || !(culprit in sent) || at === Number(culprit))
        this.replies.set(keyOf(scenario), { sent, at, answer });
    });
  }

  private async askToday(api: Api, study: Study): Promise<Pick<Findings, 'today' | 'setAside' | 'book'>> {
    const { confidenceLevel, degreesOfFreedom, historyWindow, backtest } = study;
    const additions = JSON.stringify([historyWindow, backtest]);
    const level = this.first?.level ?? { confidenceLevel, degreesOfFreedom };
    const setAside: Findings['setAside'] = {};
    while (!this.first || this.latest?.additions !== additions) {
      const { path, request, files } = studyCall(this.data, {
        ...without({ ...this.settings, ...level, historyWindow, backtest }, Object.keys(setAside)),
        // Its matrix is today's.
        scenarios: this.first ? [] : [{ method: 'unchanged' }],
        includeMatrices: true,
        includeInputs: true,
      });
      const today = await attempt(api.post(path, request, files));
      if (today instanceof Refusal) {
        const field = OPTIONAL.find((each) => each === today.place[0] && !setAside[each]);
        if (!field) throw today;
        setAside[field] = today;
        continue;
      }
      this.latest = { today, setAside, additions };
      this.first ??= {
        level,
        book: {
          assetsNames: today.assetsNames,
          assetsCorrelationMatrix: today.scenarios[0].assetsCorrelationMatrix ?? [],
          ...without(today.inputs ?? {}, ['benchmark']),
          ...today.assumptions,
        },
      };
    }
    return { ...this.latest, book: this.first.book };
  }

  /** A book of one asset tells what another level does to any book, and the book's own profits are enough for a backtest. */
  private async askLevel(
    api: Api,
    { confidenceLevel, degreesOfFreedom, estimator, decay }: Study,
    today: Answer,
  ): Promise<Pick<Findings, 'assumptions' | 'factors' | 'tested'>> {
    const { assumptions, backtest } = today;
    const level = { confidenceLevel, degreesOfFreedom };
    if (JSON.stringify(level) === JSON.stringify(this.first?.level))
      return { assumptions, factors: { valueAtRisk: 1, expectedShortfall: 1 }, tested: today };
    const unit = {
      assetsCorrelationMatrix: [[1]],
      assetsVolatilities: [1],
      assetsWeights: [1],
      ...assumptions,
    };
    const [before, after, tested] = await Promise.all([
      api.post('/stress/var', unit),
      api.post('/stress/var', { ...unit, ...level }),
      backtest &&
        api.post('/stress/var', {
          assetsReturns: [backtest.series.profits],
          dates: backtest.series.dates,
          periodsPerYear: today.estimate?.periodsPerYear,
          assetsWeights: [1],
          backtest: { window: backtest.window },
          ...level,
          ...(estimator === 'ewma' && { estimator, decay }),
        }),
    ]);
    return {
      assumptions: after.assumptions,
      factors: {
        valueAtRisk: after.baseline.valueAtRisk / before.baseline.valueAtRisk,
        expectedShortfall: after.baseline.expectedShortfall / before.baseline.expectedShortfall,
      },
      tested: tested ?? today,
    };
  }
}
