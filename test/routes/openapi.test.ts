import { execFile } from 'node:child_process';
import { copyFileSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import openapiTS, { astToString } from 'openapi-typescript';
import { expect, onTestFinished, test } from 'vitest';
import { buildDocument } from '../../src/http/pages/openapi.ts';
import { expectClose } from '../support/algebra.ts';
import { document, examples } from '../support/contract.ts';
import { serverForTest } from '../support/server-for-test.ts';

const run = promisify(execFile);

test('the committed document is current; if not, run: npm run openapi', () => {
  expect(document).toEqual(JSON.parse(JSON.stringify(buildDocument())));
});

test('every operation has a description, and every computation an example', () => {
  for (const [path, { post, get }] of Object.entries(document.paths)) {
    expect((post ?? get).description, path).toMatch(/\w+ \w+/);
    if (post) expect(examples.map((example) => example.path)).toContain(path);
  }
});

test('every choice of method is among named components, under a discriminator', () => {
  const { schemas } = document.components;
  const choices = [];
  JSON.stringify(document, (_, node) => {
    if ((node?.oneOf ?? node?.anyOf)?.some((each) => each.properties) || node?.oneOf) choices.push(node);
    return node;
  });
  expect(choices).toContain(schemas.Scenario);
  for (const { oneOf, discriminator } of choices) {
    expect(oneOf.map(({ $ref }) => $ref)).toEqual(Object.values(discriminator.mapping));
    for (const [method, $ref] of Object.entries(discriminator.mapping))
      expect(schemas[$ref.split('/').at(-1)].properties[discriminator.propertyName].const).toBe(method);
  }
});

test('a body of several content types stands beside an optional parameter, as openapi-python-client needs', () => {
  for (const [path, { post }] of Object.entries(document.paths))
    if (Object.keys(post?.requestBody.content ?? {}).length > 1)
      expect(
        post.parameters.filter(({ required }) => !required),
        path,
      ).not.toEqual([]);
});

test('a client generated from the document compiles, and calls a native and a mirrored route', async () => {
  const server = await serverForTest();
  const served = (await server.send('/openapi.json')).body;
  expect(served).toEqual(document);

  const folder = mkdtempSync(join(tmpdir(), 'client-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'), 'junction');
  writeFileSync(join(folder, 'api.d.mts'), astToString(await openapiTS(served)));
  copyFileSync('test/fixtures/typed-client.mts', join(folder, 'client.mts'));
  const options = '--strict --module nodenext --target es2023 --types node --skipLibCheck'.split(' ');
  const compile = [resolve('node_modules/typescript/bin/tsc'), ...options, 'client.mts'];
  await run(process.execPath, compile, { cwd: folder }).catch(({ stdout }) => expect.fail(stdout));

  const { stdout } = await run(process.execPath, [join(folder, 'client.mjs'), server.url]);
  // Two assets at 0.6 with a third lie within 0.36 ± 0.64 of each other.
  expectClose(JSON.parse(stdout), [-0.28, 'valid correlation matrix'], 1e-15);
});
