import { afterAll, beforeAll, expect, test } from 'vitest';
import { readJson } from '../support/contract.ts';
import { fixture, form, text } from '../support/files.ts';
import { factorMarket } from '../support/markets.ts';
import { startServer } from '../support/server.ts';

const expected = readJson('test/fixtures/tables/expected.json');
const asCsv = { headers: { accept: 'text/csv' } };

let server;
beforeAll(async () => void (server = await startServer()));
afterAll(() => server.stop());

const upload = (path, files, request) => server.send(path, { method: 'POST', body: form(files, request) });

test.each(['text/csv', 'application/json', 'application/x-www-form-urlencoded', 'application/vnd.ms-excel'])(
  '/import takes a body marked %s',
  async (type) => {
    const init = { method: 'POST', body: fixture('matrix.csv'), headers: { 'content-type': type } };
    expect((await server.send('/import', init)).body).toMatchObject(expected['matrix.csv']);
  },
);

test('/import takes multipart, and options in the query', async () => {
  const { body } = await upload('/import?dateOrder=dmy', { 'a.csv': fixture('prices-ambiguous-dates.csv') });
  expect(body.market.dates.slice(0, 2)).toEqual(['2024-01-02', '2024-02-01']);
});

test('a workbook on /bounds gives what its JSON gives', async () => {
  const request = { assetsGroup: ['Gilts', 'Gold'] };
  const { body } = await upload(
    '/bounds',
    { 'correlations.xlsx': fixture('matrix-second-sheet.xlsx') },
    request,
  );
  const direct = await server.post('/bounds', { ...expected['matrix.csv'].market, ...request });
  expect(body).toEqual({ ...direct.body, warnings: expect.any(Array) });
  expect(body.warnings[0].message).toMatch(/^correlations\.xlsx: /);
});

test('a portfolio is matched to the prices by name', async () => {
  const files = {
    'book.csv': text('Asset,Weight', 'GOLD,0.25', 'gilts,0.75'),
    'prices.csv': fixture('prices.csv'),
  };
  const { body } = await upload('/stress/var', files, { periodsPerYear: 12 });
  const request = { ...expected['prices.csv'].market, periodsPerYear: 12, assetsWeights: [0.75, 0, 0, 0.25] };
  expect(body.baseline).toEqual((await server.post('/stress/var', request)).body.baseline);
  expect(body.warnings.map(({ code }) => code)).toContain('not-held');
});

test.each([
  [{ m: fixture('matrix.csv'), p: text('Asset,Weight', 'Gould,1') }, {}, 422, /"Gould".*closest is "Gold"/],
  [{ a: fixture('matrix.csv'), b: fixture('prices.csv') }, {}, 400, /each hold a market/],
  [{ m: fixture('matrix.csv') }, { assetsNames: ['A'] }, 400, /both in the request and by a file/],
])('files that do not fit together are refused: %#', async (files, request, status, cause) => {
  const { body } = await upload('/stress/var', files, request);
  expect([body.status, body.detail]).toEqual([status, expect.stringMatching(cause)]);
});

test('multipart that is cut short is a 400', async () => {
  const body = '--b\r\nContent-Disposition: form-data; name="file"\r\n\r\n1,0';
  const headers = { 'content-type': 'multipart/form-data; boundary=b' };
  expect((await server.post('/bounds', body, { headers })).body.detail).toMatch(/cut short/);
});

test.each([
  [['=1+1', '+cmd', '-x', '@SUM(A1)', "'quoted"]],
  [['a,b', 'c;d', 'e"f', 'two\nlines', 'Öl 日本']],
  [['Total', 'Date', 'NA', 'Weight', 'gold']],
  [['7203', '6758', '0700', '2024-01-31', '1.5']],
  [['Gold', 'GOLD', ' Gold', 'Gold ', 'a\tb']],
  [['1', '2', '3', '4', '5']],
])('a CSV answer runs no formula, and reads back the same: %j', async (assetsNames) => {
  const market = { assetsNames, assetsCorrelationMatrix: factorMarket(5) };
  const csv = await server.post('/correlation/matrix', market, asCsv);
  expect(csv.headers.get('content-type')).toBe('text/csv; charset=utf-8');
  expect(csv.text.split('\r\n', 1)[0]).not.toMatch(/(^|,)"?[=+\-@\t]/);
  expect((await server.post('/import', csv.text)).body.market).toEqual(market);
});

test('a table comes as CSV, with the codes of its warnings in a header; two matrices do not', async () => {
  const market = { ...expected['prices.csv'].market, periodsPerYear: 12 };
  const request = { ...market, assetsWeights: [1, 1, 1, 1], limit: 1 };
  const [pair] = (await server.post('/stress/pairs', request)).body.pairs;
  const csv = await server.post('/stress/pairs', request, asCsv);
  const { assets, ...figures } = pair;
  const row = [...assets.map((position) => market.assetsNames[position - 1]), ...Object.values(figures)];
  expect(csv.text).toBe(`asset1,asset2,${Object.keys(figures)}\r\n${row}\r\n`);
  expect(csv.headers.get('x-warnings')).toBe('few-observations');
  expect((await server.post('/bounds', { ...market, assetsGroup: [1, 2] }, asCsv)).status).toBe(406);
});
