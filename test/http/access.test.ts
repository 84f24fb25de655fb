import { expect, test } from 'vitest';
import { document } from '../support/contract.ts';
import { serverForTest } from '../support/server-for-test.ts';
import { eventually, smallRequest } from '../support/waiting.ts';

const statusWith = async (server, headers) =>
  (await server.post('/bounds', smallRequest, { headers })).status;

test('keys guard every computing route, alias and /metrics, and nothing else', async () => {
  const server = await serverForTest({ API_KEYS: 'first-secret, second-secret' });
  for (const [path, { post }] of Object.entries(document.paths)) {
    if (post) expect((await server.post(path, {})).body.code, path).toBe('unauthorized');
  }
  expect((await server.post('/%62ounds', smallRequest)).status).toBe(401);
  expect((await server.send('/metrics')).status).toBe(401);
  for (const path of ['/', '/health', '/ready', '/docs', '/openapi.json'])
    expect((await server.send(path)).status, path).toBe(200);

  expect(await statusWith(server, { 'x-api-key': 'first-secret' })).toBe(200);
  expect(await statusWith(server, { authorization: 'Bearer second-secret' })).toBe(200);
  expect(await statusWith(server, { 'x-api-key': 'first-secre' })).toBe(401);
});

test('the log has a line with an id for each request, and no key, query or position', async () => {
  const server = await serverForTest({ API_KEYS: 'a-secret', LOG_LEVEL: 'trace' });
  const send = (id, request) =>
    server.post('/bounds?a-secret', request, { headers: { 'x-api-key': 'a-secret', 'x-request-id': id } });
  await send('first', { ...smallRequest, assetsNames: ['Hush1', 'Hush2', 'Hush3', 'Hush4'] });
  await send('second', { ...smallRequest, assetsGroup: ['Hush1', 'Hush2'] });
  expect((await send('not "an" id', '{"Hush')).headers.get('x-request-id')).toMatch(/^[\da-f-]{36}$/);
  await send('last', smallRequest);
  await eventually(server.log).toContain('"last"');
  expect(server.log()).toMatch(/"reqId":"second","status":400.*"POST \/bounds"/);
  expect(server.log()).not.toMatch(/secret|Hush/);
});

test('CORS is off until origins are named, and then open to those alone', async () => {
  const preflight = async (server, origin) => {
    const headers = {
      origin,
      'access-control-request-method': 'POST',
      'access-control-request-headers': 'x-api-key',
    };
    return (await server.send('/bounds', { method: 'OPTIONS', headers })).headers.get(
      'access-control-allow-origin',
    );
  };
  const origin = 'https://risk.example.com';
  expect(await preflight(await serverForTest(), origin)).toBeNull();
  const open = await serverForTest({ CORS_ORIGINS: origin, API_KEYS: 'key' });
  expect([await preflight(open, origin), await preflight(open, 'https://example.org')]).toEqual([
    origin,
    null,
  ]);
  const refusal = await open.post('/bounds', {}, { headers: { origin } });
  expect([refusal.status, refusal.headers.get('access-control-allow-origin')]).toEqual([401, origin]);
});

test('answers, refusals and pages carry the security headers', async () => {
  const server = await serverForTest();
  for (const { headers } of [
    await server.post('/bounds', smallRequest),
    await server.send('/no'),
    await server.send('/'),
  ]) {
    expect(headers.get('x-content-type-options')).toBe('nosniff');
    expect(headers.get('content-security-policy')).toMatch(/^default-src '(self|none)'/);
  }
  expect((await server.send('/')).headers.get('content-security-policy')).toContain("script-src 'self';");
});

test('the rate limit counts across routes, and believes X-Forwarded-For from a trusted proxy only', async () => {
  const from = (address) => ({ 'x-forwarded-for': address });
  const direct = await serverForTest({ RATE_LIMIT_PER_MINUTE: '2' });
  await direct.post('/adjust', {});
  expect(await statusWith(direct, from('192.0.2.1'))).toBe(200);
  const refused = await direct.post('/bounds', smallRequest, { headers: from('192.0.2.2') });
  expect([refused.status, refused.body.code]).toEqual([429, 'rate-limited']);
  expect(Number(refused.headers.get('retry-after'))).toBeGreaterThan(0);
  expect((await direct.send('/health')).status).toBe(200);

  const proxied = await serverForTest({ RATE_LIMIT_PER_MINUTE: '1', TRUST_PROXY: 'loopback' });
  expect(await statusWith(proxied, from('192.0.2.1'))).toBe(200);
  expect(await statusWith(proxied, from('192.0.2.2'))).toBe(200);
  expect(await statusWith(proxied, from('192.0.2.9, 192.0.2.1'))).toBe(429);
});

test('with keys, each key has its own allowance', async () => {
  const server = await serverForTest({ RATE_LIMIT_PER_MINUTE: '1', API_KEYS: 'a,b' });
  const statuses = [];
  for (const key of ['a', 'b', 'a', 'x', 'y']) statuses.push(await statusWith(server, { 'x-api-key': key }));
  expect(statuses).toEqual([200, 200, 429, 401, 429]);
});
