/** The currency of each row of a statement, whether its values are converted already, and to what. */
import { group, median } from 'd3-array';
import { indices } from '../../engine/linalg/vector.ts';
import { quote } from '../../messages/phrases.ts';
import type { Cell } from '../../tables/grid.ts';
import type { HoldingsColumn } from '../../tables/reading.ts';
import { currencyCode } from '../../tables/values/currencies.ts';
import { means } from '../../tables/values/headings.ts';
import { currencyShown, isMissing } from '../../tables/values/numbers.ts';
import { CURRENCY_CODES } from '../../tables/vocabulary.ts';
import { wholeCurrency } from './currencies.ts';
import type { Instrument } from './instruments.ts';
import { areProportional, readAs, type Statement } from './statement.ts';

/** What a sign may stand for, the likeliest first. */
const SIGNS: Partial<Record<string, string>> = {
  $: 'USD CAD AUD NZD HKD SGD MXN',
  '¥': 'JPY CNY',
  '￥': 'JPY CNY',
  kr: 'SEK NOK DKK',
  '€': 'EUR',
  '£': 'GBP',
  '₹': 'INR',
  rs: 'INR',
  '₩': 'KRW',
  '₪': 'ILS',
  '₺': 'TRY',
  zł: 'PLN',
  kč: 'CZK',
  ft: 'HUF',
  fr: 'CHF',
  us$: 'USD',
  c$: 'CAD',
  ca$: 'CAD',
  a$: 'AUD',
  au$: 'AUD',
  nz$: 'NZD',
  hk$: 'HKD',
  s$: 'SGD',
  nt$: 'TWD',
  mx$: 'MXN',
  r$: 'BRL',
  'cn¥': 'CNY',
  'jp¥': 'JPY',
};

/** A value is its quantity times the price beside it within the first, and times the market's within the second. */
const GAP = { ownPrice: 0.02, marketPrice: 0.3 };

export interface Denomination {
  /** Of each row: what its prices are in, and so what it is exposed to. */
  readonly currencies: (string | undefined)[];
  readonly areConverted: boolean;
  readonly base?: string;
  /** The file's own, in its base. */
  readonly rates: Map<string, number>;
}

interface Context {
  readonly instruments: readonly Instrument[];
  /** The market's, for each row. */
  readonly lastPrices: readonly number[];
  readonly baseCurrency?: string;
}

function distinct<Item>(items: readonly (Item | undefined)[]): Item[] {
  return [...new Set(items)].filter((item) => item !== undefined);
}

function meaningsOf(cell: Cell): string[] {
  const shown = currencyShown(cell);
  if (shown === undefined) return [];
  return SIGNS[shown.toLowerCase().replace('.', '')]?.split(' ') ?? distinct([currencyCode(shown)]);
}

/** "$" is the first of the `likely` currencies that it can be. */
function currencyIn(cell: Cell, ...likely: (string | undefined)[]): string | undefined {
  const codes = meaningsOf(cell);
  return likely.find((code) => code && codes.includes(code)) ?? codes.at(0);
}

/** A heading may also have "ft", "kr" or "all" as a word. */
function currencyOfHeading(heading: string, base?: string): string | undefined {
  if (/\bpence\b|\(p\)/i.test(heading)) return 'GBX';
  return /^(ft|fr|rs)/i.test(currencyShown(heading) ?? '') ? undefined : currencyIn(heading, base);
}

function codesIn(statement: Statement, column: HoldingsColumn, base?: string): (string | undefined)[] {
  return column.cells.map((cell, row) => {
    const code = isMissing(cell) ? undefined : (currencyCode(cell) ?? currencyIn(cell, base));
    if (code || isMissing(cell)) return code;
    throw statement.refusal(row, column, `${quote(cell)} is no currency. Write its code, such as EUR.`, [
      readAs('ignore', column),
    ]);
  });
}

/** For each currency, what its rows' values are as a multiple of quantity times price. */
function ratiosOf(
  statement: Statement,
  size: HoldingsColumn,
  own: readonly (string | undefined)[],
  prices: readonly number[],
): Map<string, number> {
  const [quantities, multipliers] = [
    statement.column('quantity', 'faceValue'),
    statement.column('multiplier'),
  ].map((column) => column?.numbers ?? []);
  const ratio = (row: number): number =>
    Math.abs((size.numbers?.[row] ?? NaN) / (quantities[row] * prices[row] * (multipliers[row] || 1)));
  const rows = indices(own.length).filter((row) => own[row] && ratio(row) > 0 && ratio(row) < Infinity);
  return new Map(
    [...group(rows, (row) => own[row] ?? '')].map(([code, each]) => [code, median(each, ratio) ?? NaN]),
  );
}

/** From 1, but for a factor of 100: that is pence, a bond or an option, and no rate. */
function gapOf(ratio: number): number {
  return Math.min(...[1, 100, 0.01].map((factor) => Math.abs(Math.log(ratio * factor))));
}

function ratesIn(
  column: HoldingsColumn | undefined,
  own: readonly (string | undefined)[],
): Map<string, number> {
  const rates = new Map<string, number>();
  column?.numbers?.forEach((rate, row) => {
    const code = own[row] && wholeCurrency(own[row]);
    // The rate beside pence is that of a pound or of a penny; no base is worth twenty pounds.
    if (code && rate > 0 && !rates.has(code))
      rates.set(code, code !== own[row] && rate < 0.05 && code === 'GBP' ? 100 * rate : rate);
  });
  return rates;
}

