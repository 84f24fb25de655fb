/** Each asset's position, volatility and part of the risk. What is typed here changes the data, not the study. */
import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { amount, percent } from '../../charts/format.ts';
import type { Data } from '../data.ts';
import { Card } from '../parts/card.tsx';
import { AssetSearch, Choice, NumberField } from '../parts/fields.tsx';
import { hasAbsoluteChanges, holdingsFields, needsValue } from '../study.ts';
import type { PanelProps } from './panel.ts';

const MOST_ROWS = 100;

/** `desk` counts from 1; 0 is a book without desks. */
function withWeight(data: Data, desk: number, asset: number, weight: number): Data {
  const { assetsWeights = [], portfolios: desks } = holdingsFields(data);
  const portfolios = desks?.map((each, at) =>
    at + 1 === desk ? { ...each, assetsWeights: each.assetsWeights.with(asset, weight) } : each,
  );
  const total = portfolios?.reduce((sum, each) => sum + each.assetsWeights[asset], 0) ?? weight;
  return {
    ...data,
    portfolios,
    market: {
      ...data.market,
      assetsWeights: (data.market.assetsWeights ?? assetsWeights).with(asset, total),
    },
  };
}

export function HoldingsPanel({ session, data, study, book, outcomes }: PanelProps): JSX.Element {
  const { names, market, portfolios = [] } = data;
  const [shown, setShown] = useState(0);
  const [search, setSearch] = useState('');
  const held = holdingsFields(data);
  const weights = portfolios[shown - 1]?.assetsWeights ?? market.assetsWeights ?? held.assetsWeights ?? [];
  const risk = outcomes.value?.today.desks?.[shown - 1] ?? outcomes.value?.today.risk;
  const isSum = portfolios.length > 0 && shown === 0;
  const [title, scale] = needsValue(data) ? ['Weight, %', 100] : ['Position', 1];
  // What is held comes first. The order is taken once, so that a row stays put while it is edited.
  const order = useMemo(
    () => names.map((_, at) => at).sort((a, b) => Number(weights[b] !== 0) - Number(weights[a] !== 0)),
    [shown],
  );
  const matching = order.filter((at) => names[at].toLowerCase().includes(search.toLowerCase()));
  const edit = (edited: Data): void => session.editData({ ...edited, isEdited: true });
  const figure = outcomes.state === 'done' ? '' : 'outdated';
  return (
    <Card
      id="holdings"
      title="Holdings"
      tasks={[outcomes]}
      hint={isSum && 'The whole book is the sum of its desks. Choose a desk to edit its positions.'}
      controls={
        portfolios.length > 0 && (
          <Choice
            isBare
            label="Book or desk"
            value={shown}
            choices={['The whole book', ...portfolios.map(({ name }) => name)].entries()}
            onChange={setShown}
          />
        )
      }
    >
      {names.length > MOST_ROWS && (
        <div class="row">
          <AssetSearch onSearch={setSearch} />
          {matching.length > MOST_ROWS && (
            <span class="hint">
              The first {MOST_ROWS} of {matching.length} are shown.
            </span>
          )}
        </div>
      )}
      <div class="scroll">
        <table>
          <thead>
            <tr>
              <th>Asset</th>
              <th>{title}</th>
              <th>Volatility{held.assetsVolatilities && ', %'}</th>
              <th>Part of the value at risk</th>
            </tr>
          </thead>
          <tbody>
            {matching.slice(0, MOST_ROWS).map((at) => (
              <tr key={at}>
                <th>{names[at]}</th>
                <td>
                  {isSum ? (
                    amount(scale * weights[at])
                  ) : (
                    <NumberField
                      isBare
                      label={`Position in ${names[at]}`}
                      scale={scale}
                      value={weights[at]}
                      onChange={(weight) => edit(withWeight(data, shown, at, weight))}
                    />
                  )}
                </td>
                <td>
                  {held.assetsVolatilities ? (
                    <NumberField
                      isBare
                      label={`Volatility of ${names[at]}`}
                      scale={100}
                      min={0}
                      value={held.assetsVolatilities[at]}
                      onChange={(value) =>
                        edit({
                          ...data,
                          market: { ...market, assetsVolatilities: held.assetsVolatilities?.with(at, value) },
                        })
                      }
                    />
                  ) : (
                    book?.assetsVolatilities &&
                    (hasAbsoluteChanges(data, study) ? amount : percent)(book.assetsVolatilities[at])
                  )}
                </td>
                <td class={figure}>{risk && amount(risk.valueAtRiskContributions[at])}</td>
              </tr>
            ))}
          </tbody>
          <tfoot>
            <tr>
              <th>Total</th>
              <td>{amount(scale * weights.reduce((sum, weight) => sum + weight, 0))}</td>
              <td />
              <td class={figure}>{risk && amount(risk.valueAtRisk)}</td>
            </tr>
          </tfoot>
        </table>
      </div>
    </Card>
  );
}
