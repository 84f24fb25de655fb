#!/usr/bin/env node
/** The command. Each part is loaded only when it is asked for, so that --help and a wrong setting answer at once. */
import { readCommandLine } from './command-line.ts';
import { StartupError } from './settings.ts';
import { namingSource } from './stack-traces.ts';

try {
  const command = readCommandLine(process.argv.slice(2), process.env);
  if (typeof command === 'string') console.log(command);
  else await (await import('./http/serve.ts')).serve(command);
} catch (error) {
  console.error(error instanceof StartupError ? error.message : namingSource((error as Error).stack ?? ''));
  process.exit(1);
}
