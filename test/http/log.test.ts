import { afterAll, beforeAll, expect, test } from 'vitest';
import { factorMarket } from '../support/markets.ts';
import { head, openSocket } from '../support/server-sockets.ts';
import { startServer } from '../support/server.ts';
import { eventually, jobs, slowRequest } from '../support/waiting.ts';

let server;
beforeAll(async () => {
  server = await startServer({ CLIENT_TIMEOUT_MS: '3000', CORS_ORIGINS: '*', WORKERS: '1' });
});
afterAll(() => server.stop());

const linesOf = (id) =>
  server
    .log()
    .split('\n')
    .filter((line) => line.includes(`"reqId":"${id}"`))
    .map((line) => JSON.parse(line));

const counted = (route, status) =>
  server.metric(`correlation_stress_request_duration_seconds_count{route="${route}",status="${status}"`);

function requestText(id, path, request) {
  const body = JSON.stringify(request);
  return head(path, { 'x-request-id': id, 'content-length': body.length }) + body;
}

const startOfRequest = (id, path) => `${head(path, { 'x-request-id': id, 'content-length': 100 })}{"as`;

test('a client that hangs up while it sends has its line and its metric', async () => {
  const { socket, write } = openSocket(server);
  await write(startOfRequest('sending', '/bounds'));
  socket.end();
  await eventually(() => linesOf('sending')).toMatchObject([{ status: 499, msg: 'POST /bounds' }]);
  expect(await counted('/bounds', 499)).toBe(1);
});

test('so has one that hangs up while it waits, with requests queued behind it on the connection', async () => {
  const { socket, write } = openSocket(server);
  await write(
    requestText('waiting', '/stress/var', slowRequest()) +
      requestText('behind', '/stress/var', slowRequest()),
  );
  await eventually(() => jobs(server, 'waiting')).toBe(1);
  socket.destroy();
  await eventually(() => linesOf('waiting')).toMatchObject([{ status: 499, lane: 'heavy' }]);
  await eventually(() => linesOf('behind')).toMatchObject([{ status: 499 }]);
  expect(await counted('/stress/var', 499)).toBe(2);
  expect(await server.metric('correlation_stress_held_bytes')).toBe(0);
});

test('so has one that hangs up while it reads', async () => {
  const { socket, write } = openSocket(server);
  socket.once('data', () => socket.destroy());
  await write(requestText('reading', '/correlation/matrix', { assetsCorrelationMatrix: factorMarket(700) }));
  await eventually(() => linesOf('reading')).toMatchObject([{ status: 499 }]);
});

test('a client that leaves on an early refusal, or stalls, is logged with what it was told', async () => {
  const [leaving, stalling] = [openSocket(server), openSocket(server)];
  leaving.socket.once('data', () => leaving.socket.destroy());
  await leaving.write(startOfRequest('leaving', '/nowhere'));
  await stalling.write(startOfRequest('stalling', '/bounds'));
  await eventually(() => linesOf('stalling')).toMatchObject([{ status: 408 }]);
  expect(linesOf('leaving')).toMatchObject([{ status: 404 }]);
});

test.each([
  ['POST', '/%zz', 400],
  ['OPTIONS', '/bounds', 204],
])('%s %s, which reaches no route, has its line and its id', async (method, path, status) => {
  const headers = {
    'x-request-id': method,
    origin: 'https://a.example',
    'access-control-request-method': 'POST',
  };
  expect((await server.send(path, { method, headers })).headers.get('x-request-id')).toBe(method);
  await eventually(() => linesOf(method)).toMatchObject([{ status }]);
});
