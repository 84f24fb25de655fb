/** The rows of a statement as positions, each under the name by which the market knows it. */
import { group } from 'd3-array';
import type { Position, ValuationFields } from '../../../schemas/book.ts';
import { LIMITS } from '../../../schemas/limits.ts';
import { indices } from '../../engine/linalg/vector.ts';
import { labelKey } from '../../tables/values/labels.ts';
import { isMissing } from '../../tables/values/numbers.ts';
import { wholeCurrency } from './currencies.ts';
import { denominationOf, type Denomination } from './denomination.ts';
import { instrumentsIn, Sizing, type Instrument } from './instruments.ts';
import type { Matcher } from './matching.ts';
import { readAs, type Statement } from './statement.ts';

/** Two names that start with other letters than these are two firms. */
const TELLING_LETTERS = 3;

export interface Row {
  /** The market's name for it, or else its own. */
  readonly label: string;
  /** Its place in the market. */
  readonly asset?: number;
  readonly instrument: Instrument;
}

export interface FilePositions extends Pick<Denomination, 'base' | 'rates'> {
  readonly positions: Position[];
}

/** What sets each row apart from others under its ticker, if they are several securities. */
function distinctions(statement: Statement, instruments: readonly Instrument[]): (string | undefined)[] {
  const { names } = statement;
  const marks = [
    ...statement.headed('identifier', 'exchange'),
    ...statement.table.read.filter(({ role }) => role === 'currency'),
  ];
  const name = statement.column('side') ? undefined : statement.column('name');
  const found: (string | undefined)[] = [];
  const plain = indices(names.length).filter(
    (row) => !instruments[row].isCash && instruments[row].right === undefined,
  );
  for (const rows of group(plain, (row) => labelKey(names[row][0])).values()) {
    const telling = [...marks, name].find((column) => {
      const cells = rows.map((row) => column?.cells[row] ?? '').filter((cell) => !isMissing(cell));
      const length = column === name && !marks.includes(column as never) ? TELLING_LETTERS : undefined;
      return new Set(cells.map((cell) => labelKey(String(cell)).slice(0, length))).size > 1;
    });
    if (telling) for (const row of rows) found[row] = String(telling.cells[row]) || '?';
  }
  return found;
}

export function rowsOf(statement: Statement, matcher: Matcher, names: readonly string[]): Row[] {
  const instruments = instrumentsIn(statement);
  const marks = distinctions(statement, instruments);
  const underlying = statement.headed('underlying').at(0);
  return statement.names.map((own, row) => {
    const instrument = instruments[row];
    const [ticker, ...aliases] = own;
    const labels = marks[row] === undefined ? [...own] : [`${ticker} (${marks[row]})`, ...aliases];
    if (underlying && !isMissing(underlying.cells[row]))
      labels.splice(instrument.right === undefined ? labels.length : 0, 0, String(underlying.cells[row]));
    // "KR" may be Kroger, but "Cash" is not "CASH US Equity".
    const isExact = instrument.isCash || marks[row] !== undefined;
    const asset = isExact ? matcher.exactly(labels) : matcher.find(labels);
    return {
      label: asset === undefined ? labels[0].slice(0, LIMITS.nameLength) : names[asset],
      asset,
      instrument,
    };
  });
}

/** Where a column of rates has no currencies beside it, each is a factor of its row. */
function bareRates(statement: Statement, { currencies, areConverted }: Denomination): readonly number[] {
  const column = statement.column('rate');
  const isToBase = column?.isStated || statement.headed('rateToBase').length > 0;
  if (
    !column?.numbers ||
    !isToBase ||
    currencies.some(Boolean) ||
    (areConverted && statement.column('inBaseCurrency'))
  )
    return [];
  const lacking = column.numbers.findIndex((rate) => !(rate > 0));
  if (lacking >= 0) throw statement.refusal(lacking, column, 'the exchange rate is missing. Write it in.');
  if (column.numbers.some((rate) => rate !== 1))
    statement.tell('currency-converted/column', { heading: column.heading });
  return column.numbers;
}

export function positionsOf(
  statement: Statement,
  rows: readonly Row[],
  lastPrices: ArrayLike<number> | undefined,
  { baseCurrency, exchangeRates = {} }: ValuationFields,
): FilePositions {
  const sizes = statement.sizes();
  const instruments = rows.map(({ instrument }) => instrument);
  const hasBonds = instruments.some(({ isBond }) => isBond);
  const groups = statement.labelsIn(statement.table.groups);
  const context = {
    instruments,
    baseCurrency,
    lastPrices: rows.map(({ asset = -1 }) => lastPrices?.[asset] ?? NaN),
  };
  const parts = sizes.map((size) => {
    const denomination = denominationOf(statement, size, context);
    const { currencies, areConverted, base } = denomination;
    const rates = size.role === 'weight' ? [] : bareRates(statement, denomination);
    const desks = sizes.length > 1 ? rows.map(() => size.heading) : statement.desks(size);
    const sizing = new Sizing(statement, size);
    const positions = rows.map(({ label, asset, instrument }, row): Position => {
      const mayBeEmpty = instrument.isCash || sizes.length > 1;
      const sized =
        sizing.of(row, instrument, hasBonds) ??
        (mayBeEmpty ? { [size.role === 'weight' ? 'weight' : 'value']: 0 } : undefined);
      if (!sized) throw statement.refusal(row, size, 'the value is missing. Write it in, or 0.');
      const isCash = instrument.isCash && asset === undefined;
      const [ticker, other] = statement.names[row] as (string | undefined)[];
      const option =
        instrument.right === undefined
          ? undefined
          : ticker === label
            ? `${label} ${['put', 'option', 'call'][instrument.right + 1]}`
            : ticker;
      const isConverted =
        areConverted && (sized.value ?? sized.exposure) !== undefined && currencies[row] !== base;
      return {
        asset: isCash ? undefined : label,
        name: (isCash ? label : (option ?? other))?.slice(0, LIMITS.nameLength),
        ...sized,
        ...(rates.length > 0 && rates[row] !== 1 && { multiplier: (sized.multiplier ?? 1) * rates[row] }),
        currency: currencies[row],
        inBaseCurrency: (isConverted && currencies[row] !== undefined) || undefined,
        portfolio: desks[row],
        group: groups[row],
      };
    });
    sizing.tellDoubts();
    return { ...denomination, positions };
  });
  const positions = parts.flatMap((part) => part.positions);
  const repeated = [
    ...group(positions, ({ asset, name, portfolio, delta }) =>
      JSON.stringify([asset ?? name, portfolio, delta]),
    ).values(),
  ];
  const names = repeated.flatMap(([first, second]) =>
    second && first.asset !== undefined ? [String(first.asset)] : [],
  );
  if (names.length > 0) statement.tell('rows-summed', { names: [...new Set(names)] });

  const { base, rates = new Map<string, number>() } = parts.at(0) ?? {};
  const column = statement.column('rate');
  const needed = new Set(
    positions.flatMap(({ currency, weight, inBaseCurrency }) =>
      weight === undefined && !inBaseCurrency ? [currency] : [],
    ),
  );
  const used = [...rates].filter(
    ([code, rate]) =>
      rate !== 1 &&
      !Object.hasOwn(exchangeRates, code) &&
      [...needed].some((each) => each && wholeCurrency(each) === code),
  );
  if (column && used.length > 0 && !column.isStated && statement.headed('rateToBase').length === 0)
    statement.tell('amounts-assumed/rates', {
      heading: column.heading,
      rates: used,
      readings: [readAs('rate', column)],
    });
  return { positions, base, rates: new Map(used) };
}
