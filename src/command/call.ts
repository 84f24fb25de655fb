/** What `correlation-stress run` was asked for. A wrong call is found before anything is computed. */
import { accessSync, constants, statSync } from 'node:fs';
import { dirname, extname, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { listOf } from '../messages/phrases.ts';
import { FORMATS, type AnswerFormat } from '../operation/formats.ts';
import { StartupError } from '../settings.ts';

const OPTIONS = {
  study: { type: 'string', short: 's', multiple: true },
  output: { type: 'string', short: 'o', multiple: true },
  set: { type: 'string', multiple: true },
  help: { type: 'boolean', short: 'h' },
} as const;

const ENDINGS = listOf(Object.keys(FORMATS), (format) => `.${format}`);

export const HELP = `Usage: correlation-stress run FILE... [--study STUDY.json] [--set FIELD=VALUE]... [--output PATH]...

Gives a book's value at risk, today and under scenarios, with no server. The files are its prices, returns or
matrix, and its holdings.

  -s, --study    The fields of /stress/var, as the workbench saves them. By default the standard study.
      --set      Changes one field of the study: horizonDays=1, sample/last=250. With no value it leaves it out.
  -o, --output   A file to write. The endings are ${ENDINGS}. With none, a table is printed.

Cautions go to standard error. It exits with 0, with 1 on a refusal, with 2 on a wrong call, and with 3 if
valueAtRiskLimit is broken today or in a scenario.`;

export interface Call {
  readonly files: readonly string[];
  readonly study?: string;
  readonly overrides: readonly string[];
  readonly outputs: readonly { readonly path: string; readonly format: AnswerFormat }[];
}

const CAUSES: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EBUSY: 'another program has it open',
};

/** Runs what touches a file, and has its failure name that file. */
export function withFile<Result>(verb: 'read' | 'write', path: string, act: () => Result): Result {
  try {
    return act();
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new StartupError(`Cannot ${verb} ${path}: ${CAUSES[code] ?? message}.`);
  }
}

function isSameFile(a: string, b: string): boolean {
  const [first, second] = [a, b].map((path) => statSync(path, { bigint: true, throwIfNoEntry: false }));
  return first && second ? first.dev === second.dev && first.ino === second.ino : resolve(a) === resolve(b);
}

function readOutput(path: string, inputs: readonly string[]): Call['outputs'][number] {
  const format = extname(path).slice(1).toLowerCase();
  if (!Object.hasOwn(FORMATS, format))
    throw new StartupError(`The ending of ${path} chooses no format. The endings are ${ENDINGS}.`);
  withFile('write', path, () => accessSync(dirname(path), constants.W_OK));
  if (withFile('write', path, () => inputs.some((input) => isSameFile(input, path))))
    throw new StartupError(`${path} is also an input, which would be lost. Choose another --output.`);
  return { path, format: format as AnswerFormat };
}

function parse(
  args: string[],
): ReturnType<typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true }>> {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    throw new StartupError(`${(error as Error).message}\nSee correlation-stress run --help.`);
  }
}

export function readCall(args: string[]): Call | 'help' {
  const { values, positionals: files } = parse(args);
  const { help, study: studies = [], set: overrides = [], output = [] } = values;
  if (help) return 'help';
  const inputs = [...files, ...studies];
  if (inputs.length === 0) throw new StartupError(`Name the files to read.\n\n${HELP}`);
  if (studies.length > 1)
    throw new StartupError('Give --study once, and run the command again for each other study.');
  const misplaced = files.find((file) => /\.json$/i.test(file));
  if (misplaced)
    throw new StartupError(`${misplaced} is not a table. If it is a study, write --study before it.`);
  const bare = overrides.find((override) => override.indexOf('=') < 1);
  if (bare !== undefined)
    throw new StartupError(`--set takes FIELD=VALUE, such as horizonDays=1, not "${bare}".`);
  return { files, study: studies[0], overrides, outputs: output.map((path) => readOutput(path, inputs)) };
}
