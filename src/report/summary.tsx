/** The first page, which a committee can read alone. */
import type { JSX } from 'preact';
import {
  changesVolatilities,
  isEased,
  measureCaption,
  METHOD_TITLES,
  scenarioCaption,
  spanCaption,
  warningsOf,
} from '../charts/captions.ts';
import { Figures } from '../charts/figures.tsx';
import {
  amount,
  change,
  counted,
  difference,
  exact,
  exactPercent,
  percent,
  shortened,
} from '../charts/format.ts';
import { RiskBar } from '../charts/risk-bar.tsx';
import type { Answer, Study } from './findings.ts';
import { highest, Table } from './parts.tsx';

/** What fits on one page. The rest follow in the appendix. */
export const FIRST_PAGE = { scenarios: 10, desks: 6 };
const SHORT_TEXT = 70;

/** A scenario that was given no name has its method's. */
export function titleOf({ name, method }: Answer['scenarios'][number], at: number): string {
  return `${at + 1}. ${name === method ? METHOD_TITLES[method] : name}`;
}

function worstOf({ scenarios }: { scenarios: readonly { valueAtRisk: number }[] }): number | undefined {
  return highest(
    scenarios.map(({ valueAtRisk }) => valueAtRisk),
    1,
  ).at(0);
}

interface RowsProps extends Study {
  /** The places of those to list. */
  readonly shown: readonly number[];
}

export function ScenariosTable({ request, answer, exhibits, shown }: RowsProps): JSX.Element {
  const { baseline, scenarios, history } = answer;
  const today = baseline.valueAtRisk;
  const most = Math.max(today, ...scenarios.map(({ valueAtRisk }) => valueAtRisk));
  const cells = (
    { valueAtRisk, expectedShortfall, historyPercentile = NaN }: Answer['baseline'],
    isToday = false,
  ): (JSX.Element | string)[] => [
    <RiskBar value={valueAtRisk} {...{ today, most }} />,
    <b>{amount(valueAtRisk)}</b>,
    isToday ? '' : change(valueAtRisk, today),
    amount(expectedShortfall),
    ...(history ? [percent(1 - historyPercentile)] : []),
  ];
  const name = (at: number): JSX.Element => (
    <>
      <a href={`#scenario-${at + 1}`}>{titleOf(scenarios[at], at)}</a>
      <span class="hint">
        {isEased(warningsOf(answer, at)) && <em>Eased. </em>}
        {changesVolatilities(request.scenarios[at]) && <em>Volatilities too. </em>}
        {scenarios[at].details.observations
          ? `From ${spanCaption(scenarios[at].details)}.`
          : scenarioCaption(request.scenarios[at], exhibits.names)}
      </span>
    </>
  );
  return (
    <Table
      class="scenarios"
      head={[
        'Scenario',
        '',
        'Value at risk',
        'Change',
        'Expected shortfall',
        ...(history ? ['Worse in the past'] : []),
      ]}
      rows={[['Today', ...cells(baseline, true)], ...shown.map((at) => [name(at), ...cells(scenarios[at])])]}
    />
  );
}

export function DesksTable({ answer, shown }: RowsProps): JSX.Element {
  const worst = worstOf(answer);
  const rows = shown.flatMap((at) => {
    const desk = answer.portfolios?.[at];
    if (!desk) return [];
    const [today, own] = [desk.baseline.valueAtRisk, worstOf(desk)];
    const under = (scenario: number): string[] => [
      amount(desk.scenarios[scenario].valueAtRisk),
      change(desk.scenarios[scenario].valueAtRisk, today),
    ];
    const stressed =
      worst === undefined || own === undefined ? [] : [...under(worst), ...under(own), `scenario ${own + 1}`];
    return [[desk.name, amount(today), ...stressed]];
  });
  const stressed =
    worst === undefined
      ? []
      : [`In scenario ${worst + 1}`, 'Change', 'In its own worst', 'Change', 'Which is'];
  return <Table class="desks" head={['Desk', 'Today', ...stressed]} rows={rows} />;
}

