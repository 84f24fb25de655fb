/** The real command, as a child process on a free loopback port. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { fileURLToPath } from 'node:url';

export const MAIN = fileURLToPath(new URL('../../dist/src/main.js', import.meta.url));

export async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

export async function startServer(settings = {}, command = [process.execPath, MAIN]) {
  const child = spawn(command[0], command.slice(1), {
    env: { ...process.env, PORT: '0', WORKERS: '2', ...settings },
  });
  const exited = once(child, 'exit');
  let log = '';
  const url = await new Promise((resolve, reject) => {
    let address;
    const read = (chunk) => {
      // Enough for any test to read; a benchmark writes far more.
      if (log.length < 1e6) log += chunk;
      address ??= /is at (http:\S+)/.exec(log)?.[1];
      if (address) resolve(address);
    };
    child.stdout.on('data', read);
    child.stderr.on('data', read);
    void exited.then(() => reject(new Error(`The service did not start:\n${log}`)));
  });

  const send = async (path, init) => {
    const response = await fetch(url + path, init);
    const text = await response.text();
    const isJson = response.headers.get('content-type')?.includes('json');
    return {
      status: response.status,
      headers: response.headers,
      text,
      body: isJson ? JSON.parse(text) : undefined,
    };
  };
  return {
    url,
    child,
    exited,
    log: () => log,
    send,
    post(path, request, { headers, ...init } = {}) {
      const body = typeof request === 'string' ? request : JSON.stringify(request);
      return send(path, {
        method: 'POST',
        body,
        headers: { 'content-type': 'application/json', ...headers },
        ...init,
      });
    },
    async metric(name) {
      const line = (await send('/metrics')).text.split('\n').find((each) => each.startsWith(name));
      return Number(line?.split(' ').at(-1) ?? 0);
    },
    async stop() {
      child.kill('SIGKILL');
      await exited;
    },
  };
}
