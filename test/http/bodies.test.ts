/** Bodies as real clients send them: large, compressed, and in other encodings. */
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { MOST_DRAINED_BYTES } from '../../src/http/connections/unread-body.ts';
import { factorMarket } from '../support/markets.ts';
import { serverForTest } from '../support/server-for-test.ts';
import { head, openSocket, sendThenRead } from '../support/server-sockets.ts';
import { startServer } from '../support/server.ts';
import { eventually, smallRequest } from '../support/waiting.ts';

const MIB = 2 ** 20;
const LIMIT = 20 * MIB;
const key = { 'x-api-key': 'key' };
const zipped = { 'content-encoding': 'gzip' };

let server;
beforeAll(async () => void (server = await startServer({ API_KEYS: 'key', MAX_BODY_BYTES: String(LIMIT) })));
afterAll(() => server.stop());

const post = (path, body, headers) =>
  server.send(path, {
    method: 'POST',
    body,
    headers: { 'content-type': 'application/json', ...key, ...headers },
  });

const large = Buffer.alloc(16 * MIB, ' ');

test.each([
  ['unauthorized', '/bounds', large, {}],
  ['too-large', '/bounds', Buffer.alloc(LIMIT + 1), key],
  ['too-large', '/bounds', gzipSync(Buffer.alloc(2 * LIMIT), { level: 0 }), { ...key, ...zipped }],
  ['unsupported-media-type', '/bounds', large, { ...key, 'content-type': 'text/plain' }],
  ['invalid-request', '/bounds', large, { ...key, ...zipped }],
  ['invalid-request', '/%zz', large, key],
  ['not-acceptable', '/bounds', large, { ...key, accept: 'text/csv' }],
  ['not-found', '/nowhere', large, key],
])(
  'a client that sends all before it reads gets its early refusal: %s on %s',
  async (code, path, body, headers) => {
    expect((await sendThenRead(server, path, body, headers)).code).toBe(code);
  },
);

test('an early refusal comes before the body, and the connection serves the next request', async () => {
  const { write, received, closed } = openSocket(server);
  await write(head('/bounds', { 'content-length': large.length }));
  await eventually(received).toContain('"unauthorized"');
  await write(large);
  await write('GET /ready HTTP/1.1\r\nHost: a\r\nConnection: close\r\n\r\n');
  expect(await closed).toMatch(/^HTTP\/1.1 401 .*}HTTP\/1.1 200 /s);
});

test('a refused body is read only up to a bound of size', async () => {
  const { write } = openSocket(server);
  await write(head('/bounds', { 'content-length': 2 * MOST_DRAINED_BYTES }));
  let sent = 0;
  const sendAll = async () => {
    for (; sent < 2 * MOST_DRAINED_BYTES; sent += large.length) await write(large);
  };
  await expect(sendAll()).rejects.toHaveProperty('code');
  expect(sent).toBeGreaterThanOrEqual(MOST_DRAINED_BYTES - large.length);
});

test('a refused body is read only up to a bound of time, and gets no second answer', async () => {
  const impatient = await serverForTest({ CLIENT_TIMEOUT_MS: '200' });
  const { write, closed } = openSocket(impatient);
  await write(`${head('/nowhere', { 'content-length': 100 })}{`);
  expect((await closed).match(/HTTP\/1.1 \d+/g)).toEqual(['HTTP/1.1 404']);
});

test.each([
  ['/bounds', smallRequest, 'gzip'],
  ['/v1/assets/correlation/matrix/bounds', smallRequest, 'GZIP'],
  ['/correlation/matrix', { assetsCorrelationMatrix: factorMarket(300) }, 'x-gzip'],
])('%s answers gzipped JSON as it does plain JSON', async (path, request, coding) => {
  const json = JSON.stringify(request);
  const { status, text } = await post(path, gzipSync(json), { 'content-encoding': coding });
  expect([status, text]).toEqual([200, (await post(path, json)).text]);
});

