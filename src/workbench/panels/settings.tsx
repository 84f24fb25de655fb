/** How today is estimated, and how risk is measured. */
import type { JSX } from 'preact';
import { ESTIMATOR_TITLES, spanCaption } from '../../charts/captions.ts';
import { counted } from '../../charts/format.ts';
import { CONTROLS } from '../messages.ts';
import { historyOf } from '../data.ts';
import { Card } from '../parts/card.tsx';
import { Choice, choicesOf, NumberField, TextField, Tick } from '../parts/fields.tsx';
import { atFrequency, needsValue, periodsPerYearOf } from '../study.ts';
import type { PanelProps } from './panel.ts';

const YEARS = [1, 2, 3, 5, 10];
const FEWEST_RETURNS = 2;
const [WHOLE, DATED] = [0, -1];
const CHANGES = { '': 'As detected', simple: 'Relative', log: 'Logarithmic', absolute: 'Absolute' };
const FREQUENCIES = { '': 'As in the files', weekly: 'Weekly', monthly: 'Monthly' };
const PERIODS = new Map([
  [0, 'As detected'],
  [252, 'Daily'],
  [365, 'Daily, with weekends'],
  [52, 'Weekly'],
  [12, 'Monthly'],
  [4, 'Quarterly'],
  [1, 'Yearly'],
]);

export function PeriodFields({
  from,
  to,
  onChange,
}: {
  from?: string;
  to?: string;
  onChange: (period: { from?: string; to?: string }) => void;
}): JSX.Element {
  return (
    <>
      <TextField
        label={CONTROLS.from}
        placeholder="YYYY-MM"
        value={from}
        onChange={(date) => onChange({ from: date })}
      />
      <TextField
        label={CONTROLS.to}
        placeholder="YYYY-MM"
        value={to}
        onChange={(date) => onChange({ to: date })}
      />
    </>
  );
}

function SampleFields({ session, data, study, outcomes }: PanelProps): JSX.Element {
  const { edit } = session;
  const { sample, estimator = 'sample' } = study;
  const periodsPerYear = periodsPerYearOf(data, study) ?? 0;
  const years = (historyOf(data)?.[0].length ?? 0) / (data.periodsPerYear ?? periodsPerYear);
  const used = outcomes.value?.estimate;
  const isDated =
    sample !== undefined && (sample.last === undefined || (sample.from ?? sample.to) !== undefined);
  const choices = new Map<number, string>(
    [
      ...(sample?.last ? [[sample.last, `The last ${counted(sample.last, 'return')}`] as const] : []),
      ...YEARS.filter((count) => count < years)
        .map(
          (count) =>
            [
              Math.round(count * periodsPerYear),
              `The last ${count > 1 ? `${count} years` : 'year'}`,
            ] as const,
        )
        .filter(([last]) => last >= FEWEST_RETURNS),
    ].sort(([a], [b]) => a - b),
  );
  choices.set(WHOLE, 'The whole history');
  if (data.market.dates) choices.set(DATED, 'Between dates…');
  const samples = new Map([
    [WHOLE, undefined],
    [DATED, { from: used?.from?.slice(0, '2008-09-15'.length) }],
  ]);
  return (
    <>
      <div class="fields">
        <Choice
          label={CONTROLS.sample}
          value={isDated ? DATED : (sample?.last ?? WHOLE)}
          choices={choices}
          onChange={(last) => edit({ sample: samples.has(last) ? samples.get(last) : { last } })}
        />
        {data.market.dates && (
          <Choice
            label="Frequency"
            value={study.frequency ?? ''}
            choices={choicesOf(FREQUENCIES)}
            onChange={(frequency) =>
              session.replace('the frequency', {
                chosen: atFrequency(session.chosen, frequency || undefined, data),
              })
            }
          />
        )}
        {isDated && (
          <PeriodFields {...sample} onChange={(period) => edit({ sample: { ...sample, ...period } })} />
        )}
        <Choice
          label={CONTROLS.estimator}
          value={estimator}
          choices={choicesOf(ESTIMATOR_TITLES)}
          onChange={(name) => edit({ estimator: name, decay: undefined })}
        />
        {estimator === 'ewma' && (
          <NumberField
            label="Decay"
            min={0.01}
            max={0.9999}
            value={study.decay}
            onChange={(decay) => edit({ decay })}
          />
        )}
      </div>
      {used && <p class="hint sample">{spanCaption(used)}</p>}
    </>
  );
}

