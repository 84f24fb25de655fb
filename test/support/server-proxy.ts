/** nginx with the shipped configuration, on loopback. */
import { spawn, spawnSync } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { nginx } from './environment.ts';
import { freePort } from './server.ts';
import { eventually } from './waiting.ts';

const version = nginx && /\d+\.\d+\.\d+/.exec(spawnSync(nginx, ['-v'], { encoding: 'utf8' }).stderr)[0];

/** An older nginx has no `resolve`, and is given the replicas' addresses instead of their names. */
export const followsNames = Boolean(version) && version.localeCompare('1.27.3', 'en', { numeric: true }) >= 0;

/** Stands in for Docker's: answers a question for a name of one label with its address (RFC 1035, section 4.1). */
async function startNameServer(addresses) {
  const server = createSocket('udp4', (query, { port, address }) => {
    const name = query.toString('latin1', 13, 13 + query[12]);
    const header = [query[0], query[1], 0x81, 0x80, 0, 1, 0, 1, 0, 0, 0, 0];
    const record = [0xc0, 12, 0, 1, 0, 1, 0, 0, 2, 88, 0, 4, ...addresses[name].split('.').map(Number)];
    server.send(Buffer.from([...header, ...query.subarray(12), ...record]), port, address);
  });
  await once(server.bind(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return `127.0.0.1:${server.address().port}`;
}

/** Nothing is changed but addresses and ports. A test may change `addresses`, by name, to move a replica. */
export async function startProxy(replicas) {
  const urls = Object.fromEntries(replicas.map(({ url }, at) => [`replica-${at + 1}`, new URL(url)]));
  const addresses = Object.fromEntries(Object.entries(urls).map(([name, url]) => [name, url.hostname]));
  const address = `127.0.0.1:${await freePort()}`;
  const site = readFileSync('deploy/nginx.conf', 'utf8')
    .replace(/(replica-\d):3000 resolve/g, (_, name) =>
      followsNames ? `${name}:${urls[name].port} resolve` : urls[name].host,
    )
    .replace('127.0.0.11', await startNameServer(addresses))
    .replace('listen 8080', `listen ${address}`);

  const folder = mkdtempSync(join(tmpdir(), 'nginx-'));
  const paths = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((use) => `${use}_temp_path ${use};`);
  // Started by root, nginx looks for a user and a group that not every system has.
  const user = process.getuid?.() === 0 ? 'user root;' : '';
  const main = `${user} daemon off; master_process off; pid nginx.pid; events {}`;
  writeFileSync(join(folder, 'nginx.conf'), `${main} http { access_log off; ${paths.join(' ')}\n${site}}`);
  const proxy = spawn(nginx, ['-p', folder, '-c', 'nginx.conf', '-e', 'error.log'], { stdio: 'inherit' });
  const exited = once(proxy, 'exit');
  onTestFinished(async () => {
    proxy.kill();
    await exited;
    rmSync(folder, { recursive: true });
  });
  const readiness = async () => proxy.exitCode ?? (await fetch(`http://${address}/ready`)).status;
  await eventually(readiness).toBeOneOf([200, 1]);
  expect(proxy.exitCode, 'nginx refused its configuration').toBeNull();
  return { url: `http://${address}`, addresses };
}
