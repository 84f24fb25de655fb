#!/usr/bin/env node
/** The command. Each part is loaded only when it is asked for, so that --help and a wrong setting answer at once. */
import { readCommandLine } from './command-line.ts';
import { StartupError } from './settings.ts';
import { namingSource } from './stack-traces.ts';

try {
  const args = process.argv.slice(2);
  if (args[0] === 'run') {
    process.exitCode = await (await import('./command/run.ts')).run(args.slice(1), process.env);
  } else {
    const command = readCommandLine(args, process.env);
    if (typeof command === 'string') console.log(command);
    else await (await import('./http/serve.ts')).serve(command);
  }
} catch (error) {
  console.error(error instanceof StartupError ? error.message : namingSource((error as Error).stack ?? ''));
  process.exit(1);
}
