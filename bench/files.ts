/** Files of 2,500 days: time and memory must grow in proportion to the file, and keep up with pandas. */
import { form, workbook } from '../test/support/files.ts';
import { seeded, times } from '../test/support/markets.ts';
import { memoryOf, timeRoute, withServer, runPandas } from './measure.ts';
import { printTable, target } from './report.ts';

const DAYS = 2500;

const asText = (rows, separator, write) => {
  const cell = (value) =>
    value instanceof Date
      ? value.toISOString().slice(0, 10)
      : typeof value === 'number'
        ? write(value)
        : value;
  return Buffer.from(rows.map((row) => row.map(cell).join(separator)).join('\n'));
};
const FORMATS = {
  CSV: (rows) => asText(rows, ',', String),
  'CSV with decimal commas': (rows) => asText(rows, ';', (value) => String(value).replace('.', ',')),
  xlsx: (rows) => workbook({ Prices: rows }),
};

async function measure(format, columns) {
  const random = seeded(4);
  const prices = times(DAYS, () => times(columns, () => random.integer(9000, 11_000) / 100));
  const dated = prices.map((row, t) => [new Date(Date.UTC(2010, 0, 1 + t)), ...row]);
  const file = await FORMATS[format]([['Date', ...times(columns, (at) => `Asset ${at}`)], ...dated]);
  return withServer({}, async (server) => {
    const idle = memoryOf(server);
    const { ms, answer } = await timeRoute(server, '/import', file);
    if (!answer.market.assetsPrices.every((series, i) => series.every((price, t) => price === prices[t][i])))
      throw new Error('A wrong reading.');
    return {
      format,
      columns: String(columns),
      'file MB': file.length / 1e6,
      ms,
      'added MB': memoryOf(server) - idle,
    };
  });
}

const dayOf = (t) => new Date(Date.UTC(2010, 0, 4 + t + 2 * Math.floor(t / 5)));

/** Prices in cents that share a market factor. */
function pricesOf(assets) {
  const random = seeded(5);
  const market = times(DAYS, random.normal);
  return times(assets, () => {
    let price = random.uniform(50, 2000);
    return market.map((shock) =>
      Number((price *= 1.0003 + 0.008 * shock + 0.012 * random.normal()).toFixed(2)),
    );
  });
}

function pricesAndHoldings(assets = 500) {
  const prices = pricesOf(assets);
  const names = times(assets, (asset) => `T${asset}`);
  return {
    'prices.csv': FORMATS.CSV([
      ['Date', ...names],
      ...times(DAYS, (t) => [dayOf(t), ...prices.map((series) => series[t])]),
    ]),
    'holdings.csv': FORMATS.CSV([
      ['Ticker', 'Market Value'],
      ...names.map((name, at) => [name, at % 4 ? 30_000 + at : -20_000]),
    ]),
  };
}

/** A quote service's download for each ticker, each lacking other days. */
function downloads(count = 200) {
  const header = ['Date', 'Open', 'High', 'Low', 'Close', 'Adj Close', 'Volume'];
  const bar = (close, t) => [
    dayOf(t),
    ...[0.998, 1.01, 0.99, 1, 0.95].map((share) => (share * close).toFixed(6)),
    1e6 + t,
  ];
  const fileOf = (series, asset) =>
    FORMATS.CSV([header, ...series.map(bar).filter((_, t) => (t + asset) % 97 > 0)]);
  return Object.fromEntries(pricesOf(count).map((series, asset) => [`T${asset}.csv`, fileOf(series, asset)]));
}

/** pandas is timed inside its process, without its start or its imports; ours from the upload to the answer's last byte. */
export async function againstPandas() {
  const works = [
    [
      'Two files of 500 assets to /stress/var',
      'risk',
      pricesAndHoldings(),
      '/stress/var',
      { scenarios: [{ method: 'unchanged' }], includeMatrices: false },
      ({ baseline }) => baseline.volatility,
    ],
    [
      '200 downloads to /import',
      'join',
      downloads(),
      '/import',
      undefined,
      ({ market }) => market.assetsPrices.flat().filter(Boolean).length,
    ],
  ];
  for (const [title, work, files, path, request, resultOf] of works) {
    const theirs = runPandas(work, files);
    if (!theirs) return;
    const sent = new Response(form(files, request));
    const body = Buffer.from(await sent.arrayBuffer());
    const { ms, answer } = await withServer({}, (server) =>
      timeRoute(server, path, body, sent.headers.get('content-type')),
    );
    if (!(Math.abs(resultOf(answer) / theirs.result - 1) < 1e-9))
      throw new Error(`${title}: ${resultOf(answer)}, and pandas has ${theirs.result}.`);
    printTable([{ work: title, 'request MB': body.length / 1e6, ms, 'pandas ms': 1000 * theirs.seconds }]);
    target(`${title}, times pandas`, ms / (1000 * theirs.seconds), { atMost: 2.5 });
  }
}

export async function files() {
  for (const format of Object.keys(FORMATS)) {
    const [narrow, wide] = [await measure(format, 100), await measure(format, 1000)];
    printTable([narrow, wide]);
    target(`${format}, ten times the columns, times as long`, wide.ms / narrow.ms, { atMost: 13 });
    target(`${format}, ten times the columns, times the memory`, wide['added MB'] / narrow['added MB'], {
      atMost: 13,
    });
  }
}