function RareFields({ session: { edit }, data, study }: PanelProps): JSX.Element {
  const { market } = data;
  return (
    <div class="fields">
      {historyOf(data) && !study.frequency && (
        <Choice
          label={CONTROLS.periodsPerYear}
          value={study.periodsPerYear ?? 0}
          choices={PERIODS}
          onChange={(periodsPerYear) => edit({ periodsPerYear: periodsPerYear || undefined })}
        />
      )}
      {market.assetsPrices && (
        <Choice
          label={CONTROLS.changes}
          value={typeof study.changes === 'object' ? 'By asset' : (study.changes ?? '')}
          choices={choicesOf(CHANGES)}
          onChange={(changes) => changes !== 'By asset' && edit({ changes: changes || undefined })}
        />
      )}
      {market.assetsPrices && (
        <Tick
          label="Treat repeated prices as gaps"
          value={study.repeatedPrices === 'drop'}
          onChange={(isOn) => edit({ repeatedPrices: isOn ? 'drop' : undefined })}
        />
      )}
      {market.assetsReturns && (
        <Tick
          label={CONTROLS.returnsInPercent}
          value={study.returnsInPercent ?? market.returnsInPercent ?? false}
          onChange={(returnsInPercent) => edit({ returnsInPercent })}
        />
      )}
      {historyOf(data) && (
        <Tick
          label="Use shared dates only"
          value={study.missing === 'complete'}
          onChange={(isOn) => edit({ missing: isOn ? 'complete' : undefined })}
        />
      )}
      <NumberField
        label="Student's t, degrees of freedom"
        min={2.01}
        value={study.degreesOfFreedom}
        onChange={(degreesOfFreedom) => edit({ degreesOfFreedom })}
        onClear={() => edit({ degreesOfFreedom: undefined })}
      />
      <Tick
        label="Repair an invalid matrix"
        value={study.repair ?? false}
        onChange={(repair) => edit({ repair })}
      />
    </div>
  );
}

export function SettingsPanel(props: PanelProps): JSX.Element {
  const {
    session: { edit },
    data,
    study,
    outcomes,
  } = props;
  // What the study leaves out, the service has settled.
  const { confidenceLevel, horizonDays, portfolioValue } = { ...outcomes.value?.assumptions, ...study };
  return (
    <Card id="settings" title="Today's risk">
      {historyOf(data) && <SampleFields {...props} />}
      <div class="fields">
        {data.market.assetsCovarianceMatrix && (
          <Choice
            label={CONTROLS.covariancePeriodsPerYear}
            value={study.covariancePeriodsPerYear ?? 0}
            choices={new Map([...PERIODS, [0, 'Not stated']])}
            onChange={(periods) => edit({ covariancePeriodsPerYear: periods || undefined })}
          />
        )}
        <NumberField
          label="Confidence, %"
          scale={100}
          min={50.1}
          max={99.9999}
          value={confidenceLevel}
          onChange={(level) => edit({ confidenceLevel: level })}
        />
        <NumberField
          label="Horizon, days"
          min={0.001}
          max={1e6}
          value={horizonDays}
          onChange={(days) => edit({ horizonDays: days })}
        />
        {needsValue(data) && (
          <NumberField
            label={CONTROLS.portfolioValue}
            min={0.01}
            value={portfolioValue}
            onChange={(value) => edit({ portfolioValue: value })}
          />
        )}
        <NumberField
          label="Limit, if any"
          min={Number.MIN_VALUE}
          value={study.valueAtRiskLimit}
          onChange={(valueAtRiskLimit) => edit({ valueAtRiskLimit })}
          onClear={() => edit({ valueAtRiskLimit: undefined })}
        />
      </div>
      <details>
        <summary>More settings</summary>
        <RareFields {...props} />
      </details>
    </Card>
  );
}
