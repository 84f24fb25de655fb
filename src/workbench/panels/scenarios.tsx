/** The centre of the page: every scenario beside today, and one of them opened. */
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Comparison } from '../../charts/comparison.ts';
import { Headline } from '../../charts/headline.tsx';
import { DesksTable, ScenariosTable } from '../../charts/tables.tsx';
import { Answered, Card } from '../parts/card.tsx';
import { Choice } from '../parts/fields.tsx';
import { Warnings } from '../parts/notices.tsx';
import { USUAL_TARGET } from '../parts/targets.tsx';
import { targeting } from '../suggestions.ts';
import type { PanelProps } from './panel.ts';
import { ScenarioPanel, TodayPanel } from './scenario.tsx';

const WHOLE_BOOK = -1;

/** One desk, as if it were the book. */
function ofDesk({ names, assumptions, today, scenarios }: Comparison, desk: number): Comparison {
  return {
    names,
    assumptions,
    deskNames: [],
    today: { ...today, risk: today.desks?.[desk] ?? today.risk },
    scenarios: scenarios.map((each) => ({ ...each, risk: each.desks?.[desk] })),
  };
}

export function ScenariosPanel(props: PanelProps): JSX.Element {
  const { session, study, outcomes } = props;
  const { scenarios } = study;
  const [desk, setDesk] = useState(WHOLE_BOOK);
  // Row 0 is today.
  const [wanted, setOpened] = useState(1);
  const opened = Math.min(wanted, scenarios.length);
  const desks = outcomes.value?.deskNames ?? [];
  const shown = outcomes.value && desk in desks ? ofDesk(outcomes.value, desk) : outcomes.value;

  const add = (): void => {
    session.edit({ scenarios: [...scenarios, targeting(`Scenario ${scenarios.length + 1}`, USUAL_TARGET)] });
    setOpened(scenarios.length + 1);
  };
  const remove = (): void =>
    session.replace('removal', {
      chosen: { ...session.chosen, scenarios: scenarios.toSpliced(opened - 1, 1) },
    });
  const { scenarios: own, ...settings } = session.chosen;
  const books = new Map([[WHOLE_BOOK, 'The whole book'], ...desks.entries()]);
  return (
    <>
      <Card
        id="scenarios"
        title="Scenarios"
        tasks={[outcomes]}
        controls={
          desks.length > 0 && (
            <Choice isBare label="Book or desk" value={desk} choices={books} onChange={setDesk} />
          )
        }
      >
        {shown && (
          <Answered by={outcomes}>
            <Headline {...shown} />
            <Warnings of={outcomes.value?.warnings} />
            <div class="scroll tall">
              <ScenariosTable {...shown} opened={opened} onOpen={setOpened} />
            </div>
          </Answered>
        )}
        <div class="row">
          <button onClick={add}>Add a scenario</button>
          <span class="hint grow">Choose a row to edit it below.</span>
          {own && (
            <button class="link" onClick={() => session.replace('reset', { chosen: settings })}>
              Back to the standard scenarios
            </button>
          )}
        </div>
      </Card>
      {opened === 0 ? (
        <TodayPanel {...props} />
      ) : (
        <ScenarioPanel key={opened} {...props} at={opened - 1} onRemove={remove} />
      )}
      {shown && shown.deskNames.length > 0 && (
        <Card id="desks" title="The parts of the book">
          <Answered by={outcomes}>
            <div class="scroll">
              <DesksTable {...shown} />
            </div>
          </Answered>
        </Card>
      )}
    </>
  );
}
