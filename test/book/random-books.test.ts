/** Random books, written in random ways. Each is valued right, or else a caution or a refusal has cures that lead there. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cautionsOf } from '../support/call.ts';
import { text } from '../support/files.ts';
import { cured, LAST, NAMES, send } from './market.ts';

const CURRENCY_OF = {
  ALFA: 'USD',
  BRAVO: 'USD',
  KR: 'USD',
  RHEIN: 'EUR',
  NIPPON: 'JPY',
  THAMES: 'GBX',
  FJORD: 'NOK',
};
const RATE = { USD: 1, EUR: LAST.EURUSD, JPY: 1 / LAST.USDJPY, GBX: LAST.GBPUSD / 100, NOK: 1 / LAST.USDNOK };
const LEG = { EUR: ['EURUSD', 1], JPY: ['USDJPY', -1], GBX: ['GBPUSD', 1], NOK: ['USDNOK', -1] };

const FIELDS = [
  'ticker',
  'name',
  'sector',
  'currency',
  'quantity',
  'price',
  'value',
  'paid',
  'cost',
  'gain',
  'total',
];

/** The last three are languages that the reader lacks. */
const LANGUAGES = [
  'Symbol|Description|Sector|Currency|Quantity|Last Price|Market Value|Avg Cost|Cost Basis|Gain/Loss|Total',
  'Stock|Company|Industry|Ccy|Amount|Close|Value|Purchase Price|Book Cost|P&L|Account Total',
  'Kürzel|Bezeichnung|Branche|Währung|Stück|Kurs|Kurswert|Kaufkurs|Kaufwert|Gewinn|Summe',
  'Code|Libellé|Secteur|Devise|Quantité|Cours|Valorisation|PRU|Investi|Plus-value|Total',
  'Tunnus|Nimi|Toimiala|Valuutta|Määrä|Kurssi|Markkina-arvo|Keskihinta|Hankinta-arvo|Tuotto|Yhteensä',
  'Kod|Hisse|Sektör|Para birimi|Adet|Fiyat|Tutar|Maliyet|Toplam maliyet|Kâr|Toplam',
  '銘柄コード|銘柄名|業種|通貨|保有数量|現在値|評価額|取得単価|取得金額|評価損益|合計',
].map((words) => Object.fromEntries(words.split('|').map((word, at) => [FIELDS[at], word])));

const books = fc.record({
  tickers: fc.shuffledSubarray(Object.keys(CURRENCY_OF), { minLength: 2 }),
  lots: fc.array(
    fc.record({
      quantity: fc.integer({ min: 7, max: 9000 }),
      isShort: fc.nat(4).map((each) => each === 0),
      bought: fc.integer({ min: 50, max: 150 }),
    }),
    { minLength: 7, maxLength: 7 },
  ),
  language: fc.constantFrom(...LANGUAGES),
  sizes: fc.constantFrom(
    ['quantity'],
    ['value'],
    ['quantity', 'value'],
    ['quantity', 'price'],
    ['quantity', 'price', 'value'],
  ),
  extras: fc.subarray(['name', 'sector', 'paid', 'cost', 'gain']),
  order: fc.shuffledSubarray(FIELDS, { minLength: FIELDS.length }),
  isGlobal: fc.boolean(),
  isConverted: fc.boolean(),
  hasComma: fc.boolean(),
  hasTitle: fc.boolean(),
  hasTotal: fc.boolean(),
  /** How far the statement's prices are from the history's last. */
  drift: fc.constantFrom(1, 1, 1.01, 0.93),
});

function written({
  tickers,
  lots,
  language,
  sizes,
  extras,
  order,
  isGlobal,
  isConverted,
  hasComma,
  hasTitle,
  hasTotal,
  drift,
}) {
  const rows = tickers.map((ticker, at) => {
    const currency = isGlobal ? CURRENCY_OF[ticker] : 'USD';
    const quantity = lots[at].quantity * (lots[at].isShort ? -1 : 1);
    const [price, paid] = [drift, lots[at].bought / 100].map((factor) => LAST[ticker] * factor);
    const [value, cost] = [price, paid].map((each) => quantity * each * (isConverted ? RATE[currency] : 1));
    return {
      ticker,
      name: `${ticker.toLowerCase()} holding company`,
      sector: at % 2 ? 'North' : 'South',
      currency,
      quantity,
      price,
      value,
      paid,
      cost,
      gain: value - cost,
    };
  });
  const columns = order.filter((field) =>
    ['ticker', ...sizes, ...extras, isGlobal && 'currency'].includes(field),
  );
  const cell = (field, figure = '') =>
    typeof figure === 'string'
      ? figure
      : figure.toFixed(field === 'quantity' ? 0 : 2).replace('.', hasComma ? ',' : '.');
  const line = (row) => columns.map((field) => cell(field, row[field])).join(hasComma ? ';' : ',');
  const total = { ticker: language.total, value: rows.reduce((sum, { value }) => sum + value, 0) };
  const mayTotal = hasTotal && sizes.includes('value') && (!isGlobal || isConverted);
  const weights = Object.fromEntries(NAMES.map((name) => [name, 0]));
  for (const { ticker, currency, quantity } of rows) {
    weights[ticker] = quantity * LAST[ticker] * RATE[currency];
    if (LEG[currency]) weights[LEG[currency][0]] = LEG[currency][1] * weights[ticker];
  }
  const file = [
    ...(hasTitle ? ['Invented Bank', ''] : []),
    line(language),
    ...rows.map(line),
    ...(mayTotal ? [line(total)] : []),
  ];
  return { file, weights: Object.values(weights) };
}

/** How many cures it takes to be right, at the least; Infinity if an answer is wrong and leaves no way there. */
async function curesNeeded(file, isRight, request, depth = 0) {
  const answer = await send('/import', text(...file), request);
  if (!answer.code && isRight(answer.market.assetsWeights)) return depth;
  const said = answer.code ? [answer] : cautionsOf(answer);
  for (const cure of depth < 3 ? said.flatMap(({ cures = [] }) => cures) : []) {
    const needed = await curesNeeded(file, isRight, cured(request, cure), depth + 1);
    if (needed < Infinity) return needed;
  }
  return Infinity;
}

test('a book is valued right, or has cures that make it so', { timeout: 120_000 }, async () => {
  const samples = fc.sample(books, { seed: 22, numRuns: 150 });
  const needed = [];
  for (const book of samples) {
    const { file, weights } = written(book);
    // A value is the statement's own, and a quantity is valued at the history's price.
    const isRight = (found) =>
      [1, book.drift].some((drift) =>
        weights.every((weight, at) => Math.abs(found[at] - drift * weight) <= 0.02),
      );
    needed.push(await curesNeeded(file, isRight, { baseCurrency: 'USD' }));
    expect(needed.at(-1), file.join('\n')).toBeLessThan(Infinity);
  }
  // Asking is no way out: most books need no cure.
  expect(needed.filter((count) => count === 0).length / samples.length).toBeGreaterThan(0.6);
});
