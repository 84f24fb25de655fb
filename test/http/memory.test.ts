/** Admission against MEMORY_LIMIT_BYTES and the deadline. The benchmark shows that the process keeps to the limit. */
import { setImmediate as nextTurn } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { valueAtRisk } from '../../routes/stress/var.ts';
import { watchAllocations, zeros } from '../../src/engine/linalg/vector.ts';
import { admit } from '../../src/http/jobs/admission.ts';
import { execute } from '../../src/http/jobs/execute.ts';
import { Outgrown } from '../../src/http/jobs/job.ts';
import { Allowance, inUse } from '../../src/http/lanes/allowance.ts';
import { collectGarbage } from '../../src/http/lanes/garbage.ts';
import { Memory } from '../../src/http/lanes/memory.ts';
import { FORMATS } from '../../src/operation/formats.ts';
import { attempt, attemptFiles, capacity, jobFor, useCapacity } from '../support/call.ts';
import { form, text } from '../support/files.ts';
import { factorMarket, randomReturns, seeded, times } from '../support/markets.ts';
import { serverForTest } from '../support/server-for-test.ts';
import { eventually } from '../support/waiting.ts';

const MIB = 2 ** 20;
const ones = (count) => times(count, () => 1);
const book = (n) => ({
  assetsCorrelationMatrix: factorMarket(n),
  assetsVolatilities: ones(n),
  assetsWeights: ones(n),
});
const history = (assets, periods) => ({ assetsReturns: randomReturns(seeded(1), assets, periods) });

function sharesOf(bytes, count) {
  const memory = new Memory({ shared: bytes, margin: 0, garbage: Infinity });
  const outcomes = [];
  const shares = times(count, (at) => {
    const share = memory.open();
    const claim = (wanted, signal = new AbortController().signal) =>
      void share.claim(wanted, signal).then((isGranted) => outcomes.push([at, isGranted]));
    return { ...share, claim, end: share.retain() };
  });
  return { memory, shares, outcomes: () => nextTurn().then(() => outcomes) };
}

test('claims wait their turn, and go ahead as memory comes free', async () => {
  const { memory, shares, outcomes } = sharesOf(100, 3);
  [60, 70, 10].forEach((bytes, at) => shares[at].claim(bytes));
  expect(await outcomes()).toEqual([[0, true]]);
  shares[0].hold(30);
  expect((await outcomes()).slice(1)).toEqual([[1, true]]);
  shares[0].end();
  expect([(await outcomes()).at(-1), memory.used]).toEqual([[2, true], 80]);
});

test('where two wait for what the other holds, the first gives way', async () => {
  const { shares, outcomes } = sharesOf(100, 2);
  for (const share of shares) share.hold(40);
  for (const share of shares) share.claim(90);
  expect(await outcomes()).toEqual([[0, false]]);
  shares[0].end();
  expect((await outcomes())[1]).toEqual([1, true]);
});

test('a claim that is abandoned lets the next go, and a stopped worker keeps its share until it is gone', async () => {
  const { memory, shares, outcomes } = sharesOf(100, 3);
  const hangUp = new AbortController();
  shares[0].claim(60);
  shares[1].claim(70, hangUp.signal);
  shares[2].claim(10);
  hangUp.abort();
  expect((await outcomes()).map(([, isGranted]) => isGranted)).toEqual([true, false, true]);
  const workerGone = shares[0].retain();
  shares[0].end();
  await nextTurn();
  expect(memory.used).toBe(70);
  workerGone();
  await nextTurn();
  expect(memory.used).toBe(10);
});

test('the bytes that a refusal says could be read are read, and a tenth more are not', async () => {
  useCapacity({ maxMemory: 3 * MIB });
  const answer = (periods) => attempt('/correlation/matrix', history(80, Math.floor(periods)));
  const { status, fits } = await answer(700);
  expect(status).toBe(413);
  const periods = (700 * fits.bytes) / JSON.stringify(history(80, 700)).length;
  expect((await answer(0.99 * periods)).fits).not.toHaveProperty('bytes');
  expect((await answer(1.1 * periods)).fits).toHaveProperty('bytes');
});

