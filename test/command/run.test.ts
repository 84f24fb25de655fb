/** The built command, as a user or a scheduler runs it. */
import { execFile } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { attemptFiles, callAs } from '../support/call.ts';
import { python } from '../support/environment.ts';
import { form, text } from '../support/files.ts';
import { MAIN } from '../support/server.ts';

const example = Object.fromEntries(
  ['prices.csv', 'holdings.csv'].map((name) => [name, readFileSync(`examples/${name}`)]),
);

/** At 99% over a year the value at risk is 2.326 × 50 today, and 2.326 × 70 at worst. */
const pair = {
  'matrix.csv': text(',Oak,Elm', 'Oak,1,0', 'Elm,0,1'),
  'book.csv': text('Asset,Market Value,Volatility', 'Oak,300,10%', 'Elm,400,10%'),
  'study.json': JSON.stringify({
    confidenceLevel: 0.99,
    horizonDays: 252,
    scenarios: [{ name: 'As one', method: 'worstCase' }],
  }),
};
const PAIR = 'matrix.csv book.csv --study study.json';

function folderWith(files) {
  const cwd = mkdtempSync(join(tmpdir(), 'command-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
  // The back end of the calls that the answers are compared with. A PORT that no server could take must not matter.
  const env = { ...process.env, LINEAR_ALGEBRA: 'embedded', PORT: 'none' };
  return {
    read: (name) => readFileSync(join(cwd, name)),
    has: (name) => existsSync(join(cwd, name)),
    async run(options, before = '') {
      const line = `${before} "${process.execPath}" "${MAIN}" run ${options}`;
      const {
        code = 0,
        stdout,
        stderr,
      } = await promisify(execFile)('sh', ['-c', line], { cwd, env }).catch((ended) => ended);
      return { code, stdout, stderr };
    },
  };
}

test('with two files and no study, one run writes what the route answers to the opening study, in every format', async () => {
  const folder = folderWith(example);
  const formats = ['json', 'csv', 'html', 'xlsx'];
  const ended = await folder.run(
    `prices.csv holdings.csv ${formats.map((format) => `--output out.${format}`).join(' ')}`,
  );
  expect(ended).toEqual({ code: 0, stdout: '', stderr: '' });
  const { study } = await attemptFiles('/import', example);
  for (const format of formats) {
    const answered = Buffer.from(await callAs(format, '/stress/var', form(example, study)));
    expect(folder.read(`out.${format}`).equals(answered), format).toBe(true);
  }
});

test('with no output it prints a table', async () => {
  expect(await folderWith(pair).run(PAIR)).toEqual({
    code: 0,
    stderr: '',
    stdout: `Value at risk at 99% over 252 days

Scenario  Value at risk  Change
Today             116.3
As one            162.8  +40.0%

2 positions, 700 net and 700 gross.
`,
  });
});

test.each([
  [163, 0, ''],
  [150, 3, 'The limit is broken: As one (108.6%).\n'],
  [100, 3, 'The limit is broken: Today (116.3%) and As one (162.8%).\n'],
])('under a limit of %i it exits with %i, and still writes', async (limit, code, stderr) => {
  const folder = folderWith(pair);
  expect(await folder.run(`${PAIR} --set valueAtRiskLimit=${limit} -o out.csv`)).toEqual({
    code,
    stderr,
    stdout: '',
  });
  expect(folder.has('out.csv')).toBe(true);
});

/** The options after the label of the first cure. */
const firstCure = ({ stderr }) => /^ {2}.*?: (--set .*)$/m.exec(stderr)[1];

test.each([
  [
    'an invalid matrix',
    'invalid-matrix',
    { 'matrix.csv': text(',Oak,Elm,Ash', 'Oak,1,0.9,-0.9', 'Elm,0.9,1,0.9', 'Ash,-0.9,0.9,1') },
  ],
  [
    'a holding without prices',
    'unreadable-table',
    { 'book.csv': text('Asset,Market Value,Volatility', 'Oak,300,10%', 'Private fund,400,10%') },
  ],
])('%s is refused with 1, and the options that it offers work', async (_, code, files) => {
  const folder = folderWith({ ...pair, ...files });
  const refused = await folder.run(`${PAIR} -o out.html`);
  expect(refused).toMatchObject({
    code: 1,
    stdout: '',
    stderr: expect.stringContaining(`Refused (${code})`),
  });
  expect(folder.has('out.html')).toBe(false);
  expect((await folder.run(`${PAIR} ${firstCure(refused)}`)).code).toBe(0);
});

test('without a study too, a refusal of the files and then a caution give options that work', async () => {
  const prices = Array.from({ length: 120 }, (_, t) => {
    const date = new Date(Date.UTC(2010, t, 28)).toJSON().slice(0, 10);
    return `${date},${100 + 3 * Math.sin(t * t)},${t < 100 ? 50 + 2 * Math.cos(t * t * t) : 50}`;
  });
  const folder = folderWith({
    'prices.csv': text('Date,Oak,Elm', ...prices),
    'book.csv': text('Asset,Market Value', 'Oak,300', 'Elm,400', 'Private fund,1'),
  });
  let options = 'prices.csv book.csv';
  const refused = await folder.run(options);
  expect(refused.code).toBe(1);
  options += ` ${firstCure(refused)}`;
  const cautioned = await folder.run(options);
  expect(cautioned).toMatchObject({ code: 0, stdout: expect.stringContaining('Today') });
  const [stale] = /^Caution \(stale-prices\).*\n.*/m.exec(cautioned.stderr);
  const cured = await folder.run(`${options} ${firstCure({ stderr: stale })}`);
  expect(cured).toMatchObject({ code: 0, stderr: expect.not.stringContaining('stale-prices') });
});

test('where the columns of a file are not understood, it says how to name them, and that works', async () => {
  const book = text('Tili,Nimi,Laji,Arvo', 'a,Tammi,osake,300', 'a,Jalava,osake,400');
  const folder = folderWith({ ...pair, 'book.csv': book });
  const options = `${PAIR} --set "assetsVolatilities=[0.1,0.1]" --set proxies/Tammi=Oak --set proxies/Jalava=Elm`;
  expect((await folder.run(options)).stderr).toContain('--set "reading/roles/HEADING=ROLE"');
  const named = await folder.run(`${options} --set reading/roles/Nimi=asset --set reading/roles/Arvo=value`);
  expect(named.stdout).toContain('116.3');
});

test.each([
  [`${PAIR} --set confidenceLevel=99`, 1, /confidenceLevel: Must be below 1/],
  [`${PAIR} --set horizon=5`, 1, /closest is "horizonDays"/],
  ['matrix.csv --study book.csv', 1, /book\.csv: This is not JSON/],
  ['', 2, /Name the files/],
  ['matrix.csv absent.csv', 2, /Cannot read absent\.csv: there is no such file/],
  ['.', 2, /it is a folder/],
  ['matrix.csv book.csv study.json', 2, /write --study before it/],
  [`${PAIR} --output out.pdf`, 2, /The endings are \.json, \.csv/],
  [`${PAIR} --output absent/out.csv`, 2, /Cannot write absent\/out\.csv/],
  [`${PAIR} --output ./book.csv`, 2, /also an input/],
  [`${PAIR} --set repair`, 2, /FIELD=VALUE/],
  [`${PAIR} --outptu x.csv`, 2, /run --help/],
])('run %s exits with %i', async (options, code, said) => {
  expect(await folderWith(pair).run(options)).toEqual({
    code,
    stdout: '',
    stderr: expect.stringMatching(said),
  });
});

test.skipIf(!python)('on a terminal it shows its progress, and wipes it before the table', async () => {
  const onTerminal = `${python} -c "import pty, sys; pty.spawn(sys.argv[1:])" </dev/null`;
  const { stdout } = await folderWith(pair).run(PAIR, onTerminal);
  expect(stdout.split('\r\x1b[K').map((step) => step.split(' at 99%')[0])).toEqual([
    '',
    'Reading the files',
    'Scenario 1: As one',
    'Value at risk',
  ]);
});
