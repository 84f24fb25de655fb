/** What this machine has beyond Node. Tests that need something absent are skipped, except in CI, where they fail. */
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { findBackEnd } from '../../src/engine/linalg/discovery.ts';

function findProgram(...names) {
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin'];
  return names
    .flatMap((name) => folders.map((folder) => join(folder, name)))
    .find((path) => existsSync(path));
}

const HAS_PANDAS = 'import importlib.util, sys; sys.exit(not importlib.util.find_spec("pandas"))';

const found = await findBackEnd({ mode: 'auto', library: process.env.LAPACK_LIBRARY });

export const lapackLibrary = found.library;
export const lapack = found.library ? found.backEnd : undefined;
export const chromium = process.env.CHROMIUM ?? findProgram('chromium', 'chromium-browser', 'google-chrome');
export const nginx = findProgram('nginx');
export const curl = findProgram('curl');
/** Only for a second run of the commands in the docs, so CI does without it. */
export const powerShell = findProgram('pwsh');
/** Debian's pandas belongs to the system's Python, which need not be the first on PATH. */
export const python = ['/usr/bin/python3', findProgram('python3')].find(
  (program) => program && spawnSync(program, ['-c', HAS_PANDAS]).status === 0,
);
export const corpus = process.env.CORPUS_DIR;

export const absences = [
  !lapack && 'the LAPACK back end: no library was found',
  !chromium && 'the workbench in a browser: no Chromium on PATH or in CHROMIUM',
  !nginx && 'replicas behind nginx: no nginx on PATH',
  !curl && 'the commands in the docs, and the one that the workbench copies: no curl on PATH',
  !python && 'the example in Python: no python3 with pandas',
  !corpus && 'the public data sets: CORPUS_DIR is not set',
].filter(Boolean);
