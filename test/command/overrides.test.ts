import { execFileSync } from 'node:child_process';
import jsonPatch from 'fast-json-patch';
import { expect, test } from 'vitest';
import { asOptions, overridden } from '../../src/command/overrides.ts';
import { studyRequest } from '../../src/study/value-at-risk/study.ts';

const study = { sample: { last: 104 }, horizonDays: 10, scenarios: [{ method: 'worstWindow', length: 26 }] };
const changed = (...overrides) => overridden(study, overrides, studyRequest);

test('a value is JSON or else text, and a number is text where only text is taken', () => {
  expect(
    changed('repair=true', 'horizonDays=', 'title=2024', 'sample/from=2008', 'scenarios/0/length=52'),
  ).toEqual({
    repair: true,
    title: '2024',
    sample: { last: 104, from: '2008' },
    scenarios: [{ method: 'worstWindow', length: 52 }],
  });
  expect(changed('title=Rates = risk').title).toBe('Rates = risk');
});

test.each([
  [{ op: 'add', path: '/reading', value: { roles: { 'Cur. val / EUR': 'value', 'Weight %': 'ignore' } } }],
  [{ op: 'replace', path: '/sample', value: { from: '2008' } }],
  [{ op: 'remove', path: '/scenarios/0/length' }],
  [{ op: 'add', path: '/exchangeRates', value: { EUR: 'EURUSD=X' } }],
  [{ op: 'add', path: '/assetsWeights', value: [1, -2.5] }],
  [{ op: 'replace', path: '/scenarios', value: [{ method: 'basel', level: 'high' }] }],
])('the options for %j, once through a shell, do what the patch does', (step) => {
  const words = execFileSync('sh', ['-c', `printf '%s\\n' ${asOptions([step])}`], { encoding: 'utf8' })
    .trim()
    .split('\n');
  expect(changed(...words.filter((word) => word !== '--set'))).toEqual(
    jsonPatch.applyPatch(structuredClone(study), [step], true).newDocument,
  );
});

test.each(['Value ($)', 'Size "net"', '%A%', 'GC=F'])(
  'a heading such as %s is never offered to a shell',
  (heading) => {
    expect(asOptions([{ op: 'add', path: `/reading/roles/${heading}`, value: 'value' }])).toBe(
      `in a study, set reading/roles/${heading} to "value"`,
    );
  },
);
