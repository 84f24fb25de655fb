import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { amount, counted, percent } from '../../charts/format.ts';
import { Table } from '../../charts/table.tsx';
import { ShockTable } from '../../charts/tables.tsx';
import { CONTROLS } from '../messages.ts';
import { Answered, Card } from '../parts/card.tsx';
import { NumberField } from '../parts/fields.tsx';
import { GroupPicker } from '../parts/group-picker.tsx';
import { ItemsEditor } from '../parts/items.tsx';
import { Fault } from '../parts/notices.tsx';
import { hasAbsoluteChanges } from '../study.ts';
import { suggestedGroup } from '../suggestions.ts';
import type { PanelProps } from './panel.ts';

const USUAL_MOVE = -0.1;
const MOST_LISTED = 15;

export function ShockPanel({ session, data, study, outcomes }: PanelProps): JSX.Element {
  const { shocks = [] } = study;
  const [opened, setOpened] = useState(0);
  const isAbsolute = hasAbsoluteChanges(data, study);
  const { answer, scenarios = [] } = outcomes.value ?? {};
  const rows = [{ name: 'Today', risk: answer?.baseline }, ...scenarios].flatMap(({ name, risk }) =>
    risk?.shock ? [{ name, ...risk.shock }] : [],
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
      {outcomes.value && chosen && (
        <Answered by={outcomes}>
          <div class="halves uneven">
            <div class="scroll">
              <ShockTable {...outcomes.value} opened={rows.indexOf(chosen)} onOpen={setOpened} />
            </div>
            <Table
              rows={largest}
              columns={[
                ['Largest expected moves', (at) => data.names[at]],
                [chosen.name, (at) => (isAbsolute ? amount : percent)(moves[at])],
              ]}
            />
          </div>
        </Answered>
      )}
    </Card>
  );
}
