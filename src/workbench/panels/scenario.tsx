/** One row of the list, opened. */
import type { JSX } from 'preact';
// eslint-disable-next-line no-restricted-imports -- It only scrolls, and must wait until the charts have a size.
import { useEffect, useState } from 'preact/hooks';
import { percentileCaption, scenarioCaption, spanCaption } from '../../charts/captions.ts';
import { Figures } from '../../charts/figures.tsx';
import { amount, change } from '../../charts/format.ts';
import { chanceOf } from '../../charts/sentences.ts';
import { BlocksTable, PartsTable } from '../../charts/tables.tsx';
import { attempt, Refusal, type Call } from '../api.ts';
import { keyOf, nameOf } from '../inquiry.ts';
import { useMarket } from '../market.ts';
import { Answered, Card } from '../parts/card.tsx';
import { Exports } from '../parts/exports.tsx';
import { Choice } from '../parts/fields.tsx';
import { Verdict } from '../parts/verdict.tsx';
import { MatrixView } from '../parts/matrix-view.tsx';
import { Fault, Warnings } from '../parts/notices.tsx';
import { useTask } from '../use-task.ts';
import type { PanelProps } from './panel.ts';
import { ScenarioEditor } from './scenario-editor.tsx';

const MOST_CONTRIBUTORS = 6;
const VIEWS = [
  ['change', 'Change'],
  ['result', 'Result'],
] as const;

export function TodayPanel({ book, outcomes }: PanelProps): JSX.Element {
  const { today } = useMarket();
  const { value } = outcomes;
  const call = { path: '/stress/var', request: { ...book, scenarios: [] } } satisfies Call;
  return (
    <Card id="scenario" title="Today">
      <div class="halves">
        <Answered by={outcomes}>
          {value && <PartsTable names={value.names} today={value.today.risk} most={MOST_CONTRIBUTORS} />}
          {value && <Verdict {...value.diagnostics.input} />}
          <Exports name="today" matrix={book?.assetsCorrelationMatrix} call={call} />
        </Answered>
        <Answered by={outcomes}>
          {today && <MatrixView label="Today's correlations" matrix={today} />}
        </Answered>
      </div>
    </Card>
  );
}

export function ScenarioPanel({
  session,
  data,
  study,
  inquiry,
  book,
  outcomes,
  at,
  onRemove,
}: PanelProps & { at: number; onRemove: () => void }): JSX.Element {
  const { today } = useMarket();
  const scenario = study.scenarios[at];
  const outcome = outcomes.value?.scenarios[at];
  const blocks = outcome?.risk?.attribution.blocks.slice(0, MOST_CONTRIBUTORS) ?? [];
  const inFull = outcome?.risk?.inFull;
  const [view, setView] = useState<(typeof VIEWS)[number][0]>('change');

  useEffect(() => void document.querySelector('#scenario h2')?.scrollIntoView({ block: 'center' }), []);

  // In a large market the list is computed without matrices.
  const given = outcome?.risk?.assetsCorrelationMatrix;
  const call = inquiry.callFor({ ...study, scenarios: [scenario] });
  const fetched = useTask(
    outcome?.risk && !given && book && inquiry.hasAsked(scenario) ? inquiry : undefined,
    async (api) => {
      const answer = await attempt(api.post(call.path, call.request, call.files));
      return answer instanceof Refusal ? undefined : answer.scenarios[0].assetsCorrelationMatrix;
    },
    [keyOf(scenario)],
  );
  const [matrix, source] = given ? [given, outcomes] : [outcome?.risk && fetched.value, fetched];
  return (
    <Card
      id="scenario"
      title={nameOf(scenario)}
      tasks={[fetched]}
      hint={scenarioCaption(scenario, data.names)}
      controls={<button onClick={onRemove}>Remove</button>}
    >
      <div class="halves">
        <div class="stack">
          <ScenarioEditor
            {...{ data, scenario }}
            details={outcome?.risk?.details}
            onChange={(edited) => session.edit({ scenarios: study.scenarios.with(at, edited) })}
          />
          <Fault refusal={outcome?.refusal} />
          {outcomes.value && outcome?.risk && (
            <Answered by={outcomes}>
              <Figures
                items={[
                  [
                    'Value at risk',
                    amount(outcome.risk.valueAtRisk),
                    `${change(outcome.risk.valueAtRisk, outcomes.value.today.risk.valueAtRisk)} on today`,
                  ],
                  ...(inFull
                    ? [
                        ['In full', amount(inFull.valueAtRisk)] as const,
                        ['Worst loss', amount(inFull.worstLoss), inFull.to] as const,
                      ]
                    : []),
                ]}
              />
              <Warnings of={outcome.warnings} />
              <p class="facts">
                {outcome.risk.details.observations && `From ${spanCaption(outcome.risk.details)}. `}
                {`${chanceOf(outcome.risk, outcomes.value.periodsPerYear)} `}
                {percentileCaption(outcome.risk.historyPercentile)}
              </p>
              {blocks.length > 0 && <BlocksTable blocks={blocks} />}
              <PartsTable
                names={data.names}
                today={outcomes.value.today.risk}
                stressed={outcome.risk}
                most={MOST_CONTRIBUTORS}
              />
              <Verdict {...outcome.risk.diagnostics.result} />
              <Exports name="scenario" matrix={source.isCurrent ? matrix : undefined} call={call} />
            </Answered>
          )}
        </div>
        {matrix && (
          <Answered by={source}>
            <MatrixView label={nameOf(scenario)} matrix={matrix} from={view === 'change' ? today : undefined}>
              <Choice isBare label="Heatmap of" value={view} choices={VIEWS} onChange={setView} />
            </MatrixView>
          </Answered>
        )}
      </div>
    </Card>
  );
}
