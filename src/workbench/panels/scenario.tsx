/** One row of the list, opened. */
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { percentileCaption, scenarioCaption, spanCaption } from '../../charts/captions.ts';
import { amount } from '../../charts/format.ts';
import { attempt, Refusal, type Call, type Schemas } from '../api.ts';
import { Answered, Card } from '../parts/card.tsx';
import { Exports } from '../parts/exports.tsx';
import { Choice } from '../parts/fields.tsx';
import { Verdict } from '../parts/verdict.tsx';
import { MatrixView } from '../parts/matrix-view.tsx';
import { Fault, Notes } from '../parts/notices.tsx';
import { estimateSettings, fullRequest, marketFields } from '../study.ts';
import { isOutcome, unnamed } from '../use-outcomes.ts';
import { useTask } from '../use-task.ts';
import { nameOf, type PanelProps } from './panel.ts';
import { needsHistory, ScenarioEditor } from './scenario-editor.tsx';

const MOST_CONTRIBUTORS = 6;
const VIEWS = [
  ['change', 'Change'],
  ['result', 'Result'],
] as const;

function Contributors({
  names,
  risk,
  today,
}: {
  names: string[];
  risk: Schemas['Risk'];
  today?: Schemas['Risk'];
}): JSX.Element {
  const parts = risk.valueAtRiskContributions;
  const largest = names
    .map((_, at) => at)
    .filter((at) => parts[at] !== 0)
    .sort((a, b) => Math.abs(parts[b]) - Math.abs(parts[a]));
  return (
    <table>
      <thead>
        <tr>
          <th>Largest parts of the value at risk</th>
          <th>Today</th>
          {today && <th>Stressed</th>}
        </tr>
      </thead>
      <tbody>
        {largest.slice(0, MOST_CONTRIBUTORS).map((at) => (
          <tr>
            <th>{names[at]}</th>
            {today && <td>{amount(today.valueAtRiskContributions[at])}</td>}
            <td>{amount(parts[at])}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function TodayPanel({ data, study, book, outcomes }: PanelProps): JSX.Element {
  const today = outcomes.value?.today;
  const call: Call = {
    path: '/correlation/matrix',
    request: { ...marketFields(data), ...estimateSettings(study) },
  };
  return (
    <Card id="scenario" title="Today">
      <div class="halves">
        <Answered by={outcomes}>
          {today && <Contributors names={data.names} risk={today.baseline} />}
          {today && <Verdict {...today.diagnostics.input} />}
          <Exports name="today" matrix={book?.assetsCorrelationMatrix} call={call} />
        </Answered>
        {book && <MatrixView label="Today's correlations" matrix={book.assetsCorrelationMatrix} />}
      </div>
    </Card>
  );
}

export function ScenarioPanel({
  session,
  data,
  study,
  book,
  outcomes,
  at,
  onRemove,
}: PanelProps & { at: number; onRemove: () => void }): JSX.Element {
  const scenario = study.scenarios[at];
  const outcome = outcomes.value?.scenarios[at];
  const [view, setView] = useState<(typeof VIEWS)[number][0]>('change');

  // The list is computed without matrices, which for a large market would be most of the answer.
  const source = needsHistory(scenario)
    ? {
        ...fullRequest(data, estimateSettings(study)),
        ...book,
        assetsCorrelationMatrix: undefined,
        assetsVolatilities: data.market.assetsVolatilities,
      }
    : book;
  const call = { path: '/stress/var', request: { ...source, scenarios: [scenario] } } satisfies Call;
  const stressed = useTask(
    book,
    async (api, { assetsCorrelationMatrix: today }) => {
      const answer = await attempt(api.post(call.path, call.request));
      const matrix = answer instanceof Refusal ? undefined : answer.scenarios[0].assetsCorrelationMatrix;
      return matrix && { matrix, today };
    },
    [JSON.stringify(unnamed(scenario))],
  );
  return (
    <Card
      id="scenario"
      title={nameOf(scenario)}
      tasks={[stressed]}
      hint={scenarioCaption(scenario, data.names)}
      controls={<button onClick={onRemove}>Remove</button>}
    >
      <div class="halves">
        <div class="stack">
          <ScenarioEditor
            {...{ data, scenario }}
            onChange={(edited) => session.edit({ scenarios: study.scenarios.with(at, edited) })}
          />
          {outcome instanceof Refusal && <Fault refusal={outcome} />}
          {isOutcome(outcome) && (
            <Answered by={outcomes}>
              <Notes notes={outcome.warnings} />
              <p class="facts">
                {outcome.result.details.observations && `From ${spanCaption(outcome.result.details)}. `}
                {percentileCaption(outcome.result.historyPercentile)}
              </p>
              <Contributors names={data.names} risk={outcome.result} today={outcomes.value?.today.baseline} />
              <Verdict {...outcome.result.diagnostics.result} />
              <Exports
                name="scenario"
                matrix={stressed.state === 'done' ? stressed.value?.matrix : undefined}
                call={call}
              />
            </Answered>
          )}
        </div>
        {stressed.value && (
          <Answered by={stressed}>
            <MatrixView
              label={nameOf(scenario)}
              matrix={stressed.value.matrix}
              from={view === 'change' ? stressed.value.today : undefined}
            >
              <Choice isBare label="Heatmap of" value={view} choices={VIEWS} onChange={setView} />
            </MatrixView>
          </Answered>
        )}
      </div>
    </Card>
  );
}
