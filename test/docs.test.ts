/** Runs the commands in the README and the docs, and holds them to the answers printed beneath them. */
import { execFile } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { codesOf, messagesPage } from '../scripts/messages-page.ts';
import { MESSAGES } from '../src/messages/codes/index.ts';
import { describeSettings } from '../src/settings.ts';
import { curl } from './support/environment.ts';
import { startServer } from './support/server.ts';

const run = promisify(execFile);
const read = (path) => readFileSync(path, 'utf8');
const pages = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const blocksOf = (page) =>
  [...read(page).matchAll(/^```(\w+)\n(.*?)^```/gms)].map(([, language, text]) => ({ language, text }));

const commands = pages.flatMap((page) =>
  blocksOf(page).flatMap(({ language, text }, at, blocks) =>
    text.includes('localhost:3000/')
      ? [{ page, route: /3000(\/[\w/]+)/.exec(text)[1], language, text, printed: blocks[at + 1] }]
      : [],
  ),
);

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
  text: String,
  csv: (text) =>
    text
      .trim()
      .split(/\r?\n/)
      .map((line) => line.split(',').map((cell) => (/^-?\d/.test(cell) ? Number(cell) : cell))),
};

let server;
beforeAll(async () => void (server = await startServer()));
afterAll(() => server.stop());

test.skipIf(!curl).each(commands)('$page: $route', async ({ language, text, printed }) => {
  const local = text.replaceAll('localhost:3000', new URL(server.url).host);
  const { stdout } = await (language === 'js'
    ? run(process.execPath, ['--input-type=module', '-e', local])
    : run('sh', ['-c', local]));
  const parse = PARSERS[printed.language];
  expectShown(parse(stdout), parse(printed.text));
});

test.each(['adjust.json', 'value-at-risk.js'])('the README shows examples/%s as it is', (name) => {
  expect(blocksOf('README.md').map(({ text }) => text)).toContain(read(`examples/${name}`));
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
