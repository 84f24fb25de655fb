/** Runs the commands in the README and the docs, and holds them to the answers printed beneath them. */
import { execFile } from 'node:child_process';
import {
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { subset } from 'semver';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { codesOf, messagesPage } from '../scripts/messages-page.ts';
import { MESSAGES } from '../src/messages/codes/index.ts';
import { describeSettings } from '../src/settings.ts';
import { readJson } from './support/contract.ts';
import { curl, powerShell } from './support/environment.ts';
import { MAIN, startServer } from './support/server.ts';

const run = promisify(execFile);
const read = (path) => readFileSync(path, 'utf8');
const pages = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
/** A fence may name a file after its language. The commands of its page then find that file. */
const blocksOf = (page) =>
  [...read(page).matchAll(/^```(\w+) ?(.*?)\n(.*?)^```/gms)].map(([, language, file, text]) => ({
    language,
    file,
    text,
  }));

const RUN = /^(npx |node dist\/src\/main\.js )?(correlation-stress )?run /gm;

const commands = pages.flatMap((page) =>
  blocksOf(page).flatMap(({ language, text }, at, blocks) => {
    const lines = text.split('\n').filter((line) => line.includes('localhost:3000/') || line.match(RUN));
    if (lines.length === 0 || !['sh', 'js'].includes(language)) return [];
    const next = blocks[at + 1];
    const printed = next && !next.file && ['json', 'csv', 'text'].includes(next.language) ? next : undefined;
    const files = blocks.slice(0, at).filter(({ file }) => file && !file.startsWith('examples/'));
    return [
      {
        page,
        title: lines[0].slice(0, 60),
        language,
        lines: language === 'js' ? [text] : lines,
        files,
        printed,
      },
    ];
  }),
);

/** What sh, cmd and PowerShell do not read alike: any of these within double quotes, and more outside them. */
const isPortable = (line) =>
  !/[$`\\%!]/.test(line) && !/['"#&|;<>(){},^*]| @|^\w+=/.test(line.replaceAll(/"[^"]*"/g, 'quoted'));

/** Printed numbers are rounded, and a printed object may leave fields out. */
function expectShown(actual, shown) {
  if (typeof shown === 'number') {
    const decimals = String(shown).split('.')[1]?.length ?? 0;
    expect(actual).toBeCloseTo(shown, Math.abs(shown) < 10 ? Math.max(2, decimals) : decimals);
  } else if (typeof shown === 'object') {
    if (Array.isArray(shown)) expect(actual).toHaveLength(shown.length);
    for (const [key, part] of Object.entries(shown)) expectShown(actual[key], part);
  } else {
    expect(actual).toBe(shown);
  }
}

const PARSERS = {
  json: JSON.parse,
  csv: (text) =>
    text
      .trim()
      .split(/\r?\n/)
      .map((line) => line.split(',').map((cell) => (/^-?\d/.test(cell) ? Number(cell) : cell))),
};

let server;
beforeAll(async () => void (server = await startServer()));
afterAll(() => server.stop());

const SHELLS = {
  sh: ['sh', '-c'],
  ...(powerShell && { PowerShell: [powerShell, '-NoProfile', '-Command'] }),
};

describe.skipIf(!curl).each(Object.entries(SHELLS))('in %s', (_, shell) => {
  test.each(commands)('$page: $title', async ({ language, lines, files, printed }) => {
    const cwd = mkdtempSync(join(tmpdir(), 'docs-'));
    onTestFinished(() => rmSync(cwd, { recursive: true }));
    symlinkSync(resolve('examples'), join(cwd, 'examples'), 'junction');
    for (const { file, text } of files) writeFileSync(join(cwd, file), text);
    const [program, ...options] = language === 'js' ? [process.execPath, '--input-type=module', '-e'] : shell;
    let stdout = '';
    for (const line of lines) {
      const local = line
        .replaceAll('localhost:3000', new URL(server.url).host)
        .replace(/^curl /, 'curl --fail-with-body ')
        .replace(RUN, `node "${MAIN}" run `);
      // A command may be there to show a refusal or a broken limit. Its page then prints what it says.
      const ended = await run(program, [...options, local], { cwd }).catch((failure) => {
        if (!printed) throw failure;
        return failure;
      });
      stdout += ended.stdout + (line.match(RUN) ? ended.stderr : '');
    }
    if (printed?.language === 'text')
      expect(stdout.split(/\r?\n/)).toEqual(expect.arrayContaining(printed.text.trim().split('\n')));
    else if (printed) expectShown(PARSERS[printed.language](stdout), PARSERS[printed.language](printed.text));
  });
});

test.each(pages)('the commands in %s are the same in sh, cmd and PowerShell', (page) => {
  const lines = blocksOf(page).flatMap(({ language, text }) => (language === 'sh' ? text.split('\n') : []));
  expect(lines.filter((line) => !isPortable(line))).toEqual([]);
});

test('so are the npm scripts, which sh and cmd both chain with &&', () => {
  const lines = Object.values(readJson('package.json').scripts).flatMap((script) => script.split(' && '));
  expect(lines.filter((line) => !isPortable(line))).toEqual([]);
});

test.each(pages)('%s shows the example files as they are', (page) => {
  for (const { file, text } of blocksOf(page))
    if (file.startsWith('examples/')) expect(text).toBe(read(file));
});

test('every version of Node that the package admits, its dependencies admit too', () => {
  const { node } = readJson('package.json').engines;
  const narrower = Object.entries(readJson('package-lock.json').packages).filter(
    ([, { engines, optional }]) => !optional && !subset(node, engines?.node ?? '*'),
  );
  expect(narrower.map(([name, { engines }]) => `${name} ${engines.node}`)).toEqual([]);
});

test('every setting is documented', () => {
  for (const [name] of describeSettings().matchAll(/(?<=^ {2})\w+/gm))
    expect(read('docs/operations.md')).toContain(`\`${name}\``);
});

test('every code has a meaning', () => {
  expect(codesOf(MESSAGES).flatMap(({ code, meaning }) => (meaning ? [] : [code]))).toEqual([]);
});

test('the list of codes is current; if not, run: npm run openapi', () => {
  expect(read('docs/messages.md')).toBe(messagesPage());
});

test.each(pages)('the links in %s lead somewhere', (page) => {
  const targets = [...read(page).matchAll(/\]\((?!http)([^)#]+)/g)].map(([, path]) =>
    join(dirname(page), path),
  );
  expect(targets.filter((path) => !existsSync(path))).toEqual([]);
});
