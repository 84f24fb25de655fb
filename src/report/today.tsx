/** Today's correlations and positions, the risk through time, and the shock. */
import type { JSX } from 'preact';
import { changesVolatilities, percentileCaption, shockCaption } from '../charts/captions.ts';
import { amount, correlation, counted, exact, percent } from '../charts/format.ts';
import { HistoryChart } from '../charts/history-chart.tsx';
import type { Study } from './findings.ts';
import { highest, PAGE_PX, Table } from './parts.tsx';
import { Picture, Validity } from './scenario.tsx';
import { titleOf } from './summary.tsx';

const MOST_POSITIONS = 12;
const HISTORY_PX = 270;

function Positions({ request, answer, exhibits: { names, portfolio } }: Study): JSX.Element {
  const parts = [...answer.baseline.valueAtRiskContributions];
  const largest = highest(parts.map(Math.abs), MOST_POSITIONS)
    .filter((at) => portfolio.weights[at] !== 0)
    .sort((a, b) => parts[b] - parts[a]);
  const rows = largest.map((at) => [
    names[at],
    amount(portfolio.weights[at] * answer.assumptions.portfolioValue),
    (request.changes === 'absolute' ? amount : percent)(portfolio.volatilities[at]),
    amount(parts[at]),
  ]);
  return <Table class="small" head={['Asset', 'Position', 'Volatility', 'Part']} rows={rows} />;
}

function ThroughTime({ request, answer: { history, baseline, scenarios } }: Study): JSX.Element | null {
  if (!history) return null;
  const showsThen = request.scenarios.some(changesVolatilities);
  const levels = scenarios.map((scenario, at) => ({
    name: titleOf(scenario, at),
    value: scenario.valueAtRisk,
  }));
  return (
    <article>
      <h2>The book's risk through time</h2>
      <p>
        The blue line is the value at risk of today's book, with today's volatilities and the correlations of
        each window of {exact(request.historyWindow ?? 0)} returns.
        {showsThen && " The grey line has each window's own volatilities too."} Against today:{' '}
        {percentileCaption(baseline.historyPercentile).toLowerCase()}
      </p>
      <HistoryChart
        width={PAGE_PX}
        height={HISTORY_PX}
        today={baseline.valueAtRisk}
        scenarios={levels}
        {...{ history, showsThen }}
      />
    </article>
  );
}

function Shock({ request, answer, exhibits }: Study): JSX.Element | null {
  if (!request.shocks) return null;
  const risks = [
    { name: 'Today', shock: answer.baseline.shock },
    ...answer.scenarios.map((scenario, at) => ({ name: titleOf(scenario, at), shock: scenario.shock })),
  ];
  const rows = risks.flatMap(({ name, shock }) =>
    shock
      ? [
          [
            name,
            amount(shock.expectedProfit),
            amount(shock.residualDeviation),
            shock.standardDeviations === null ? 'impossible' : correlation(shock.standardDeviations),
          ],
        ]
      : [],
  );
  return (
    <article>
      <h2>A shock</h2>
      <p>
        Over {counted(answer.assumptions.horizonDays, 'day')}:{' '}
        {shockCaption(request.shocks, exhibits.names, request.changes === 'absolute')}. The other assets move
        as each scenario's correlations lead one to expect. A loss is negative.
      </p>
      <Table
        class="shock"
        head={['Correlations of', 'Expected profit', 'Give or take', 'Severity, σ']}
        rows={rows}
      />
    </article>
  );
}

export function Today(study: Study): JSX.Element {
  const { answer, exhibits } = study;
  return (
    <>
      <article>
        <h2>Today</h2>
        <div class="beside">
          <div>
            <h3>The largest parts of the value at risk</h3>
            <Positions {...study} />
            <Validity {...answer.diagnostics.input} />
          </div>
          <Picture caption="Today's correlations" cells={exhibits.today} exhibits={exhibits} />
        </div>
      </article>
      <ThroughTime {...study} />
      <Shock {...study} />
    </>
  );
}
