import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { labelOf } from '../../charts/comparison.ts';
import { amount, percent } from '../../charts/format.ts';
import { column, Table } from '../../charts/table.tsx';
import { ShockTable } from '../../charts/tables.tsx';
import { CONTROLS } from '../messages.ts';
import { useMarket } from '../market.ts';
import { Answered, Card } from '../parts/card.tsx';
import { NumberField } from '../parts/fields.tsx';
import { GroupPicker } from '../parts/group-picker.tsx';
import { ItemsEditor } from '../parts/items.tsx';
import { Fault } from '../parts/notices.tsx';
import { hasAbsoluteChanges } from '../study.ts';
import type { PanelProps } from './panel.ts';

const USUAL_MOVE = -0.1;
const MOST_LISTED = 15;

export function ShockPanel({ session, data, study, outcomes }: PanelProps): JSX.Element {
  const { shocks = [] } = study;
  const [opened, setOpened] = useState(0);
  const { names, held, usualGroup, membersOf } = useMarket();
  const isAbsolute = (asset: number): boolean => hasAbsoluteChanges(data, study, names[asset]);
  const cases = outcomes.value ? [outcomes.value.today, ...outcomes.value.scenarios] : [];
  const rows = cases.flatMap((each) =>
    each.risk?.shock ? [{ name: labelOf(each), ...each.risk.shock }] : [],
  );
  const chosen = rows.at(opened) ?? rows.at(0);
  const moves = chosen?.assetsMoves ?? [];
  const largest = held.toSorted((a, b) => Math.abs(moves[b]) - Math.abs(moves[a])).slice(0, MOST_LISTED);
  return (
    <Card
      id="shock"
      title="If these assets fall, what does the rest do?"
      tasks={[outcomes]}
      hint={`A move of chosen assets over the horizon, and what the book can expect with it, today and in each scenario.`}
    >
      <ItemsEditor
        noun="shock"
        items={shocks}
        least={0}
        fresh={{ assetsGroup: usualGroup, move: USUAL_MOVE }}
        onChange={(edited) => session.edit({ shocks: edited.length > 0 ? edited : undefined })}
        editor={(shock, onEdit) => (
          <>
            <GroupPicker
              label={CONTROLS.assetsGroup}
              group={shock.assetsGroup}
              onChange={(assetsGroup) => onEdit({ ...shock, assetsGroup })}
            />
            <NumberField
              {...(membersOf(shock.assetsGroup).some(isAbsolute)
                ? { label: 'Move' }
                : { label: 'Move, %', scale: 100 })}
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
            <Table<number>
              rows={largest}
              columns={[
                column('Largest expected moves', (at) => names[at]),
                column(chosen.name, (at) => (isAbsolute(at) ? amount : percent)(moves[at])),
              ]}
            />
          </div>
        </Answered>
      )}
    </Card>
  );
}