test('the body limit applies to what gzip inflates to, to the byte', async () => {
  const padded = (length) => gzipSync(JSON.stringify(smallRequest).padEnd(length));
  expect((await post('/bounds', padded(LIMIT), zipped)).status).toBe(200);
  expect((await post('/bounds', padded(LIMIT + 1), zipped)).body.detail).toContain('MAX_BODY_BYTES');
  const held = async () => (await server.send('/metrics', { headers: key })).text;
  await eventually(held).toMatch(/^correlation_stress_held_bytes 0$/m);
});

const smallJson = JSON.stringify(smallRequest);

test.each([
  [smallJson, zipped, 400, /not gzip.*leave that header out/],
  [gzipSync(smallJson).subarray(0, -4), zipped, 400, /cut short/],
  [Buffer.concat([gzipSync(smallJson), Buffer.from('\x1f\x8bjunk', 'latin1')]), zipped, 400, /not gzip/],
  [gzipSync(smallJson), {}, 400, /gzipped.*Content-Encoding: gzip/],
  [smallJson, { 'content-encoding': 'br' }, 415, /is br.*only gzip/],
])('a body that does not match its Content-Encoding is told so: %#', async (sent, headers, status, cause) => {
  const { body } = await post('/bounds', sent, headers);
  expect([body.status, body.detail]).toEqual([status, expect.stringMatching(cause)]);
});

function sendNames(names, encoding, charset, addBOM = false) {
  const json = JSON.stringify({ assetsNames: names, assetsCorrelationMatrix: factorMarket(names.length) });
  const type = `application/json${charset ? `; charset=${charset}` : ''}`;
  return post('/correlation/matrix', iconv.encode(json, encoding, { addBOM }), { 'content-type': type });
}

const french = ['Crédit', '€ bonds'];

test.each([
  [french, 'utf-8', undefined, true],
  [french, 'utf-16le', undefined, true],
  [french, 'utf-16be', 'utf-8', true],
  [french, 'utf-32le', undefined, true],
  [french, 'utf-16be', 'UTF-16', false],
  [french, 'windows-1252', '"ISO-8859-1"', false],
  [french, 'utf-8', 'ISO-8859-1', false],
  [french, 'utf-8', 'made-up', false],
  [['Gold', 'Oil'], 'utf-16le', 'utf-16le', false],
  [['日本株', '国債'], 'shift_jis', 'Shift_JIS', false],
])('%j in %s, with charset %s and mark %s, keeps its names', async (names, ...how) => {
  expect((await sendNames(names, ...how)).body.assetsNames).toEqual(names);
});

test.each([
  ['windows-1252', undefined, /not UTF-8 at .*Cr.dit/],
  ['windows-1252', 'utf-8', /not UTF-8/],
  ['windows-1252', 'made-up', /made-up is not known/],
  ['utf-16le', undefined, /UTF-16/],
  ['utf-16be', undefined, /UTF-16/],
])(
  'JSON in %s with charset %s is refused, and the charset that is advised works',
  async (encoding, charset, cause) => {
    const { body } = await sendNames(french, encoding, charset);
    expect([body.status, body.detail]).toEqual([400, expect.stringMatching(cause)]);
    const [, advised] = /charset=([\w-]+)/.exec(body.detail);
    expect((await sendNames(french, encoding, advised)).body.assetsNames).toEqual(french);
  },
);

test('the request part of a multipart body is not garbled either', async () => {
  const body = new FormData();
  body.append('request', new Blob([Buffer.from('{"assetsNames":["Crédit"]}', 'latin1')]));
  const { detail } = (await server.send('/bounds', { method: 'POST', body, headers: key })).body;
  expect(detail).toMatch(/^\/request: The JSON is not UTF-8 .* Send it as UTF-8\.$/);
});

test("a file's charset and Content-Encoding are honoured, and the option `encoding` wins", async () => {
  const file = gzipSync(iconv.encode(',Złoto,Łódź\nZłoto,1,0.5\nŁódź,0.5,1\n', 'windows-1250'));
  for (const [query, charset] of [
    ['', 'windows-1250'],
    ['?encoding=windows-1250', 'windows-1251'],
  ]) {
    const { body } = await post(`/import${query}`, file, {
      ...zipped,
      'content-type': `text/csv; charset=${charset}`,
    });
    expect(body).toMatchObject({ market: { assetsNames: ['Złoto', 'Łódź'] }, warnings: [] });
  }
});