function Verdict({ answer }: Pick<Study, 'answer'>): JSX.Element {
  const { baseline, scenarios, assumptions } = answer;
  const at = worstOf(answer);
  const today = ['Value at risk today', amount(baseline.valueAtRisk), measureCaption(assumptions)] as const;
  if (at === undefined)
    return <Figures items={[today, ['Expected shortfall', amount(baseline.expectedShortfall)]]} />;
  const { valueAtRisk, valueAtRiskChange } = scenarios[at];
  return (
    <Figures
      items={[
        today,
        ['In the worst scenario', amount(valueAtRisk), shortened(titleOf(scenarios[at], at), SHORT_TEXT)],
        ['Against today', change(valueAtRisk, baseline.valueAtRisk), difference(valueAtRiskChange)],
      ]}
    />
  );
}

function bookCaption({ answer, exhibits }: Study): string {
  const { weights } = exhibits.portfolio;
  const { portfolioValue } = answer.assumptions;
  const total = (size: (weight: number) => number): string =>
    amount(portfolioValue * weights.reduce((sum, weight) => sum + size(weight), 0));
  return `${counted(weights.filter(Boolean).length, 'position')}, ${total(Number)} net and ${total(Math.abs)} gross.`;
}

function Reading({ request, answer }: Study): JSX.Element {
  const { assumptions, scenarios, warnings } = answer;
  const { confidenceLevel, horizonDays } = assumptions;
  return (
    <ul class="reading">
      <li>
        <b>Value at risk</b> is the loss over {counted(horizonDays, 'trading day')} that is exceeded with a
        chance of {exactPercent(1 - confidenceLevel)}. <b>Expected shortfall</b> is the mean loss when it is.
      </li>
      {scenarios.length > 0 && (
        <li>
          A scenario changes the correlations. Volatilities stay as today unless it is marked. Red is the risk
          that it adds; higher correlations can also lower the risk, where positions hedge each other.
        </li>
      )}
      {request.historyWindow && (
        <li>
          <b>Worse in the past</b> is the share of past windows of {exact(request.historyWindow)} returns
          whose correlations would give this book more risk.
        </li>
      )}
      {isEased(warnings) && (
        <li>
          <b>Eased</b> marks targets that could not all hold. The nearest that can were used.
        </li>
      )}
      <li>
        Every correlation matrix was checked, and is valid.{' '}
        {warnings.length > 0 ? (
          <a href="#warnings">
            There {warnings.length > 1 ? 'are' : 'is'} {counted(warnings.length, 'warning')} at the end of
            this report.
          </a>
        ) : (
          'There are no warnings.'
        )}
      </li>
    </ul>
  );
}

export function Summary({ title, ...study }: Study & { title: string }): JSX.Element {
  const { answer } = study;
  const { scenarios, portfolios = [], estimate } = answer;
  const worstRisk = ({ baseline, scenarios: stressed }: (typeof portfolios)[number]): number =>
    Math.max(baseline.valueAtRisk, ...stressed.map(({ valueAtRisk }) => valueAtRisk));
  const part = (most: number, count: number): string =>
    count > most ? `: the ${most} highest of ${exact(count)}` : '';
  return (
    <section class="page summary">
      <header>
        <p class="kicker">Correlation stress test</p>
        <h1 class={title.length > SHORT_TEXT ? 'long' : undefined}>{title}</h1>
        <p class="hint">{bookCaption(study)}</p>
        {estimate && <p class="hint">Today is estimated from {spanCaption(estimate)}.</p>}
      </header>
      <Verdict answer={answer} />
      {scenarios.length > 0 && (
        <>
          <h2>Scenarios{part(FIRST_PAGE.scenarios, scenarios.length)}</h2>
          <ScenariosTable
            {...study}
            shown={highest(
              scenarios.map(({ valueAtRisk }) => valueAtRisk),
              FIRST_PAGE.scenarios,
            )}
          />
        </>
      )}
      {portfolios.length > 0 && (
        <>
          <h2>Value at risk by desk{part(FIRST_PAGE.desks, portfolios.length)}</h2>
          <DesksTable {...study} shown={highest(portfolios.map(worstRisk), FIRST_PAGE.desks)} />
        </>
      )}
      <h2>How to read this</h2>
      <Reading {...study} />
    </section>
  );
}