test('the assets and the periods that a refusal says would fit are answered, and a tenth more is not', async () => {
  // Enough to read the body, and too little for the work.
  useCapacity({ maxMemory: 3.5 * MIB });
  const answer = (assets, periods) => attempt('/correlation/matrix', history(assets, periods));
  const { status, fits, detail } = await answer(80, 600);
  expect([status, detail]).toEqual([413, expect.stringContaining(`would fit with ${fits.assets} assets`)]);
  for (const [share, code] of [
    [0.99, undefined],
    [1.1, 'too-large'],
  ]) {
    expect((await answer(Math.floor(share * fits.assets), 600)).code).toBe(code);
    expect((await answer(80, Math.floor(share * fits.observations))).code).toBe(code);
  }
});

test('a report and a CSV are not sized by the matrices that they do not hold', async () => {
  const json = { ...book(700), scenarios: times(100, () => ({ method: 'unchanged' })) };
  const admitted = async (format) => {
    const accepted = await valueAtRisk.accept({ json, uploads: [], query: {} }, [format]);
    return admit(accepted, { ...capacity, maxMemory: 256 * MIB }, FORMATS[format]);
  };
  await expect(admitted('json')).rejects.toThrow('too-large/answer');
  await Promise.all(['html', 'csv'].map(admitted));
});

function prices(assets, days) {
  const random = seeded(2);
  const day = (t) => new Date(Date.UTC(2000, 0, 1 + t)).toISOString().slice(0, 10);
  const rows = times(days, (t) => [day(t), ...times(assets, () => random.integer(90, 99))].join());
  return text(['Date', ...times(assets, (at) => `A${at}`)].join(), ...rows);
}

test('a file that changes lane is not read again', async () => {
  const file = prices(600, 30);
  const job = await jobFor('/correlation/matrix', form({ 'prices.csv': file }));
  const { to, kept } = await execute(job, 'quick');
  expect(to).toBe('heavy');
  const spoilt = Buffer.from(job.body).fill(
    '?',
    job.body.indexOf(file),
    job.body.indexOf(file) + file.length,
  );
  const carried = await execute({ ...job, body: spoilt, kept: structuredClone(kept) }, to);
  const direct = await execute(job, to);
  expect(Buffer.concat(carried.payload).equals(Buffer.concat(direct.payload))).toBe(true);
});

test('a file that unpacks to far more than is usual is read if there is memory for it, and else refused', async () => {
  const files = {
    'prices.csv.gz': gzipSync(
      prices(3, 300)
        .toString()
        .replace(/,\d\d/g, `$&.${'0'.repeat(900)}`),
    ),
  };
  expect((await attemptFiles('/correlation/matrix', files)).assetsNames).toHaveLength(3);
  useCapacity({ maxMemory: MIB });
  expect((await attemptFiles('/correlation/matrix', files)).code).toBe('too-large');
});

test('two requests that each need most of the memory run one after the other', async () => {
  const server = await serverForTest({ MEMORY_LIMIT_BYTES: String(400 * MIB) });
  const drawn = (draws) => ({ ...book(10), scenario: { method: 'unchanged' }, draws });
  const { body } = await server.post('/stress/returns', drawn(1_000_000));
  expect([body.status, body.detail]).toEqual([413, expect.stringContaining('MEMORY_LIMIT_BYTES')]);

  const { bytesPerRequest } = JSON.parse(
    server
      .log()
      .split('\n')
      .find((line) => line.includes('is at')),
  );
  const claims = [];
  let left = 2;
  const answers = times(left, () =>
    server.post('/stress/returns', drawn(body.cures[0].patch[0].value)).finally(() => left--),
  );
  await eventually(
    async () => claims.push(await server.metric('correlation_stress_claimed_bytes')) && left,
  ).toBe(0);
  expect((await Promise.all(answers)).map(({ status }) => status)).toEqual([200, 200]);
  expect(Math.max(...claims) / bytesPerRequest).toBeLessThan(1.02);
  await eventually(() => server.metric('correlation_stress_claimed_bytes')).toBe(0);
});

/** Holds that many MiB at once, or lets each go, in a room of 40. */
function allocate(mebibytes, keeps) {
  collectGarbage();
  const allowance = new Allowance({ most: 40 * MIB, garbage: 0, crowded: Infinity, atRest: inUse() });
  watchAllocations((bytes) => allowance.beforeAllocating(bytes));
  onTestFinished(() => watchAllocations(undefined));
  return times(mebibytes / 8, () => (keeps ? zeros(MIB) : zeros(MIB).length));
}

test('work that holds more than it may is stopped, whatever was estimated, and garbage does not count', () => {
  expect(allocate(160, false)).toHaveLength(20);
  expect(() => allocate(160, true)).toThrow(Outgrown);
});
