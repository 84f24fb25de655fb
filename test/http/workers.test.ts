import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { Lane } from '../../src/http/lanes/lane.ts';
import { Memory } from '../../src/http/lanes/memory.ts';
import { planMemory } from '../../src/memory-plan.ts';
import { factorMarket, times } from '../support/markets.ts';
import { serverForTest } from '../support/server-for-test.ts';
import { MAIN } from '../support/server.ts';
import { eventually, jobs, slowRequest, smallRequest } from '../support/waiting.ts';

const ONE_WORKER = { WORKERS: '1', LINEAR_ALGEBRA: 'embedded' };
const NEAREST = '/correlation/matrix/nearest';
const slow = slowRequest();

/** Starts a slow request, and returns the way to hang up on it. */
function occupy(server) {
  const connection = new AbortController();
  server.post('/stress/var', slow, { signal: connection.signal }).catch(() => {});
  return () => connection.abort();
}

test('a request runs where its work belongs, whatever the size of its body', async () => {
  const server = await serverForTest();
  const laneOf = async (path, request) => {
    const id = (await server.post(path, request)).headers.get('x-request-id');
    await eventually(server.log).toContain(id);
    return JSON.parse(
      server
        .log()
        .split('\n')
        .find((line) => line.includes(id)),
    ).lane;
  };
  const shortSeries = times(700, (at) => [0, at + 1, 2]);
  expect(await laneOf('/bounds', smallRequest)).toBe('in-place');
  expect(await laneOf(NEAREST, { assetsCorrelationMatrix: factorMarket(4, 0.9) })).toBe('quick');
  expect(await laneOf('/correlation/matrix', { assetsReturns: shortSeries })).toBe('heavy');
});

test('small requests, iterative ones too, are answered while a large one runs', async () => {
  const server = await serverForTest(ONE_WORKER);
  occupy(server);
  await eventually(() => jobs(server, 'running')).toBe(1);
  expect((await server.post('/bounds', smallRequest)).status).toBe(200);
  expect(
    (await server.post(NEAREST, { assetsCorrelationMatrix: factorMarket(8, 0.9) })).body.solver.name,
  ).toBe('dual-newton');
  expect(await jobs(server, 'running')).toBe(1);
});

test('a deadline gives 504 and frees the worker; work that cannot meet it is not begun', async () => {
  const server = await serverForTest({ ...ONE_WORKER, REQUEST_TIMEOUT_MS: '1000' });
  const { body } = await server.post('/stress/var', slow);
  expect([body.status, body.code, body.detail]).toEqual([
    504,
    'timeout',
    expect.stringMatching(/not done within/),
  ]);
  await eventually(() => jobs(server, 'running')).toBe(0);

  const wide = { assetsReturns: times(3500, (at) => [0, at + 1, 2]) };
  const foreseen = (await server.post('/correlation/matrix', wide)).body;
  expect([foreseen.code, foreseen.detail]).toEqual([
    'timeout',
    expect.stringMatching(/not begun.*would fit/),
  ]);
});

test('a worker that falls back to plain JavaScript says so', async () => {
  const inWorkers = `import { isMainThread } from 'node:worker_threads';
    if (!isMainThread) WebAssembly.Instance = class { constructor() { throw new Error('no address space'); } };`;
  const preload = `--import=data:text/javascript,${encodeURIComponent(inWorkers)}`;
  const server = await serverForTest(ONE_WORKER, [process.execPath, preload, MAIN]);
  await eventually(server.log).toMatch(/In a worker.*no address space.*plain JavaScript/);
});

test('a full queue gives 503; hanging up frees the queue, the worker and the bytes', async () => {
  const server = await serverForTest({ ...ONE_WORKER, MAX_QUEUE: '1' });
  const hangUps = [occupy(server), occupy(server)];
  await eventually(() => jobs(server, 'waiting')).toBe(1);
  const refused = await server.post('/stress/var', slow);
  expect([refused.status, refused.body.code, refused.headers.get('retry-after')]).toEqual([503, 'busy', '2']);

  for (const hangUp of hangUps) hangUp();
  await eventually(() => server.metric('correlation_stress_held_bytes')).toBe(0);
  await eventually(() => Promise.all([jobs(server, 'running'), jobs(server, 'waiting')])).toEqual([0, 0]);
  expect((await server.post('/stress/var', slowRequest(0))).status).toBe(200);
});

