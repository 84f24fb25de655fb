/** From the answers of several calls to the figures and messages that one call with the whole study would give. */
import { isEased } from '../charts/captions.ts';
import type { Case, Comparison } from '../charts/comparison.ts';
import { Refusal, type Schemas, type Warning } from './api.ts';
import { keyOf, nameOf, placeIn, warningsOf, type Answer, type Findings, type Unit } from './inquiry.ts';
import { distinctWarnings, isCaution, isOfBacktest, refusalInStudy, warningInStudy } from './messages.ts';
import type { Scenario, WholeStudy } from './study.ts';

type Result = Schemas['ScenarioResult'];

interface Outcome extends Case {
  readonly risk?: Result;
  readonly warnings: Warning[];
  readonly refusal?: Refusal;
}

export interface Outcomes
  extends
    Omit<Comparison, 'assumptions' | 'backtest' | 'book'>,
    Pick<Answer, 'assumptions' | 'backtest' | 'book' | 'history' | 'estimate' | 'diagnostics'>,
    Pick<Findings['today'], 'setAside'> {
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

function remeasured<Figures extends object>(figures: Figures, from: Unit, to: Unit): Figures {
  const times = (value: number): number => value * (to.baseline.valueAtRisk / from.baseline.valueAtRisk);
  const scaled = (field: string, value: unknown): unknown => {
    const each = <Item>(change: (item: Item) => Item): unknown =>
      Array.isArray(value) ? value.map(change) : change(value as Item);
    if (field === 'expectedShortfall')
      return (value as number) * (to.baseline.expectedShortfall / from.baseline.expectedShortfall);
    if (field === 'groupContributions')
      return Object.fromEntries(
        Object.entries(value as Record<string, number>).map(([name, part]) => [name, times(part)]),
      );
    if (HOLDERS.has(field)) return each((part: object) => remeasured(part, from, to));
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
  const { unit, replies, tested } = findings;
  const { answer: today, unit: first, setAside } = findings.today;
  const { valueAtRiskLimit: limit } = study;
  const ofWhole = <Risk extends Answer['baseline']>(risk: Risk, from: Unit): Risk => {
    const scaled = remeasured(risk, from, unit);
    return limit ? { ...scaled, limitUsed: scaled.valueAtRisk / limit } : scaled;
  };
  const baseline = ofWhole(today.baseline, first);
  const history = today.history && remeasured(today.history, first, unit);
  const percentileOf = ({ attribution }: Result): number | undefined => {
    const level = (baseline.valueAtRisk + attribution.correlations) * (1 + SAME_FIGURE);
    const windows = history?.valueAtRisk;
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
    const risk = ofWhole(answer.scenarios[at], reply.unit);
    return {
      ...blank,
      risk: { ...risk, historyPercentile: percentileOf(risk) },
      desks: answer.portfolios?.map((desk) => remeasured(desk.scenarios[at], reply.unit, unit)),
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
    assumptions: unit.assumptions,
    setAside,
    deskNames: today.portfolios?.map(({ name }) => name) ?? [],
    today: {
      name: 'Today',
      risk: baseline,
      desks: today.portfolios?.map((desk) => remeasured(desk.baseline, first, unit)),
    },
    scenarios,
    book: today.book,
    estimate: today.estimate,
    periodsPerYear: today.estimate?.periodsPerYear,
    diagnostics: today.diagnostics,
    history,
    backtest: tested.backtest,
    warnings: distinctWarnings([
      ...general.map((each) => warningInStudy(each, [])),
      ...scenarios.flatMap(({ warnings }) => warnings),
    ]),
  };
}
