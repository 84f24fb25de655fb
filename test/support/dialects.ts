/** Random tables, and random ways in which people save them. */
import iconv from 'iconv-lite';
import { workbook } from './files.ts';
import { symmetric, times } from './markets.ts';

const NAMES = [
  'Gilts',
  'US equity',
  'Crédit',
  'S&P 500',
  'Öl, Brent',
  'EUR/USD',
  'A;B',
  'The "Fund"',
  '10Y',
  'BRK.B',
  'May Corp',
];
const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
const DATE_SPELLINGS = [
  (y, m, d) => `${y}-${m}-${d}`,
  (y, m, d) => `${y}/${m}/${d} 00:00`,
  (y, m, d) => `${y}${m}${d}`,
  (y, m, d) => `${d}.${m}.${y}`,
  (y, m, d) => `${d}/${m}/${y}`,
  (y, m, d) => `${Number(m)}/${Number(d)}/${y}`,
  (y, m, d) => `${Number(d)}-${MONTHS[m - 1]}-${y.slice(2)}`,
  (y, m, d) => `${MONTHS[m - 1]} ${Number(d)}, ${y}`,
];
const ENCODINGS = [
  ['utf-8', false],
  ['utf-8', true],
  ['utf-16le', true],
  ['utf-16be', true],
  ['utf-16le', false],
  ['windows-1252', false],
];

const pickNames = (random) => random.shuffle(NAMES).slice(0, random.integer(2, 7));

/** Four decimals, the last not 0: three could be a group of thousands, and that is refused as ambiguous. */
const fourDecimals = (random, low, high) =>
  (10 * random.integer(low * 1000, high * 1000) + random.integer(1, 9)) / 1e4;

export function randomMatrix(random) {
  const assetsNames = pickNames(random);
  const matrix = symmetric(assetsNames.length, () => fourDecimals(random, -0.9, 0.9));
  const isShown = random.pick([
    () => true,
    (i, j) => j <= i,
    (i, j) => j >= i,
    (i, j) => j < i,
    (i, j) => j > i,
  ]);
  const rows = matrix.map((row, i) => [
    random.pick([assetsNames[i], assetsNames[i].toUpperCase()]),
    ...row.map((value, j) => (isShown(i, j) ? value : null)),
  ]);
  return {
    rows: [[random.pick([null, 'Asset']), ...assetsNames], ...random.pick([rows, random.shuffle(rows)])],
    unit: random.pick(['', '%']),
    market: { assetsNames, assetsCorrelationMatrix: matrix },
  };
}

export function randomHistory(random) {
  const assetsNames = pickNames(random);
  const isPrices = random.uniform() < 0.5;
  const start = Date.UTC(random.integer(1990, 2030), random.integer(0, 11), random.integer(1, 28));
  const dates = times(random.integer(25, 40), (t) => new Date(start + t * 86_400_000));
  const series = assetsNames.map((name) => {
    // At 2, a series called 10Y would be a yield.
    const level = random.pick([name === '10Y' ? 90 : 2, 50, 4000]);
    const value = () =>
      isPrices ? fourDecimals(random, level, 1.1 * level) : fourDecimals(random, -0.05, 0.05);
    return dates.map(() => (random.uniform() < 0.05 ? null : value()));
  });
  const rows = dates.map((date, t) => [date, ...series.map((values) => values[t])]);
  return {
    rows: [[random.pick(['Date', null]), ...assetsNames], ...random.pick([rows, rows.toReversed()])],
    unit: random.pick(['', isPrices ? '€' : '%']),
    missing: random.pick(['', 'NA', 'n/a', 'NaN', '#N/A', 'null', '-']),
    market: {
      assetsNames,
      dates: dates.map((date) => date.toISOString().slice(0, 10)),
      [isPrices ? 'assetsPrices' : 'assetsReturns']: series,
    },
  };
}

function numberWriter(random, unit) {
  const [decimal, thousands] = random.pick([
    ['.', ''],
    ['.', ','],
    ['.', "'"],
    [',', ''],
    [',', '.'],
    [',', '\u00A0'],
  ]);
  const negative = random.pick([(text) => `-${text}`, (text) => `(${text})`, (text) => `–${text}`]);
  return (value) => {
    const [whole, fraction] = (
      unit === '%' ? (100 * Math.abs(value)).toFixed(2) : Math.abs(value).toFixed(4)
    ).split('.');
    const text = whole.replace(/\B(?=\d{3}$)/, thousands) + decimal + fraction + unit;
    return value < 0 ? negative(text) : text;
  };
}

export function saveAtRandom(random, { rows, unit, missing = '' }) {
  const margin = times(random.pick([0, 0, 2]), () => null);
  const above = random.pick([
    [],
    [],
    [['Risk report, final'], []],
    [['As of', '31 Dec 2024'], ['Desk: macro']],
  ]);
  const below = random.pick([[], [], [[], ['Source: our own estimates; 3 years of data']], [[], []]]);
  if (random.uniform() < 0.15)
    return workbook({ Data: [...above, ...rows.map((row) => [...margin, ...row]), ...below] });

  const [separator, space] = [random.pick([',', ';', '\t', '|']), random.pick(['', '', ' '])];
  const [writeNumber, spelling, quotesAll] = [
    numberWriter(random, unit),
    random.pick(DATE_SPELLINGS),
    random.uniform() < 0.2,
  ];
  const write = (cell, isValue) => {
    if (cell instanceof Date) return spelling(...cell.toISOString().slice(0, 10).split('-'));
    return typeof cell === 'number' ? writeNumber(cell) : (cell ?? (isValue ? missing : ''));
  };
  const field = (cell) =>
    quotesAll || cell.includes(separator) || cell.includes('"')
      ? `"${cell.replaceAll('"', '""')}"`
      : cell + space;
  const table = rows.map((row, i) => [...margin.map(() => ''), ...row.map((cell) => write(cell, i > 0))]);
  const lines = [...above, ...table, ...below].map((row) => row.map(field).join(separator + space));
  const [encoding, addBOM] = random.pick(ENCODINGS);
  return iconv.encode(lines.join(random.pick(['\n', '\r\n', '\r'])), encoding, { addBOM });
}
