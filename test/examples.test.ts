import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { expectClose } from './support/algebra.ts';
import { attemptFiles } from './support/call.ts';
import { readJson } from './support/contract.ts';
import { python } from './support/environment.ts';
import { serverForTest } from './support/server-for-test.ts';

const files = Object.fromEntries(
  ['prices.csv', 'holdings.csv'].map((name) => [name, readFileSync(`examples/${name}`)]),
);
const study = readJson('examples/study.json');

test('the example study is the one that its files open with, and gives no caution', async () => {
  const { warnings, scenarios, standardScenarios } = await attemptFiles('/stress/var', files, study);
  expect({ ...study, title: undefined, scenarios: standardScenarios }).toEqual(
    (await attemptFiles('/import', files)).study,
  );
  expect(warnings.filter(({ level }) => level === 'caution')).toEqual([]);
  expect(scenarios.map(({ method }) => method)).toEqual(
    expect.arrayContaining(['plausible', 'worstWindow', 'historical']),
  );
});

test.skipIf(!python)(
  'the Python script gets from its frames what the service gets from the files',
  async () => {
    const server = await serverForTest();
    const { stdout, stderr } = await promisify(execFile)(python, ['examples/stress.py', server.url]);
    expect(stderr).toBe('');
    const { data: rows } = Papa.parse(stdout.trim(), { header: true, dynamicTyping: true });
    const { baseline, scenarios } = await attemptFiles('/stress/var', files, study);
    const expected = [{ name: 'Today', ...baseline }, ...scenarios];
    expect(rows.length).toBeGreaterThan(4);
    for (const { name, valueAtRisk } of rows)
      expectClose(valueAtRisk, expected.find((each) => each.name === name).valueAtRisk, 1);
  },
);
