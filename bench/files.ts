/** /import on prices of 2,500 days: time and memory must grow in proportion to the file. */
import { form, workbook } from '../test/support/files.ts';
import { seeded, times } from '../test/support/markets.ts';
import { memoryOf, timed, timeRoute, withServer } from './measure.ts';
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

/** A quote service's download of ten years for each ticker, each lacking other days. */
async function measureJoin(count) {
  const random = seeded(5);
  const isTraded = (asset, t) => (t + asset) % 97 > 0;
  const closes = times(count, (asset) =>
    times(DAYS, (t) => (isTraded(asset, t) ? random.integer(9000, 11_000) / 100 : null)),
  );
  const downloads = closes.map((series, asset) => {
    const rows = series.map((close, t) => [
      new Date(Date.UTC(2010, 0, 1 + t)),
      100,
      111,
      89,
      100,
      close,
      1000 + t,
    ]);
    const header = ['Date', 'Open', 'High', 'Low', 'Close', 'Adj Close', 'Volume'];
    return [`T${asset}.csv`, FORMATS.CSV([header, ...rows.filter((_, t) => isTraded(asset, t))])];
  });
  const sent = new Response(form(Object.fromEntries(downloads)));
  const request = { method: 'POST', headers: sent.headers, body: await sent.arrayBuffer() };
  return withServer({}, async ({ url }) => {
    const { ms, result } = await timed(async () => (await fetch(`${url}/import`, request)).text());
    if (JSON.stringify(JSON.parse(result).market?.assetsPrices) !== JSON.stringify(closes))
      throw new Error(`A wrong join: ${result.slice(0, 300)}`);
    return { files: String(count), 'request MB': request.body.byteLength / 1e6, ms };
  });
}

export async function joinedFiles() {
  const [few, many] = [await measureJoin(20), await measureJoin(200)];
  printTable([few, many]);
  target('Ten times the files, times as long', many.ms / few.ms, { atMost: 13 });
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
