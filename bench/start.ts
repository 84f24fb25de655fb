/** From the command to the first answer, against a bare Fastify. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { factorMarket, times } from '../test/support/markets.ts';
import { MAIN, freePort } from '../test/support/server.ts';
import { bytesOf, exchange, inBench, percentile } from './measure.ts';
import { printTable, target } from './report.ts';

const ROUNDS = 9;
const MOST_TRIES = 5000;

const STARTS = {
  'bare Fastify': [inBench('rivals/bare-server.js'), '/answer', {}],
  bounds: [MAIN, '/bounds', { assetsCorrelationMatrix: factorMarket(4), assetsGroup: [1, 2] }],
  'a repair, in a worker': [
    MAIN,
    '/correlation/matrix/nearest',
    { assetsCorrelationMatrix: factorMarket(4, 0.9) },
  ],
};

async function timeStart([file, path, request]) {
  const PORT = await freePort();
  const start = performance.now();
  const child = spawn(process.execPath, [file], { env: { ...process.env, PORT }, stdio: 'ignore' });
  try {
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      const answer = await exchange(`http://127.0.0.1:${PORT}${path}`, bytesOf(request)).catch(() =>
        sleep(5),
      );
      if (answer?.status === 200) return performance.now() - start;
    }
    throw new Error(`${file} never answered.`);
  } finally {
    child.kill('SIGKILL');
    await once(child, 'exit');
  }
}

export async function start() {
  const starts = Object.entries(STARTS);
  const durations = times(starts.length, () => []);
  for (let round = 0; round < ROUNDS; round++)
    for (const [at, [, each]] of starts.entries()) durations[at].push(await timeStart(each));
  const medians = durations.map((each) => percentile(each, 0.5));
  const rows = starts.map(([name], at) => ({
    'first answer': name,
    ms: medians[at],
    ratio: medians[at] / medians[0],
  }));
  printTable(rows);
  for (const row of rows.slice(1))
    target(`from the command to ${row['first answer']}, over a bare Fastify`, row.ratio, { atMost: 4 });
}
