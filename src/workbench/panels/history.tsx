import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { BACKTEST_KEY, BacktestChart } from '../../charts/backtest-chart.tsx';
import { backtestCaption } from '../../charts/sentences.ts';
import { HistoryChart, levelsOf } from '../../charts/history-chart.tsx';
import { CONTROLS, isOfBacktest } from '../messages.ts';
import { Answered, Card } from '../parts/card.tsx';
import { NumberField, Tick } from '../parts/fields.tsx';
import { Fault, Warnings } from '../parts/notices.tsx';
import { useWidth } from '../parts/use-width.ts';
import { SHORTEST_WINDOW } from '../study.ts';
import type { PanelProps } from './panel.ts';

const HEIGHT = 340;

function Windows({ session, study, outcomes }: PanelProps): JSX.Element {
  const [area, width] = useWidth();
  const [showsThen, setShowsThen] = useState(false);
  const { today, history, scenarios = [], setAside } = outcomes.value ?? {};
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
          {today && history && width > 0 && (
            <HistoryChart
              {...{ width, showsThen }}
              height={HEIGHT}
              history={history}
              today={today.risk.valueAtRisk}
              scenarios={levelsOf(scenarios)}
            />
          )}
        </div>
      </Answered>
    </Card>
  );
}

function Backtest({ session, study, outcomes }: PanelProps): JSX.Element {
  const [area, width] = useWidth();
  const { backtest, periodsPerYear, setAside, warnings } = outcomes.value ?? {};
  return (
    <Card
      id="backtest"
      title="Is today's figure any good?"
      hint="A hypothetical backtest: what today's positions would have made in each past period, against the value at risk from the periods before it."
    >
      <div class="fields">
        <Tick
          label="Backtest, here and in the report"
          value={!!study.backtest}
          onChange={(isOn) => session.edit({ backtest: isOn ? {} : undefined })}
        />
        {study.backtest && (
          <NumberField
            label="Estimated from, periods"
            isWhole
            min={SHORTEST_WINDOW}
            value={study.backtest.window ?? backtest?.window}
            onChange={(window) => session.edit({ backtest: { window } })}
          />
        )}
      </div>
      <Fault refusal={setAside?.backtest} />
      <Answered by={outcomes}>
        {backtest && <p>{backtestCaption(backtest, periodsPerYear)}</p>}
        <Warnings of={warnings?.filter(isOfBacktest)} />
        <div ref={area}>
          {backtest && width > 0 && <BacktestChart {...{ width, backtest }} height={HEIGHT} />}
        </div>
        {backtest && <p class="hint">{BACKTEST_KEY}</p>}
      </Answered>
    </Card>
  );
}

export function HistoryPanel(props: PanelProps): JSX.Element {
  return (
    <>
      <Backtest {...props} />
      <Windows {...props} />
    </>
  );
}
