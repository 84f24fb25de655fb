/** The centre of the page: the four answers, every scenario beside today, and one of them opened. */
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { crisesOf, type Comparison } from '../../charts/comparison.ts';
import { amount } from '../../charts/format.ts';
import { Headline } from '../../charts/headline.tsx';
import { bookCaption, IN_FULL } from '../../charts/sentences.ts';
import { DesksTable, ScenariosTable } from '../../charts/tables.tsx';
import { doubtsAmong, isCaution } from '../messages.ts';
import { Answered, Card } from '../parts/card.tsx';
import { Choice } from '../parts/fields.tsx';
import { Warnings } from '../parts/notices.tsx';
import type { PanelProps } from './panel.ts';
import { asKind } from './scenario-editor.tsx';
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
  const { session, data, study, outcomes } = props;
  const { scenarios } = study;
  const [desk, setDesk] = useState(WHOLE_BOOK);
  // Row 0 is today.
  const [wanted, setOpened] = useState(0);
  const opened = Math.min(wanted, scenarios.length);
  const { deskNames: desks = [], warnings = [], book, assumptions } = outcomes.value ?? {};
  const above = session.previewed === undefined ? [] : doubtsAmong(warnings);
  const worth = assumptions?.portfolioValue ?? 1;
  const totals = worth === 1 ? book && bookCaption(book) : `For a book that is worth ${amount(worth)}.`;
  const shown = outcomes.value && desk in desks ? ofDesk(outcomes.value, desk) : outcomes.value;

  const add = (): void => {
    session.edit({
      scenarios: [
        ...scenarios,
        asKind('nearest', { name: `Scenario ${scenarios.length + 1}`, method: 'unchanged' }, data),
      ],
    });
    setOpened(scenarios.length + 1);
  };
  const remove = (): void =>
    session.replace('removal', {
      chosen: { ...session.chosen, scenarios: scenarios.toSpliced(opened - 1, 1) },
    });
  const reset = (): void =>
    session.replace('reset', { chosen: { ...session.chosen, scenarios: 'standard' } });
  const books = new Map([[WHOLE_BOOK, 'The whole book'], ...desks.entries()]);
  return (
    <>
      <Card
        id="answers"
        title={study.title ?? 'In short'}
        tasks={[outcomes]}
        controls={<span class="hint">{totals}</span>}
      >
        {outcomes.value && (
          <Answered by={outcomes}>
            <Warnings of={warnings.filter((each) => isCaution(each) && !above.includes(each))} />
            <Headline {...outcomes.value} />
            <Warnings of={warnings.filter((each) => !isCaution(each))} />
          </Answered>
        )}
      </Card>
      <Card
        id="scenarios"
        title="Scenarios"
        controls={
          desks.length > 0 && (
            <Choice isBare label="Book or desk" value={desk} choices={books} onChange={setDesk} />
          )
        }
      >
        {shown && (
          <Answered by={outcomes}>
            <div class="scroll tall">
              <ScenariosTable {...shown} opened={opened} onOpen={setOpened} />
            </div>
            {crisesOf(shown.scenarios).length > 0 && <p class="hint">{IN_FULL}</p>}
          </Answered>
        )}
        <div class="row">
          <button onClick={add}>Add a scenario</button>
          <span class="hint grow">Choose a row to edit it below.</span>
          {session.chosen.scenarios !== 'standard' && (session.isOpened || session.chosen.scenarios) && (
            <button class="link" onClick={reset}>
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
        <Card id="desks" title="Desks">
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
