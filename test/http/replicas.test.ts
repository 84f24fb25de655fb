import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { nginx } from '../support/environment.ts';
import { factorMarket, times } from '../support/markets.ts';
import { serverForTest } from '../support/server-for-test.ts';
import { eventually } from '../support/waiting.ts';

async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

/** The shipped configuration, with nothing changed but its addresses. */
async function startProxy(replicas) {
  const folder = mkdtempSync(join(tmpdir(), 'nginx-'));
  const address = `127.0.0.1:${await freePort()}`;
  const site = readFileSync('deploy/nginx.conf', 'utf8')
    .replace(/replica-(\d):3000/g, (_, number) => new URL(replicas[number - 1].url).host)
    .replace('listen 8080', `listen ${address}`);
  const paths = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((use) => `${use}_temp_path ${use};`);
  const main = 'daemon off; master_process off; pid nginx.pid; events {}';
  writeFileSync(join(folder, 'nginx.conf'), `${main} http { access_log off; ${paths.join(' ')}\n${site}}`);
  const proxy = spawn(nginx, ['-p', folder, '-c', 'nginx.conf', '-e', 'error.log'], { stdio: 'inherit' });
  const exited = once(proxy, 'exit');
  onTestFinished(async () => {
    proxy.kill();
    await exited;
    rmSync(folder, { recursive: true });
  });
  await eventually(async () => (await fetch(`http://${address}/ready`)).status).toBe(200);
  return `http://${address}`;
}

const CLIENTS = 8;
const MOST_REQUESTS = 50_000;

test.skipIf(!nginx)(
  'behind nginx no request is lost when one replica is stopped and the other then killed',
  async () => {
    const replicas = [await serverForTest({ WORKERS: '1' }), await serverForTest({ WORKERS: '1' })];
    const url = await startProxy(replicas);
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
    await replicas[1].stop();
    await carriesLoad(restarted);
    isDone = true;
    await Promise.all(clients);
    expect(lost).toEqual([]);
  },
);
