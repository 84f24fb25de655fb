import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { amount, correlation, counted, percent } from '../../charts/format.ts';
import { CONTROLS } from '../advice.ts';
import { Answered, Card } from '../parts/card.tsx';
import { NumberField } from '../parts/fields.tsx';
import { GroupPicker } from '../parts/group-picker.tsx';
import { ItemsEditor } from '../parts/items.tsx';
import { Fault } from '../parts/notices.tsx';
import { hasAbsoluteChanges } from '../study.ts';
import { suggestedGroup } from '../suggestions.ts';
import { riskRows, type PanelProps } from './panel.ts';

const USUAL_MOVE = -0.1;
const MOST_LISTED = 15;

export function ShockPanel({ session, data, study, outcomes }: PanelProps): JSX.Element {
  const { shocks = [] } = study;
  const [opened, setOpened] = useState(0);
  const isAbsolute = hasAbsoluteChanges(data, study);
  const rows = riskRows(study.scenarios, outcomes.value).flatMap(({ name, risk: { shock } }) =>
    shock ? [{ name, ...shock }] : [],
  );
  const chosen = rows.at(opened) ?? rows.at(0);
  const moves = chosen?.assetsMoves ?? [];
  const largest = moves
    .map((_, at) => at)
    .sort((a, b) => Math.abs(moves[b]) - Math.abs(moves[a]))
    .slice(0, MOST_LISTED);
  return (
    <Card
      id="shock"
      title="If these assets fall, what does the rest do?"
      tasks={[outcomes]}
      hint={`A move of chosen assets over ${counted(study.horizonDays, 'day')}, and what the book can expect with it, today and in each scenario.`}
    >
      <ItemsEditor
        noun="shock"
        items={shocks}
        least={0}
        fresh={{ assetsGroup: suggestedGroup(data), move: USUAL_MOVE }}
        onChange={(edited) => session.edit({ shocks: edited.length > 0 ? edited : undefined })}
        editor={(shock, onEdit) => (
          <>
            <GroupPicker
              label={CONTROLS.assetsGroup}
              group={shock.assetsGroup}
              onChange={(assetsGroup) => onEdit({ ...shock, assetsGroup })}
            />
            <NumberField
              label={isAbsolute ? 'Move' : 'Move, %'}
              scale={isAbsolute ? 1 : 100}
              value={shock.move}
              onChange={(move) => onEdit({ ...shock, move })}
            />
          </>
        )}
      />
      <Fault refusal={outcomes.value?.setAside.shocks} />
      {chosen && (
        <Answered by={outcomes}>
          <div class="halves uneven">
            <div class="scroll">
              <table class="comparison">
                <thead>
                  <tr>
                    <th>Correlations of</th>
                    <th>Expected profit</th>
                    <th class="optional">Give or take</th>
                    <th>Severity, σ</th>
                  </tr>
                </thead>
                <tbody>
                  {rows.map((row, at) => (
                    <tr class={row === chosen ? 'opened' : ''} onClick={() => setOpened(at)}>
                      <th>
                        <button class="link" aria-current={row === chosen}>
                          {row.name}
                        </button>
                      </th>
                      <td class="main">{amount(row.expectedProfit)}</td>
                      <td class="optional">{amount(row.residualDeviation)}</td>
                      <td>
                        {row.standardDeviations === null ? 'impossible' : correlation(row.standardDeviations)}
                      </td>
                    </tr>
                  ))}
                </tbody>
              </table>
            </div>
            <table>
              <thead>
                <tr>
                  <th>Largest expected moves</th>
                  <th>{chosen.name}</th>
                </tr>
              </thead>
              <tbody>
                {largest.map((at) => (
                  <tr>
                    <th>{data.names[at]}</th>
                    <td>{(isAbsolute ? amount : percent)(moves[at])}</td>
                  </tr>
                ))}
              </tbody>
            </table>
          </div>
        </Answered>
      )}
    </Card>
  );
}
