/** Reverse stress: from a limit to the correlations that reach it. */
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { METHOD_TITLES } from '../../charts/captions.ts';
import { Figures } from '../../charts/figures.tsx';
import { amount, change, correlation } from '../../charts/format.ts';
import { MovesTable } from '../../charts/tables.tsx';
import { CONTROLS } from '../messages.ts';
import { attempt, Refusal, type Call } from '../api.ts';
import { Answered, Card } from '../parts/card.tsx';
import { Exports } from '../parts/exports.tsx';
import { Choice, NumberField } from '../parts/fields.tsx';
import { Verdict } from '../parts/verdict.tsx';
import { GroupPicker } from '../parts/group-picker.tsx';
import { MatrixView } from '../parts/matrix-view.tsx';
import { Fault, Warnings } from '../parts/notices.tsx';
import type { Group } from '../study.ts';
import { useTask } from '../use-task.ts';
import type { PanelProps } from './panel.ts';

/** The limit starts about this far above today's value at risk. */
const USUAL_HEADROOM = 1.2;
const METHODS = ['nearest', 'entropy'] as const;

function Unreached({ refusal }: { refusal: Refusal }): JSX.Element {
  const worst = refusal.problem.worstCaseValueAtRisk;
  return worst === undefined ? (
    <Fault refusal={refusal} />
  ) : (
    <p class="cautions">
      These correlations alone cannot break the limit. At their very worst the value at risk is{' '}
      <b>{amount(worst)}</b>.
    </p>
  );
}

export function LimitPanel({ session, data, study, book, outcomes }: PanelProps): JSX.Element {
  const [assetsGroup, setGroup] = useState<Group>('all');
  const [method, setMethod] = useState<(typeof METHODS)[number]>('nearest');
  const today = outcomes.value?.today.risk.valueAtRisk ?? 0;
  const limit = study.valueAtRiskLimit ?? Number((USUAL_HEADROOM * today).toPrecision(2));
  const call = {
    path: '/stress/reverse',
    request: { ...book, valueAtRiskLimit: limit, assetsGroup, method },
  } satisfies Call;
  const task = useTask(limit > 0 ? book : undefined, (api) => attempt(api.post(call.path, call.request)), [
    limit,
    assetsGroup,
    method,
  ]);
  const answer = task.value instanceof Refusal ? undefined : task.value;
  return (
    <Card
      id="limit"
      title="What would break the limit?"
      tasks={[task]}
      hint="The correlations nearest to today's at which the book's value at risk reaches your limit. A limit that you type also stands beside every scenario."
    >
      <div class="halves">
        <div class="stack">
          <div class="fields long">
            <NumberField
              label={CONTROLS.valueAtRiskLimit}
              min={Number.MIN_VALUE}
              value={limit}
              onChange={(valueAtRiskLimit) => session.edit({ valueAtRiskLimit })}
            />
            <Choice
              label="Nearest by"
              value={method}
              choices={METHODS.map((name) => [name, METHOD_TITLES[name]] as const)}
              onChange={setMethod}
            />
            <GroupPicker label="Assets that may move" group={assetsGroup} onChange={setGroup} />
          </div>
          <Answered by={task}>
            {task.value instanceof Refusal && <Unreached refusal={task.value} />}
            {answer && (
              <>
                <Figures
                  items={[
                    [
                      'Value at risk',
                      amount(answer.valueAtRisk),
                      `${change(answer.valueAtRisk, answer.baseline.valueAtRisk)} on today`,
                    ],
                    [
                      'Largest move',
                      correlation(answer.departure.all?.maxAbsolute ?? 0),
                      `${correlation(answer.departure.all?.meanAbsolute ?? 0)} on average`,
                    ],
                  ]}
                />
                <Warnings of={answer.warnings} />
                {answer.departure.largest.length > 0 && (
                  <MovesTable
                    names={data.names}
                    moves={answer.departure.largest}
                    head={['The pairs that move most', 'From', 'To']}
                  />
                )}
                <Verdict {...answer.diagnostics.result} />
                <Exports
                  name="limit"
                  matrix={task.state === 'done' ? answer.assetsCorrelationMatrix : undefined}
                  call={call}
                />
              </>
            )}
          </Answered>
        </div>
        <Answered by={task}>
          {answer && book && (
            <MatrixView
              label="The change that reaches the limit"
              matrix={answer.assetsCorrelationMatrix}
              from={book.assetsCorrelationMatrix}
            />
          )}
        </Answered>
      </div>
    </Card>
  );
}
