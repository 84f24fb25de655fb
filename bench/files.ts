/** /import on prices of 2,500 days: time and memory must grow in proportion to the file. */
import { workbook } from '../test/support/files.ts';
import { seeded, times } from '../test/support/markets.ts';
import { memoryOf, timeRoute, withServer } from './measure.ts';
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
