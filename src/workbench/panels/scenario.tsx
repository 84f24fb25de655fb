/** One row of the list, opened. */
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { percentileCaption, scenarioCaption, spanCaption } from '../../charts/captions.ts';
import { PartsTable } from '../../charts/tables.tsx';
import { attempt, Refusal, type Call } from '../api.ts';
import { Answered, Card } from '../parts/card.tsx';
import { Exports } from '../parts/exports.tsx';
import { Choice } from '../parts/fields.tsx';
import { Verdict } from '../parts/verdict.tsx';
import { MatrixView } from '../parts/matrix-view.tsx';
import { Fault, Warnings } from '../parts/notices.tsx';
import { estimateSettings, marketFields, studyCall } from '../study.ts';
import { keyOf, nameOf } from '../use-outcomes.ts';
import { useTask } from '../use-task.ts';
import type { PanelProps } from './panel.ts';
import { needsHistory, ScenarioEditor } from './scenario-editor.tsx';

const MOST_CONTRIBUTORS = 6;
const VIEWS = [
  ['change', 'Change'],
  ['result', 'Result'],
] as const;

export function TodayPanel({ data, study, book, outcomes }: PanelProps): JSX.Element {
  const today = outcomes.value?.answer;
  const call: Call = {
    path: '/correlation/matrix',
    request: { ...marketFields(data), ...estimateSettings(study) },
  };
  return (
    <Card id="scenario" title="Today">
      <div class="halves">
        <Answered by={outcomes}>
          {today && <PartsTable names={data.names} today={today.baseline} most={MOST_CONTRIBUTORS} />}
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
  const call: Call<'/stress/var'> = needsHistory(scenario)
    ? studyCall(data, {
        ...study,
        historyWindow: undefined,
        shocks: undefined,
        scenarios: [scenario],
        includeMatrices: true,
      })
    : { path: '/stress/var', request: { ...book, scenarios: [scenario] } };
  const stressed = useTask(
    book,
    async (api, { assetsCorrelationMatrix: today }) => {
      const answer = await attempt(api.post(call.path, call.request, call.files));
      const matrix = answer instanceof Refusal ? undefined : answer.scenarios[0].assetsCorrelationMatrix;
      return matrix && { matrix, today };
    },
    [keyOf(scenario)],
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
          <Fault refusal={outcome?.refusal} />
          {outcomes.value && outcome?.risk && (
            <Answered by={outcomes}>
              <Warnings of={outcome.warnings} />
              <p class="facts">
                {outcome.risk.details.observations && `From ${spanCaption(outcome.risk.details)}. `}
                {percentileCaption(outcome.risk.historyPercentile)}
              </p>
              <PartsTable
                names={data.names}
                today={outcomes.value.today.risk}
                stressed={outcome.risk}
                most={MOST_CONTRIBUTORS}
              />
              <Verdict {...outcome.risk.diagnostics.result} />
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
