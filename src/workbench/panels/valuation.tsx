/** The book's totals, to tick off against the statement, and the proxies and rates that they rest on. */
import type { JSX } from 'preact';
import { Figures } from '../../charts/figures.tsx';
import { amount, whole } from '../../charts/format.ts';
import type { Data } from '../data.ts';
import { Choice, NumberField, TextField, Tick } from '../parts/fields.tsx';
import { without } from '../study.ts';
import type { Session } from '../use-session.ts';

const MOST_UNPRICED = 40;

interface ValuationProps {
  readonly session: Session;
  readonly data: Data;
}

function Proxies({ session: { chosen, edit }, data }: ValuationProps): JSX.Element | null {
  const proxies = new Map(Object.entries(chosen.proxies ?? {}));
  const unpriced = [
    ...new Set([...proxies.keys(), ...(data.book?.omitted ?? []).map(({ name }) => name)]),
  ].sort();
  // An option without a delta is left out too, and no series can stand in for that.
  const priceable = new Set(data.positions?.flatMap(({ asset, delta }) => (delta === null ? [] : [asset])));
  const isOption = (holding: string): boolean =>
    !priceable.has(holding) &&
    !!data.positions?.some(({ name, asset, delta }) => delta === null && (name ?? asset) === holding);
  const isOmitting = chosen.ifUnpriced === 'omit';
  const choose = (holding: string, series: string): void =>
    edit({ proxies: { ...without(chosen.proxies ?? {}, [holding]), ...(series && { [holding]: series }) } });
  return unpriced.length > 0 ? (
    <div class="fields">
      {unpriced
        .filter((holding) => !isOption(holding))
        .slice(0, MOST_UNPRICED)
        .map((holding) => (
          <Choice
            label={`Proxy for ${holding}`}
            value={proxies.get(holding) ?? ''}
            choices={[
              ['', isOmitting ? 'None: left out' : 'None'],
              ...data.names.map((name) => [name, name] as const),
            ]}
            onChange={(series) => choose(holding, series)}
          />
        ))}
      <Tick
        label="Leave out holdings that have no prices and no proxy"
        value={isOmitting}
        onChange={(isOn) => edit({ ifUnpriced: isOn ? 'omit' : undefined })}
      />
    </div>
  ) : null;
}

function Rates({ session: { chosen, edit }, data }: ValuationProps): JSX.Element | null {
  const base = chosen.baseCurrency ?? data.baseCurrency;
  const rates = { ...data.exchangeRates, ...chosen.exchangeRates };
  const currencies = [...new Set(data.positions?.flatMap(({ currency }) => currency ?? []))];
  const foreign = currencies.filter((currency) => currency !== base);
  return foreign.length > 0 && (base || foreign.length > 1) ? (
    <div class="fields">
      <TextField
        label="Base currency"
        value={base}
        onChange={(code) => edit({ baseCurrency: code?.toUpperCase() })}
      />
      {base &&
        foreign.map((currency) => (
          <NumberField
            label={`${base} for 1 ${currency}`}
            placeholder="its series"
            min={Number.MIN_VALUE}
            onClear={() => edit({ exchangeRates: without(chosen.exchangeRates ?? {}, [currency]) })}
            value={typeof rates[currency] === 'number' ? rates[currency] : undefined}
            onChange={(rate) => edit({ exchangeRates: { ...chosen.exchangeRates, [currency]: rate } })}
          />
        ))}
      <Tick
        label="Currencies are hedged"
        value={chosen.currencyRisk === false}
        onChange={(isOn) => edit({ currencyRisk: isOn ? false : undefined })}
      />
    </div>
  ) : null;
}

export function Valuation(props: ValuationProps): JSX.Element {
  const { book } = props.data;
  return (
    <>
      {book && (
        <Figures
          items={[
            ['Positions', whole(book.positions)],
            ['Net', amount(book.net), book.currency],
            ['Gross', amount(book.gross), book.currency],
            [
              'Not measured',
              whole(book.omitted.length),
              book.omitted.length > 0 ? 'not in these totals' : undefined,
            ],
          ]}
        />
      )}
      <Proxies {...props} />
      <Rates {...props} />
    </>
  );
}
