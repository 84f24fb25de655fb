/** The first page, which a committee can read alone. */
import type { JSX } from 'preact';
import { isEased, spanCaption } from '../charts/captions.ts';
import { highest } from '../charts/comparison.ts';
import { amount, counted, exact, exactPercent, shortened } from '../charts/format.ts';
import { Headline } from '../charts/headline.tsx';
import { DesksTable, ScenariosTable } from '../charts/tables.tsx';
import type { Study } from './findings.ts';

/** What fits on one page. The rest follow in the appendix. */
export const FIRST_PAGE = { scenarios: 8, desks: 5, cautions: 3 };
const [SHORT_TEXT, TWO_LINES] = [70, 260];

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
        Every correlation matrix was checked, and is valid. <a href="#warnings">The appendix</a> has{' '}
        {counted(warnings.length, 'warning')}.
      </li>
    </ul>
  );
}

export function Summary({ title, ...study }: Study & { title: string }): JSX.Element {
  const { answer, comparison } = study;
  const { scenarios, portfolios = [], estimate } = answer;
  const cautions = answer.warnings.filter(({ level }) => level === 'caution');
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
      <Headline {...comparison} />
      {cautions.slice(0, FIRST_PAGE.cautions).map(({ summary }) => (
        <p class="caution">{shortened(summary, TWO_LINES)}</p>
      ))}
      {scenarios.length > 0 && (
        <>
          <h2>Scenarios{part(FIRST_PAGE.scenarios, scenarios.length)}</h2>
          <ScenariosTable
            {...comparison}
            scenarios={highest(
              comparison.scenarios,
              FIRST_PAGE.scenarios,
              ({ risk }) => risk?.valueAtRisk ?? 0,
            )}
          />
        </>
      )}
      {portfolios.length > 0 && (
        <>
          <h2>Value at risk by desk{part(FIRST_PAGE.desks, portfolios.length)}</h2>
          <DesksTable {...comparison} most={FIRST_PAGE.desks} />
        </>
      )}
      <h2>How to read this</h2>
      <Reading {...study} />
    </section>
  );
}
