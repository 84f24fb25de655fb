/** How today is estimated, and how risk is measured. */
import type { JSX } from 'preact';
import { ESTIMATOR_TITLES, spanCaption } from '../../charts/captions.ts';
import { counted } from '../../charts/format.ts';
import { CONTROLS } from '../messages.ts';
import type { AnswerOf } from '../api.ts';
import { historyOf, type Data } from '../data.ts';
import { Card, Progress } from '../parts/card.tsx';
import { Choice, choicesOf, NumberField, TextField, Tick } from '../parts/fields.tsx';
import { Faults } from '../parts/notices.tsx';
import { changesFor, needsValue, type Study, type WholeStudy } from '../study.ts';
import { FREQUENCIES } from '../suggestions.ts';
import type { Task } from '../use-task.ts';

const YEARS = [1, 2, 3, 5, 10];
const FEWEST_RETURNS = 2;
const USUAL_DECAY = 0.94;
const [WHOLE, DATED] = [0, -1];
const CHANGES = { simple: 'Relative', log: 'Logarithmic', absolute: 'Absolute, on units held' };

interface SettingsProps {
  readonly data: Data;
  readonly study: WholeStudy;
  readonly estimate: Task<AnswerOf<'/correlation/matrix'>>;
  readonly edit: (settings: Study) => void;
}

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

function SampleFields({ data, study, estimate, edit }: SettingsProps): JSX.Element {
  const { sample, periodsPerYear = 252, estimator = 'sample' } = study;
  const periods = historyOf(data)?.[0].length ?? 0;
  const used = estimate.value?.estimate;
  const isDated =
    sample !== undefined && (sample.last === undefined || (sample.from ?? sample.to) !== undefined);
  const choices = new Map<number, string>(
    [
      ...(sample?.last ? [[sample.last, `The last ${counted(sample.last, 'return')}`] as const] : []),
      ...YEARS.map(
        (years) =>
          [Math.round(years * periodsPerYear), `The last ${years > 1 ? `${years} years` : 'year'}`] as const,
      ).filter(([last]) => last >= FEWEST_RETURNS && last < periods),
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
            value={study.decay ?? USUAL_DECAY}
            onChange={(decay) => edit({ decay })}
          />
        )}
      </div>
      {used && <p class="hint sample">{spanCaption(used)}</p>}
    </>
  );
}

function RareFields({ data, study, edit }: SettingsProps): JSX.Element {
  const { market } = data;
  return (
    <div class="fields">
      {study.periodsPerYear && (
        <Choice
          label={CONTROLS.periodsPerYear}
          value={study.periodsPerYear}
          choices={FREQUENCIES}
          onChange={(periodsPerYear) => edit({ periodsPerYear })}
        />
      )}
      {market.assetsPrices && (
        <Choice
          label={CONTROLS.changes}
          value={study.changes ?? market.changes ?? 'simple'}
          choices={changesFor(data).map((name) => [name, CHANGES[name]] as const)}
          onChange={(changes) => edit({ changes })}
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
      <Tick
        label="Repair an invalid matrix"
        value={study.repair ?? false}
        onChange={(repair) => edit({ repair })}
      />
    </div>
  );
}

export function SettingsPanel(props: SettingsProps): JSX.Element {
  const { data, study, estimate, edit } = props;
  const frequency = FREQUENCIES.get(study.periodsPerYear ?? 0)?.toLowerCase();
  return (
    <Card id="settings" title="Today's risk" controls={<Progress tasks={[estimate]} />}>
      {!estimate.refusal?.isFinal && <Faults tasks={[estimate]} />}
      {historyOf(data) && <SampleFields {...props} />}
      <div class="fields">
        {data.market.assetsCovarianceMatrix && (
          <Choice
            label={CONTROLS.covariancePeriodsPerYear}
            value={study.covariancePeriodsPerYear ?? 1}
            choices={FREQUENCIES}
            onChange={(covariancePeriodsPerYear) => edit({ covariancePeriodsPerYear })}
          />
        )}
        <NumberField
          label="Confidence, %"
          scale={100}
          min={50.1}
          max={99.9999}
          value={study.confidenceLevel}
          onChange={(confidenceLevel) => edit({ confidenceLevel })}
        />
        <NumberField
          label="Horizon, days"
          min={0.001}
          max={1e6}
          value={study.horizonDays}
          onChange={(horizonDays) => edit({ horizonDays })}
        />
        {needsValue(data) && (
          <NumberField
            label={CONTROLS.portfolioValue}
            min={0.01}
            value={study.portfolioValue}
            onChange={(portfolioValue) => edit({ portfolioValue })}
          />
        )}
      </div>
      <details>
        <summary>More settings{frequency && ` (taken as ${frequency})`}</summary>
        <RareFields {...props} />
      </details>
    </Card>
  );
}