test('the queue is bounded by bytes too, and small requests still get in', async () => {
  const bytes = String(Math.round(1.5 * JSON.stringify(slow).length));
  const server = await serverForTest({ ...ONE_WORKER, MAX_BODY_BYTES: bytes, MAX_QUEUE_BYTES: bytes });
  occupy(server);
  await eventually(() => jobs(server, 'running')).toBe(1);
  expect((await server.post('/stress/var', slow)).body).toMatchObject({
    status: 503,
    detail: expect.stringContaining('bytes'),
  });
  expect((await server.post('/bounds', smallRequest)).status).toBe(200);
});

test('a worker that runs out of memory is replaced, and only its own request fails', async () => {
  // The option limits every thread's heap, whatever the pool asks for.
  const server = await serverForTest({ WORKERS: '1' }, [process.execPath, '--max-old-space-size=96', MAIN]);
  const series = `[${'0.5,'.repeat(99_999)}1]`;
  const fatal = server.post('/correlation/matrix', `{"assetsReturns":[${times(150, () => series)}]}`);
  await eventually(() => jobs(server, 'running')).toBe(1);
  const behind = server.post('/stress/var', slowRequest(0));
  const { status, body, headers } = await fatal;
  expect([status, body.detail, headers.get('retry-after')]).toEqual([
    503,
    expect.stringMatching(/worker.*memory/),
    '2',
  ]);
  expect((await behind).status).toBe(200);
  await eventually(server.log).toContain('ERR_WORKER_OUT_OF_MEMORY');
  await eventually(() => server.metric('correlation_stress_held_bytes')).toBe(0);
});

function laneOfFickleWorkers(options) {
  const workerFile = new URL('../fixtures/fickle-worker.js', import.meta.url);
  const memory = new Memory(planMemory(2 ** 30, 1));
  const lane = new Lane({
    workerFile,
    threads: 1,
    maxWaiting: 5,
    memory,
    onWorkerError() {},
    onNews() {},
    ...options,
  });
  onTestFinished(() => lane.close());
  const run = (job, signal = new AbortController().signal) =>
    lane.run({ ...job, body: new Uint8Array(1) }, signal, memory.open());
  return { lane, run };
}

test('a job that is stopped in a native call is answered at once, and keeps its slot until the call returns', async () => {
  // The call lasts as long as its connection to this gate.
  const gate = createServer().listen(0, '127.0.0.1');
  await once(gate, 'listening');
  const { lane, run } = laneOfFickleWorkers();
  const deadline = new AbortController();
  const query = `net.connect(${gate.address().port}, '127.0.0.1')`;
  const stopped = run({ operationId: 'native', query }, deadline.signal);
  const next = run({ operationId: 'answer' });
  const [call] = await once(gate, 'connection');
  gate.close();
  try {
    deadline.abort(new Error('too late'));
    await expect(stopped).rejects.toThrow('too late');
    expect([lane.running, lane.waiting]).toEqual([1, 1]);
  } finally {
    call.end();
  }
  expect(await next).toEqual({ outcome: 'answered' });
  expect(lane.running).toBe(0);
});

test.each([
  ['a job is given up', ({ run }) => run({ operationId: 'spin' })],
  ['its lane closes', ({ lane }) => lane.close()],
])('a worker is not stopped while it loads, which would end the process, when %s', async (_, stop) => {
  const loads = new Int32Array(new SharedArrayBuffer(4));
  await stop(laneOfFickleWorkers({ setup: { loads }, patienceMs: 1 }));
  expect(loads[0]).toBe(1);
});

test('a request that proves slow in the quick lane is moved to the heavy one', async () => {
  expect(await laneOfFickleWorkers({ patienceMs: 50 }).run({ operationId: 'spin' })).toEqual({
    outcome: 'deferred',
    to: 'heavy',
  });
});