export function denominationOf(statement: Statement, size: HoldingsColumn, context: Context): Denomination {
  const { instruments, lastPrices, baseCurrency } = context;
  const { read, names } = statement.table;
  const price = statement.column('price');
  const columns = read
    .filter(({ role }) => role === 'currency')
    .map((column) => ({ column, codes: codesIn(statement, column, baseCurrency) }));
  const isOfAccount = ({ column }: (typeof columns)[number]): boolean =>
    means(column.heading, 'inBase') && !column.isStated;
  const listed =
    columns.find(({ codes }) => distinct(codes).length > 1) ??
    columns.find(({ column }) => means(column.heading, 'local')) ??
    columns.find((each) => !isOfAccount(each));
  const constant = columns.find((each) => each !== listed && distinct(each.codes).length === 1);
  const signed = [size, price, ...read].find(
    (column) => column?.numbers && distinct(column.cells.map(currencyShown)).length > 1,
  );
  const isCounted = size.role === 'quantity' || size.role === 'faceValue';
  const priced = price && currencyOfHeading(price.heading, baseCurrency);
  const stated = names.map((own, row) => {
    const ofCash = instruments[row].isCash
      ? own.join(' ').split(/\W+/).map(cashCurrency).find(Boolean)
      : undefined;
    const code = listed?.codes[row];
    return (
      ofCash ||
      (signed === size ? currencyIn(size.cells[row], code, baseCurrency) : undefined) ||
      code ||
      currencyIn((signed ?? (isCounted ? price : undefined))?.cells[row] ?? '', baseCurrency) ||
      (isCounted ? priced : undefined)
    );
  });

  // One sign on every value tells their currency, unless it could be each row's own, as "$" is in Toronto and New York.
  const sign = signed === size ? undefined : size.cells.find(currencyShown);
  const tellsAll =
    sign !== undefined &&
    !(distinct(stated).length > 1 && distinct(stated).every((code) => meaningsOf(sign).includes(code)));
  const written = isCounted
    ? undefined
    : (currencyOfHeading(size.heading, baseCurrency) ??
      (tellsAll ? currencyIn(sign, baseCurrency, ...distinct(stated)) : undefined));
  const rate = statement.column('rate');
  const rates = ratesIn(rate, stated);
  const isMixed = distinct(stated).length > 1;
  const ratios =
    isMixed && !isCounted
      ? ratiosOf(statement, size, stated, price?.numbers ?? lastPrices)
      : new Map<string, number>();
  const gaps = [...ratios.values()].map(gapOf);
  const weights = size.role === 'weight' ? undefined : statement.column('weight')?.numbers;

  let areConverted: boolean | undefined;
  if (isCounted || signed === size || means(size.heading, 'local'))
    areConverted = size.role === 'inBaseCurrency';
  else if (
    size.role === 'weight' ||
    size.role === 'inBaseCurrency' ||
    written ||
    means(size.heading, 'inBase')
  )
    areConverted = true;
  // Cash may be named for its currency in a file that has no others.
  else if (!listed && !signed) areConverted = true;
  else if (
    (constant && !isOfAccount(constant)) ||
    gaps.some((gap) => gap > (price ? GAP.ownPrice : GAP.marketPrice))
  )
    areConverted = true;
  else if (distinct(listed?.codes ?? stated).length < 2) areConverted = isMixed;
  else if (gaps.length > 1 && gaps.every((gap) => gap <= GAP.ownPrice)) areConverted = false;
  else if (weights && areProportional(weights, size.numbers ?? [])) areConverted = true;
  else if (rate && (rate.isStated || means(rate.heading, 'rateToBase'))) areConverted = false;
  else if (listed && !listed.column.isStated) {
    areConverted =
      means(listed.column.heading, 'local') ||
      listed.codes.every((code) => code && wholeCurrency(code) === 'GBP');
    const readings = [readAs('inBaseCurrency', size), readAs('currency', listed.column)];
    statement.tell('several-currencies', {
      heading: size.heading,
      currencies: distinct(stated),
      areConverted,
      readings,
    });
  }

  const atPar = [...ratios]
    .filter(([, ratio]) => price && gapOf(ratio) <= GAP.ownPrice / 10)
    .map(([code]) => wholeCurrency(code));
  const sole =
    distinct(listed?.codes ?? []).length === 1 && isMixed ? distinct(listed?.codes ?? [])[0] : undefined;
  const base =
    (written && wholeCurrency(written)) ??
    distinct(constant?.codes ?? []).at(0) ??
    [...rates].find(([, each]) => each === 1)?.[0] ??
    (areConverted ? (sole ?? atPar.at(0)) : undefined);
  const currencies = stated.map((code = written) => {
    const isInPounds =
      code !== undefined && ((areConverted && written !== code) || (ratios.get(code) ?? 1) < 0.05);
    return isInPounds ? wholeCurrency(code) : code;
  });
  return { currencies, areConverted: areConverted ?? false, base, rates };
}

function cashCurrency(word: string): string | undefined {
  return /^euros?$/i.test(word) ? 'EUR' : CURRENCY_CODES.find((code) => code === word.toUpperCase());
}
