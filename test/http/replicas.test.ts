import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { expectWithinContract } from '../support/contract.ts';
import { nginx } from '../support/environment.ts';
import { factorMarket, times } from '../support/markets.ts';
import { serverForTest } from '../support/server-for-test.ts';
import { followsNames, startProxy } from '../support/server-proxy.ts';
import { head, openSocket } from '../support/server-sockets.ts';
import { eventually } from '../support/waiting.ts';

const CLIENTS = 8;
const MOST_REQUESTS = 50_000;

test.skipIf(!nginx)(
  'behind nginx no request is lost when a replica is stopped, and only those in flight when one is killed',
  async () => {
    const replicas = [await serverForTest({ WORKERS: '1' }), await serverForTest({ WORKERS: '1' })];
    const { url } = await startProxy(replicas);
    const bodies = [5, 20].map((n) => JSON.stringify({ assetsCorrelationMatrix: factorMarket(n, 0.8) }));
    const send = async (base, body) => {
      const init = { method: 'POST', body, headers: { 'content-type': 'application/json' } };
      return (await fetch(`${base}/correlation/matrix/nearest`, init)).text();
    };
    const answers = await Promise.all(bodies.map((body) => send(replicas[0].url, body)));

    const lost = [];
    let [sent, isDone] = [0, false];
    const clients = times(CLIENTS, async (client) => {
      for (; !isDone && sent < MOST_REQUESTS; sent++) {
        const answer = await send(url, bodies[client % 2]).catch(String);
        if (answer !== answers[client % 2]) lost.push(answer.slice(0, 200));
      }
    });
    const carriesLoad = (replica) => {
      const answered = () => replica.log().split('"status":200').length;
      return eventually(answered).toBeGreaterThan(answered() + 100);
    };

    await Promise.all(replicas.map(carriesLoad));
    replicas[0].child.kill('SIGTERM');
    await replicas[0].exited;
    await carriesLoad(replicas[1]);
    const restarted = await serverForTest({ WORKERS: '1', PORT: new URL(replicas[0].url).port });
    await carriesLoad(restarted);
    expect(lost).toEqual([]);
    await replicas[1].stop();
    await carriesLoad(restarted);
    isDone = true;
    await Promise.all(clients);
    expect(lost.length).toBeLessThanOrEqual(2 * CLIENTS);
    expect(lost.filter((answer) => !answer.includes('stopped without an answer'))).toEqual([]);
  },
);

/** Stands in for a replica. By default it answers with the body that it was sent. */
async function standIn(host, port, answer = async (request, response) => response.end(await text(request))) {
  const server = createServer(answer).listen(port, host);
  await once(server, 'listening');
  const stop = () => server.close().closeAllConnections();
  onTestFinished(stop);
  return { url: `http://${host}:${server.address().port}`, port: server.address().port, stop };
}

test.skipIf(!nginx)("nginx's own refusals are problem details", async () => {
  const gone = await standIn('127.0.0.1', 0);
  const proxy = await startProxy([gone, gone]);
  gone.stop();
  const response = await fetch(`${proxy.url}/index.html`, { method: 'POST', body: '{}' });
  const body = await response.json();
  expectWithinContract('/bounds', { status: response.status, headers: response.headers, body });
  expect([body.code, response.headers.get('retry-after')]).toEqual(['busy', '2']);

  const { write, received } = openSocket(proxy);
  await write(head('/bounds', { 'content-length': 2 ** 30 }));
  await eventually(received).toMatch(/^HTTP\/1.1 413 .*application\/problem\+json.*}$/s);
  expect(JSON.parse(received().split('\r\n\r\n')[1])).toMatchObject({ status: 413, code: 'too-large' });
});

test.skipIf(!nginx).each([
  ['ends', (request) => request.resume().on('end', () => request.socket.destroy()), 1, 500],
  [
    'is refused as busy by',
    (request, response) => request.resume().on('end', () => response.writeHead(503).end()),
    2,
    503,
  ],
])('a request that %s a replica goes on only if it was not begun', async (_, answer, replicas, status) => {
  let reached = 0;
  const replica = () =>
    standIn('127.0.0.1', 0, (request, response) => {
      if (request.method === 'GET') return response.end();
      reached++;
      answer(request, response);
    });
  const { url } = await startProxy([await replica(), await replica()]);
  const response = await fetch(`${url}/bounds`, { method: 'POST', body: '{}' });
  expect([response.status, reached]).toEqual([status, replicas]);
  if (status === 500)
    expectWithinContract('/bounds', { status, headers: response.headers, body: await response.json() });
});

test.skipIf(!nginx)('nginx compresses a large answer for a client that asks', async () => {
  const echo = await standIn('127.0.0.1', 0, async (request, response) =>
    response.setHeader('content-type', 'application/json; charset=utf-8').end(await text(request)),
  );
  const { url } = await startProxy([echo, echo]);
  const body = JSON.stringify(factorMarket(100));
  for (const coding of ['gzip', null]) {
    const response = await fetch(url, {
      method: 'POST',
      body,
      headers: { 'accept-encoding': coding ?? 'identity' },
    });
    expect([response.headers.get('content-encoding'), await response.text()]).toEqual([coding, body]);
  }
});

test.skipIf(!followsNames)('nginx finds a replica on its new address', async () => {
  const [staying, gone] = [await standIn('127.0.0.1', 0), await standIn('127.0.0.2', 0)];
  const { url, addresses } = await startProxy([staying, gone]);
  for (const replica of [staying, gone]) replica.stop();
  await standIn('127.0.0.3', gone.port);
  addresses['replica-2'] = '127.0.0.3';
  await eventually(async () => (await fetch(url, { method: 'POST', body: 'moved' })).text()).toBe('moved');
});
