/** Each asset's positions, volatility and part of the risk. A typed position goes into the study, over the file's. */
import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { amount, percent } from '../../charts/format.ts';
import { column, Table } from '../../charts/table.tsx';
import type { Data } from '../data.ts';
import { useMarket } from '../market.ts';
import { Answered, Card } from '../parts/card.tsx';
import { AssetSearch, NumberField, Tick } from '../parts/fields.tsx';
import { hasAbsoluteChanges, standIns, type Study } from '../study.ts';
import type { PanelProps } from './panel.ts';

type Position = NonNullable<Study['positions']>[number];

const MOST_ROWS = 100;
const UNITS = { weight: '%', value: '', quantity: 'units', exposure: 'exposure' };
const SIZES = Object.keys(UNITS) as (keyof typeof UNITS)[];
const NEW_SIZE = { shares: 'weight', money: 'value', units: 'exposure' } as const;

const isSameHolding = (a: Position, b: Position): boolean =>
  a.asset === b.asset && a.portfolio === b.portfolio;

/** The file's, and in place of some of them those that were typed. */
function positionsOf(data: Data, study: Study, references: readonly Position['asset'][]): Position[] {
  const { positions: typed = [] } = study;
  const assumed = standIns(data, study).assetsWeights?.map((weight, at) => ({
    asset: references[at],
    weight,
  }));
  const given: Position[] = assumed ?? data.positions ?? [];
  return [...given.filter((each) => !typed.some((other) => isSameHolding(each, other))), ...typed];
}

export function HoldingsPanel({ session, data, study, book, outcomes }: PanelProps): JSX.Element {
  const { names, references, held } = useMarket();
  const [search, setSearch] = useState('');
  const [showsAll, setShowsAll] = useState(false);
  const positions = positionsOf(data, study, references);
  const proxies = new Map(Object.entries(study.proxies ?? {}));
  const lotsOf = (at: number): Position[] =>
    positions
      .filter(({ asset }) => (proxies.get(String(asset)) ?? asset) === references[at])
      .sort((a, b) => (a.portfolio ?? '').localeCompare(b.portfolio ?? ''));
  const type = (old: Position, edited: Position): void => {
    const isKept = (each: Position): boolean =>
      !data.positions || !!study.positions?.includes(each) || isSameHolding(each, old);
    const typed = (positions.includes(old) ? positions : [...positions, old]).filter(isKept);
    session.edit({ positions: typed.map((each) => (each === old ? edited : each)) });
  };
  const sizeFields = (at: number): JSX.Element[] => {
    const lots = lotsOf(at);
    const fresh = {
      asset: references[at],
      portfolio: positions[0]?.portfolio,
      [NEW_SIZE[data.amounts ?? 'shares']]: 0,
    };
    return (lots.length > 0 ? lots : [fresh]).map((lot: Position) => {
      const size = SIZES.find((field) => lot[field] !== undefined) ?? 'value';
      const holding = proxies.has(String(lot.asset)) ? lot.asset : undefined;
      return (
        <div>
          <span class="hint">
            {[holding, lot.portfolio, UNITS[size] || lot.currency].filter(Boolean).join(', ')}{' '}
          </span>
          <NumberField
            isBare
            label={`Position in ${holding ?? names[at]}${lots.length > 1 && lot.portfolio ? ` of ${lot.portfolio}` : ''}`}
            scale={size === 'weight' ? 100 : 1}
            value={lot[size]}
            onChange={(value) => type(lot, { ...lot, [size]: value })}
          />
        </div>
      );
    });
  };
  const volatilities =
    data.typedVolatilities ?? data.market.assetsVolatilities ?? standIns(data, study).assetsVolatilities;
  const volatilityOf = (at: number): JSX.Element | string | undefined =>
    volatilities ? (
      <NumberField
        isBare
        label={`Volatility of ${names[at]}`}
        scale={100}
        min={0}
        value={volatilities[at]}
        onChange={(value) => session.editData({ ...data, typedVolatilities: volatilities.with(at, value) })}
      />
    ) : (
      book?.assetsVolatilities &&
      (hasAbsoluteChanges(data, study, names[at]) ? amount : percent)(book.assetsVolatilities[at])
    );
  // Taken once, so that a row stays while its position is typed down to nothing.
  const listed = useMemo(() => (showsAll ? names.map((_, at) => at) : held), [showsAll, !outcomes.value]);
  const matching = listed.filter((at) => names[at].toLowerCase().includes(search.toLowerCase()));
  const risk = outcomes.value?.today.risk;
  return (
    <Card
      id="holdings"
      title="Holdings"
      tasks={[outcomes]}
      controls={
        (showsAll || held.length < names.length) && (
          <Tick label="Also assets that are not held" value={showsAll} onChange={setShowsAll} />
        )
      }
    >
      <div class="row">
        {listed.length > MOST_ROWS && <AssetSearch onSearch={setSearch} />}
        <span class="hint grow">
          {matching.length > MOST_ROWS && `The first ${MOST_ROWS} of ${matching.length} are shown.`}
        </span>
        <Answered by={outcomes}>
          <p>
            Value at risk <b class="total">{risk && amount(risk.valueAtRisk)}</b>
          </p>
        </Answered>
      </div>
      <div class="scroll">
        <Table<number>
          rows={matching.slice(0, MOST_ROWS)}
          columns={[
            column('Asset', (at) => names[at]),
            ['Position', sizeFields],
            [volatilities ? 'Volatility, %' : 'Volatility', volatilityOf],
            column(
              'Part of the value at risk',
              (at) => risk && amount(risk.valueAtRiskContributions[at]),
              outcomes.isCurrent ? '' : 'outdated',
            ),
          ]}
        />
      </div>
    </Card>
  );
}
