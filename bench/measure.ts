import { spawnSync } from 'node:child_process';
import { readFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Matrix } from '../src/engine/linalg/matrix.ts';
import { lapack } from '../test/support/environment.ts';
import { startServer } from '../test/support/server.ts';

export const inBench = (file) => fileURLToPath(new URL(file, import.meta.url));
export const bytesOf = (value) => Buffer.from(JSON.stringify(value));
export const percentile = (values, share) =>
  values.toSorted((a, b) => a - b)[Math.floor(share * values.length)];

/** The median in milliseconds, and the last result. It runs for a second, or five times if that takes under ten. */
export async function timed(run) {
  const durations = [];
  let result;
  for (let spent = 0; spent < (durations.length < 5 ? 10_000 : 1000); spent += durations.at(-1)) {
    const start = performance.now();
    result = await run();
    durations.push(performance.now() - start);
  }
  return { ms: percentile(durations, 0.499), result };
}

/** Bytes out and bytes in, so that the client's own JSON work is not timed. */
export function exchange(url, body, agent, type = 'application/json', accept = '*/*') {
  return new Promise((resolve, reject) => {
    const options = {
      method: 'POST',
      agent: agent ?? false,
      headers: { 'content-type': type, accept },
    };
    request(url, options, (response) => {
      const chunks = [];
      response.on('data', (chunk) => chunks.push(chunk)).on('error', reject);
      response.on('end', () => resolve({ status: response.statusCode, chunks }));
    })
      .on('error', reject)
      .end(body);
  });
}

export async function timeRoute(server, path, sent, type) {
  const body = Buffer.isBuffer(sent) ? sent : bytesOf(sent);
  const { ms, result } = await timed(() => exchange(server.url + path, body, undefined, type));
  const bytes = Buffer.concat(result.chunks);
  if (result.status !== 200) throw new Error(`${path}: ${bytes.toString('utf8', 0, 500)}`);
  return { ms, bytes, answer: JSON.parse(bytes.toString()) };
}

/** One bare dsyevd, with vectors. */
export async function timeEigendecomposition(rows) {
  const matrix = Matrix.fromRows(rows);
  return (await timed(() => lapack.eigen(matrix))).ms;
}

export const smallestEigenvalue = (rows) => lapack.eigenvalues(Matrix.fromRows(rows))[0];

/** The whole process, workers included, in MB. `VmHWM` is the peak and `VmRSS` the present; Linux only. */
export function memoryOf({ child }, figure = 'VmHWM') {
  const status = readFileSync(`/proc/${child.pid}/status`, 'utf8');
  return (Number(new RegExp(`${figure}:\\s*(\\d+)`).exec(status)[1]) * 1024) / 1e6;
}

export async function withServer(settings, use, command) {
  const server = await startServer(settings, command);
  try {
    return await use(server);
  } finally {
    await server.stop();
  }
}

/** A bare Fastify server that gives this answer: from /parsed it writes the JSON anew, from /stored it sends it as it is. */
export function withBareServer(answerBytes, use) {
  const prime = async (server) => {
    await exchange(`${server.url}/answer`, answerBytes);
    return use(server);
  };
  return withServer({}, prime, [process.execPath, inBench('rivals/bare-server.js')]);
}

/** One of the works of rivals/from-files.py, on these files: its seconds and its result, if pandas is installed. */
export function runPandas(work, files, modules = 'pandas') {
  const python = ['python3', '/usr/bin/python3'].find(
    (each) => spawnSync(each, ['-c', `import ${modules}`]).status === 0,
  );
  if (!python) return void console.log(`Skipped pandas: it needs ${modules}.`);
  const folder = mkdtempSync(join(tmpdir(), 'bench-'));
  for (const [name, bytes] of Object.entries(files)) writeFileSync(join(folder, name), bytes);
  const { status, stdout, stderr } = spawnSync(python, [inBench('rivals/from-files.py'), work, folder]);
  rmSync(folder, { recursive: true });
  if (status !== 0) throw new Error(`pandas failed: ${stderr}`);
  return JSON.parse(stdout);
}
