/** From the answers of several calls to the figures and messages that one call with the whole study would give. */
import { isEased } from '../charts/captions.ts';
import type { Case, Comparison } from '../charts/comparison.ts';
import { Refusal, type Schemas, type Warning } from './api.ts';
import { keyOf, nameOf, placeIn, warningsOf, type Answer, type Findings } from './inquiry.ts';
import { distinctWarnings, isCaution, isOfBacktest, refusalInStudy, warningInStudy } from './messages.ts';
import type { Scenario, WholeStudy } from './study.ts';

type Result = Schemas['ScenarioResult'];

export interface Outcome extends Case {
  readonly risk?: Result;
  readonly warnings: Warning[];
  readonly refusal?: Refusal;
}

export interface Outcomes
  extends
    Omit<Comparison, 'assumptions' | 'backtest' | 'book'>,
    Pick<Answer, 'assumptions' | 'backtest' | 'book' | 'history' | 'estimate' | 'diagnostics'>,
    Pick<Findings, 'setAside'> {
  readonly today: Case & { readonly risk: Answer['baseline'] };
  readonly scenarios: readonly Outcome[];
  /** Of today, and of every scenario. */
  readonly warnings: Warning[];
}

/** A window's figure and that of its matrix are computed in two ways, which agree to within this share. */
const SAME_FIGURE = 1e-9;

/** The fields whose numbers are a value at risk or a part of one. */
const PARTS = new Set([
  'valueAtRisk',
  'valueAtRiskThen',
  'valueAtRiskChange',
  'valueAtRiskContributions',
  'contribution',
  'correlations',
  'volatilities',
  'hedges',
  'other',
]);
const HOLDERS = new Set(['inFull', 'attribution', 'blocks']);

function atLevel<Figures extends object>(figures: Figures, factors: Findings['factors']): Figures {
  const times = (value: number): number => value * factors.valueAtRisk;
  const scaled = (field: string, value: unknown): unknown => {
    const each = <Item>(change: (item: Item) => Item): unknown =>
      Array.isArray(value) ? value.map(change) : change(value as Item);
    if (field === 'expectedShortfall') return (value as number) * factors.expectedShortfall;
    if (field === 'groupContributions')
      return Object.fromEntries(
        Object.entries(value as Record<string, number>).map(([name, part]) => [name, times(part)]),
      );
    if (HOLDERS.has(field)) return each((part: object) => atLevel(part, factors));
    return PARTS.has(field) ? each(times) : value;
  };
  return Object.fromEntries(
    Object.entries(figures).map(([field, value]) => [field, scaled(field, value)]),
  ) as Figures;
}

/** While a scenario is edited, the figures of the one that stood in its row, in `earlier`, stay there. */
export function outcomesOf(
  findings: Findings,
  study: WholeStudy,
  names: string[],
  earlier = study.scenarios,
): Outcomes {
  const { today, replies, factors, assumptions, tested, setAside } = findings;
  const { valueAtRiskLimit: limit } = study;
  const ofWhole = <Risk extends Answer['baseline']>(risk: Risk): Risk => {
    const scaled = atLevel(risk, factors);
    return limit ? { ...scaled, limitUsed: scaled.valueAtRisk / limit } : scaled;
  };
  const percentileOf = ({ attribution }: Result): number | undefined => {
    const level = (today.baseline.valueAtRisk + attribution.correlations) * (1 + SAME_FIGURE);
    const windows = today.history?.valueAtRisk;
    return windows && windows.filter((each) => each <= level).length / windows.length;
  };
  const outcomeOf = (asked: Scenario, row: number): Outcome => {
    const blank = { name: nameOf(asked), asked, warnings: [] };
    const reply = replies.get(keyOf(asked)) ?? replies.get(keyOf(earlier[row]));
    if (!reply) return { ...blank, tag: 'waiting' };
    const { sent, at, answer } = reply;
    const places = sent.map((scenario) => placeIn(study.scenarios, scenario));
    if (answer instanceof Refusal)
      return { ...blank, tag: 'refused', refusal: refusalInStudy(answer, places) };
    const warnings = warningsOf(reply, today).map((warning) => warningInStudy(warning, places));
    return {
      ...blank,
      risk: { ...ofWhole(answer.scenarios[at]), historyPercentile: percentileOf(answer.scenarios[at]) },
      desks: answer.portfolios?.map((desk) => atLevel(desk.scenarios[at], factors)),
      tag: isEased(warnings) ? 'eased' : warnings.some(isCaution) ? 'caution' : undefined,
      warnings,
    };
  };
  const scenarios = study.scenarios.map(outcomeOf);
  const general = [
    ...today.warnings.filter((each) => !each.scenario && !isOfBacktest(each)),
    ...tested.warnings.filter(isOfBacktest),
  ];
  return {
    names,
    assumptions,
    setAside,
    deskNames: today.portfolios?.map(({ name }) => name) ?? [],
    today: {
      name: 'Today',
      risk: ofWhole(today.baseline),
      desks: today.portfolios?.map(({ baseline }) => atLevel(baseline, factors)),
    },
    scenarios,
    book: today.book,
    estimate: today.estimate,
    periodsPerYear: today.estimate?.periodsPerYear,
    diagnostics: today.diagnostics,
    history: today.history && atLevel(today.history, factors),
    backtest: tested.backtest,
    warnings: distinctWarnings([
      ...general.map((each) => warningInStudy(each, [])),
      ...scenarios.flatMap(({ warnings }) => warnings),
    ]),
  };
}
