import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { HistoryChart } from '../../charts/history-chart.tsx';
import { measured } from '../../charts/comparison.ts';
import { ScenariosTable } from '../../charts/tables.tsx';
import { CONTROLS } from '../messages.ts';
import { Answered, Card } from '../parts/card.tsx';
import { NumberField, Tick } from '../parts/fields.tsx';
import { Fault } from '../parts/notices.tsx';
import { useWidth } from '../parts/use-width.ts';
import { SHORTEST_WINDOW } from '../study.ts';
import type { PanelProps } from './panel.ts';

const HEIGHT = 340;

export function HistoryPanel({ session, study, outcomes }: PanelProps): JSX.Element {
  const [area, width] = useWidth();
  const [showsThen, setShowsThen] = useState(false);
  const { answer: today, scenarios = [], setAside } = outcomes.value ?? {};
  return (
    <Card
      id="history"
      title="Has this ever happened?"
      tasks={[outcomes]}
      hint="The blue line is the value at risk of today's book, with today's volatilities and the correlations of each past window."
    >
      <div class="fields">
        <NumberField
          label={`${CONTROLS.historyWindow}, periods`}
          isWhole
          min={SHORTEST_WINDOW}
          value={study.historyWindow}
          onChange={(historyWindow) => session.edit({ historyWindow })}
        />
        <Tick
          label="Also with each window's own volatilities, in grey"
          value={showsThen}
          onChange={setShowsThen}
        />
      </div>
      <Fault refusal={setAside?.historyWindow} />
      {study.historyWindow === undefined && (
        <p>Type the length of a window to see the book's risk through time.</p>
      )}
      <Answered by={outcomes}>
        <div ref={area}>
          {today?.history && width > 0 && (
            <HistoryChart
              {...{ width, showsThen }}
              height={HEIGHT}
              history={today.history}
              today={today.baseline.valueAtRisk}
              scenarios={measured(scenarios).map(({ name, risk }) => ({ name, value: risk.valueAtRisk }))}
            />
          )}
        </div>
        <div class="scroll">{outcomes.value?.answer.history && <ScenariosTable {...outcomes.value} />}</div>
      </Answered>
    </Card>
  );
}
