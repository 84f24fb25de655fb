/** Installs the package into empty folders, from `npm pack` and from git, and checks that its command serves. */
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { factorMarket } from '../test/support/markets.ts';
import { startServer } from '../test/support/server.ts';

const scratch = mkdtempSync(join(tmpdir(), 'install-'));
const npm = async (args, cwd) => (await promisify(execFile)('npm', args, { cwd })).stdout;

async function install(name, source) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  await npm(['install', '--prefix', folder, '--no-audit', '--no-fund', '--prefer-offline', source], folder);
  return folder;
}

async function check(title, folder, linearAlgebra) {
  const server = await startServer({}, [join(folder, 'node_modules/.bin/correlation-stress')]);
  try {
    assert.equal((await server.send('/health')).body.linearAlgebra, linearAlgebra);
    assert.equal(/Falling back.*koffi/.test(server.log()), linearAlgebra === 'embedded');
    const script = /src="\.(\/assets\/[^"]+\.js)"/.exec((await server.send('/')).text)[1];
    for (const path of [script, '/docs', '/docs/static/swagger-ui-bundle.js'])
      assert.equal((await server.send(path)).status, 200, path);
    // A repair always runs in a worker.
    const { body } = await server.post('/correlation/matrix/nearest', {
      assetsCorrelationMatrix: factorMarket(60, 0.3),
    });
    assert.deepEqual([body.diagnostics.input.valid, body.diagnostics.result.valid], [false, true]);
    console.log(`Installed ${title}: it serves, on ${linearAlgebra}.`);
  } finally {
    await server.stop();
  }
}

async function fromArchive() {
  const archive = (await npm(['pack', '--silent', '--pack-destination', scratch])).trim().split('\n').at(-1);
  const folder = await install('packed', join(scratch, archive));
  await check('from npm pack', folder, 'lapack');
  rmSync(join(folder, 'node_modules/koffi'), { recursive: true });
  await check('without koffi', folder, 'embedded');
}

async function fromGit() {
  await check('from git', await install('cloned', `git+${pathToFileURL(process.cwd())}`), 'lapack');
}

const outcomes = await Promise.allSettled([fromArchive(), fromGit()]);
rmSync(scratch, { recursive: true });
for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
