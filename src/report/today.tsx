/** Today's correlations and positions, the risk through time, and the shock. */
import type { JSX } from 'preact';
import { changesVolatilities, percentileCaption, shockCaption } from '../charts/captions.ts';
import { amount, counted, exact, percent } from '../charts/format.ts';
import { HistoryChart } from '../charts/history-chart.tsx';
import { PartsTable, ShockTable } from '../charts/tables.tsx';
import type { Study } from './findings.ts';
import { Picture, Validity } from './scenario.tsx';
import { PAGE_PX } from './style.ts';

const MOST_POSITIONS = 12;
const HISTORY_PX = 270;

function Positions({ request, answer, exhibits: { names, portfolio } }: Study): JSX.Element {
  return (
    <PartsTable
      {...{ names, today: answer.baseline, most: MOST_POSITIONS }}
      columns={[
        ['Position', (at) => amount(portfolio.weights[at] * answer.assumptions.portfolioValue)],
        [
          'Volatility',
          (at) => (request.changes === 'absolute' ? amount : percent)(portfolio.volatilities[at]),
        ],
      ]}
    />
  );
}

function ThroughTime({
  request,
  answer: { history, baseline, scenarios },
  comparison,
}: Study): JSX.Element | null {
  if (!history) return null;
  const showsThen = request.scenarios.some(changesVolatilities);
  const levels = scenarios.map((scenario, at) => ({
    name: comparison.scenarios[at].name,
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

function Shock({ request, answer, exhibits, comparison }: Study): JSX.Element | null {
  if (!request.shocks) return null;
  return (
    <article>
      <h2>A shock</h2>
      <p>
        Over {counted(answer.assumptions.horizonDays, 'day')}:{' '}
        {shockCaption(request.shocks, exhibits.names, request.changes === 'absolute')}. The other assets move
        as each scenario's correlations lead one to expect. A loss is negative.
      </p>
      <ShockTable {...comparison} />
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
