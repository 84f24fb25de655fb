/** The centre of the page: every scenario beside today, and one of them opened. */
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { isEased, measureCaption } from '../../charts/captions.ts';
import { Figures } from '../../charts/figures.tsx';
import { amount, change, difference } from '../../charts/format.ts';
import { RiskBar } from '../../charts/risk-bar.tsx';
import { Refusal } from '../api.ts';
import { Answered, Card } from '../parts/card.tsx';
import { Choice } from '../parts/fields.tsx';
import { USUAL_TARGET } from '../parts/targets.tsx';
import type { Scenario } from '../study.ts';
import { targeting } from '../suggestions.ts';
import { isOutcome, type Outcomes, type Risks } from '../use-outcomes.ts';
import { namedRisks, nameOf, type PanelProps } from './panel.ts';
import { ScenarioPanel, TodayPanel } from './scenario.tsx';

const MOST_DESK_COLUMNS = 3;
const TODAY = -1;

interface TableProps {
  readonly scenarios: readonly Scenario[];
  readonly outcomes?: Outcomes;
  /** 0 is the whole book, and 1 the first desk. */
  readonly shown: number;
  readonly desks: readonly string[];
  readonly opened: number;
  readonly onOpen: (at: number) => void;
}

function Headline({ scenarios, outcomes, shown }: TableProps): JSX.Element | null {
  if (!outcomes) return null;
  const today = outcomes.risks[shown].valueAtRisk;
  const [worst] = namedRisks(scenarios, outcomes, shown).sort((a, b) => b.value - a.value);
  const items: [string, string, string][] = [
    ['Value at risk today', amount(today), measureCaption(outcomes.today.assumptions)],
  ];
  if (worst)
    items.push(
      ['In the worst scenario', amount(worst.value), worst.name],
      ['Against today', change(worst.value, today), difference(worst.value - today)],
    );
  return <Figures items={items} />;
}

function ComparisonTable({ scenarios, outcomes, shown, desks, opened, onOpen }: TableProps): JSX.Element {
  const today = outcomes?.risks[shown].valueAtRisk ?? 0;
  const most = Math.max(today, ...namedRisks(scenarios, outcomes, shown).map(({ value }) => value));
  const columns = shown === 0 && desks.length <= MOST_DESK_COLUMNS ? desks : [];
  const row = (at: number, name: string, risks?: Risks, tag?: string): JSX.Element => (
    <tr class={at === opened ? 'opened' : ''} onClick={() => onOpen(at)}>
      <th>
        <button class="link" aria-current={at === opened}>
          {name}
        </button>{' '}
        {tag && <span class={`tag ${tag}`}>{tag}</span>}
      </th>
      <td class="bars">{risks && <RiskBar value={risks[shown].valueAtRisk} {...{ today, most }} />}</td>
      <td class="main">{risks && amount(risks[shown].valueAtRisk)}</td>
      <td class="change">{risks && at !== TODAY && change(risks[shown].valueAtRisk, today)}</td>
      {columns.map((_, desk) => (
        <td class="optional desk">{risks && amount(risks[desk + 1].valueAtRisk)}</td>
      ))}
    </tr>
  );
  return (
    <table class="comparison">
      <thead>
        <tr>
          <th>Scenario</th>
          <td class="bars" />
          <th>Value at risk</th>
          <th>Change</th>
          {columns.map((name) => (
            <th class="optional">{name}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {row(TODAY, 'Today', outcomes?.risks)}
        {scenarios.map((scenario, at) => {
          const outcome = outcomes?.scenarios[at];
          if (!isOutcome(outcome))
            return row(at, nameOf(scenario), undefined, outcome instanceof Refusal ? 'refused' : undefined);
          return row(
            at,
            nameOf(scenario),
            outcome.risks,
            isEased(outcome.warnings) ? 'eased' : outcome.warnings.length > 0 ? 'note' : undefined,
          );
        })}
      </tbody>
    </table>
  );
}

export function ScenariosPanel(props: PanelProps): JSX.Element {
  const { session, data, study, outcomes } = props;
  const { scenarios } = study;
  const [shown, setShown] = useState(0);
  const [wanted, setOpened] = useState(0);
  const opened = Math.min(wanted, scenarios.length - 1);
  const desks = data.portfolios?.map(({ name }) => name) ?? [];
  const table = { scenarios, outcomes: outcomes.value, shown, desks, opened, onOpen: setOpened };

  const add = (): void => {
    session.edit({ scenarios: [...scenarios, targeting(`Scenario ${scenarios.length + 1}`, USUAL_TARGET)] });
    setOpened(scenarios.length);
  };
  const remove = (): void =>
    session.replace('removal', { chosen: { ...session.chosen, scenarios: scenarios.toSpliced(opened, 1) } });
  const { scenarios: own, ...settings } = session.chosen;
  const books = ['The whole book', ...desks].entries();
  return (
    <>
      <Card
        id="scenarios"
        title="Scenarios"
        tasks={[outcomes]}
        controls={
          desks.length > 0 && (
            <Choice isBare label="Book or desk" value={shown} choices={books} onChange={setShown} />
          )
        }
      >
        <Answered by={outcomes}>
          <Headline {...table} />
          <div class="scroll">
            <ComparisonTable {...table} />
          </div>
        </Answered>
        <div class="row">
          <button onClick={add}>Add a scenario</button>
          <span class="hint grow">
            Choose a row to edit it. Volatilities stay as today unless you stress them too.
          </span>
          {own && (
            <button class="link" onClick={() => session.replace('reset', { chosen: settings })}>
              Back to the suggestions
            </button>
          )}
        </div>
      </Card>
      {opened === TODAY ? (
        <TodayPanel {...props} />
      ) : (
        <ScenarioPanel key={opened} {...props} at={opened} onRemove={remove} />
      )}
    </>
  );
}
