/** Reverse stress: from a limit to the correlations that reach it. */
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { METHOD_TITLES } from '../../charts/captions.ts';
import { Figures } from '../../charts/figures.tsx';
import { amount, change, correlation, pairName } from '../../charts/format.ts';
import { CONTROLS } from '../advice.ts';
import { attempt, Refusal, type Call, type Schemas } from '../api.ts';
import { useMarket } from '../market.ts';
import { Answered, Card } from '../parts/card.tsx';
import { Exports } from '../parts/exports.tsx';
import { Choice, NumberField } from '../parts/fields.tsx';
import { Verdict } from '../parts/verdict.tsx';
import { GroupPicker } from '../parts/group-picker.tsx';
import { MatrixView } from '../parts/matrix-view.tsx';
import { Fault, Notes } from '../parts/notices.tsx';
import type { Group } from '../study.ts';
import { useTask } from '../use-task.ts';
import type { PanelProps } from './panel.ts';

/** The limit starts about this far above today's value at risk. */
const USUAL_HEADROOM = 1.2;
const METHODS = ['nearest', 'entropy'] as const;

function Moves({ moves }: { moves: Schemas['PairChange'][] }): JSX.Element {
  const { names } = useMarket();
  return (
    <table class="moves">
      <thead>
        <tr>
          <th>The pairs that move most</th>
          <th>From</th>
          <th>To</th>
        </tr>
      </thead>
      <tbody>
        {moves.map(({ assets, from, to }) => (
          <tr>
            <th>{pairName(names, assets)}</th>
            <td>{correlation(from)}</td>
            <td>{correlation(to)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function Unreached({ refusal }: { refusal: Refusal }): JSX.Element {
  const worst = refusal.problem.worstCaseValueAtRisk;
  return worst === undefined ? (
    <Fault refusal={refusal} />
  ) : (
    <p class="notes">
      These correlations alone cannot break the limit. At their very worst the value at risk is{' '}
      <b>{amount(worst)}</b>.
    </p>
  );
}

export function LimitPanel({ book, outcomes, limit: typed, setLimit }: PanelProps): JSX.Element {
  const [assetsGroup, setGroup] = useState<Group>('all');
  const [method, setMethod] = useState<(typeof METHODS)[number]>('nearest');
  const today = outcomes.value?.today.baseline.valueAtRisk ?? 0;
  const limit = typed ?? Number((USUAL_HEADROOM * today).toPrecision(2));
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
      hint="The correlations nearest to today's at which the book's value at risk reaches your limit."
    >
      <div class="halves">
        <div class="stack">
          <div class="fields long">
            <NumberField
              label={CONTROLS.valueAtRiskLimit}
              min={Number.MIN_VALUE}
              value={limit}
              onChange={setLimit}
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
                <Notes notes={answer.warnings} />
                {answer.departure.largest.length > 0 && <Moves moves={answer.departure.largest} />}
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
