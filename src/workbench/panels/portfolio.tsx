import { Fragment, type JSX } from 'preact';
import type { AnswerOf } from '../api.ts';
import { amount } from '../format.ts';
import type { Market } from '../market.ts';
import { Card, Fault, Faults } from '../parts/card.tsx';
import { NumberField } from '../parts/number-field.tsx';
import type { Task } from '../use-task.ts';

const COLUMNS = [
  { key: 'weights', field: 'assetsWeights', label: 'Weight' },
  { key: 'volatilities', field: 'assetsVolatilities', label: 'Volatility' },
] as const;

const MEASURE = [
  { key: 'portfolioValue', label: 'Value', scale: 1 },
  { key: 'confidenceLevel', label: 'Confidence %', scale: 100 },
  { key: 'horizonDays', label: 'Days', scale: 1 },
] as const;

interface PortfolioProps {
  readonly market: Market;
  readonly today: Task<AnswerOf<'/stress/var'>>;
  readonly onMarket: (market: Market) => void;
}

export function PortfolioPanel({ market, today, onMarket }: PortfolioProps): JSX.Element {
  const { names, measure } = market;
  const errors = today.refusal?.errors ?? [];
  const faultAt = (pointer: string): string | undefined =>
    errors.find((error) => error.pointer === pointer)?.message;
  const isBesideField =
    MEASURE.some(({ key }) => faultAt(`/${key}`)) ||
    names.some((_, at) => COLUMNS.some(({ field }) => faultAt(`/${field}/${at}`)));
  const risk = today.value?.baseline;
  const figureClass = today.state === 'done' ? 'answered' : 'answered outdated';
  return (
    <Card id="portfolio" title="Portfolio" tasks={[today]}>
      <div class="row measure">
        {MEASURE.map(({ key, label, scale }) => (
          <label class="hint">
            {label}
            <NumberField
              {...{ label, scale }}
              value={measure[key]}
              isInvalid={!!faultAt(`/${key}`)}
              onChange={(value) => onMarket({ ...market, measure: { ...measure, [key]: value } })}
            />
          </label>
        ))}
      </div>
      {MEASURE.map(({ key }) => (
        <Fault>{faultAt(`/${key}`)}</Fault>
      ))}
      {!isBesideField && <Faults tasks={[today]} />}
      <div class="scroll">
        <table>
          <thead>
            <tr>
              <th>Asset</th>
              {COLUMNS.map(({ label }) => (
                <th>{label} %</th>
              ))}
              <th>Part of VaR</th>
            </tr>
          </thead>
          <tbody>
            {names.map((name, at) => {
              const faults = COLUMNS.map(({ field }) => faultAt(`/${field}/${at}`));
              return (
                <Fragment key={name}>
                  <tr>
                    <th>{name}</th>
                    {COLUMNS.map(({ key, label }, column) => (
                      <td>
                        <NumberField
                          label={`${label} of ${name}`}
                          scale={100}
                          value={market[key][at]}
                          isInvalid={!!faults[column]}
                          onChange={(value) => onMarket({ ...market, [key]: market[key].with(at, value) })}
                        />
                      </td>
                    ))}
                    <td class={figureClass}>{risk && amount(risk.valueAtRiskContributions[at])}</td>
                  </tr>
                  {faults.some(Boolean) && (
                    <tr>
                      <td colSpan={4}>
                        <Fault>{faults.join(' ').trim()}</Fault>
                      </td>
                    </tr>
                  )}
                </Fragment>
              );
            })}
          </tbody>
          <tfoot>
            <tr>
              <th colSpan={3}>Value at risk today</th>
              <td class={figureClass}>{risk && amount(risk.valueAtRisk)}</td>
            </tr>
          </tfoot>
        </table>
      </div>
    </Card>
  );
}
