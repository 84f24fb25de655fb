/** Installs the package into empty folders, from `npm pack` and from git, and checks that its command serves. */
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { factorMarket } from '../test/support/markets.ts';
import { startServer } from '../test/support/server.ts';

const scratch = mkdtempSync(join(tmpdir(), 'install-'));
const npm = (args, cwd) =>
  execFileSync('npm', args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });

function install(name, source) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  npm(['install', '--prefix', folder, '--no-audit', '--no-fund', '--prefer-offline', source], folder);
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

try {
  const archive = npm(['pack', '--silent', '--pack-destination', scratch]).trim().split('\n').at(-1);
  const packed = install('packed', join(scratch, archive));
  await check('from npm pack', packed, 'lapack');
  rmSync(join(packed, 'node_modules/koffi'), { recursive: true });
  await check('without koffi', packed, 'embedded');
  await check('from git', install('cloned', `git+${pathToFileURL(process.cwd())}`), 'lapack');
} finally {
  rmSync(scratch, { recursive: true });
}
