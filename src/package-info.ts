import { existsSync, readFileSync } from 'node:fs';

/** The package's folder: one up from the source, two up from the bundles in dist/src. */
export const PACKAGE_ROOT = new URL(
  existsSync(new URL('../package.json', import.meta.url)) ? '../' : '../../',
  import.meta.url,
);

export const VERSION = (
  JSON.parse(readFileSync(new URL('package.json', PACKAGE_ROOT), 'utf8')) as { version: string }
).version;
