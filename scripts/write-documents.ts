/** Writes the two documents that come from the source. Tests fail while either is stale. */
import { writeFileSync } from 'node:fs';
import { buildDocument } from '../src/http/pages/openapi.ts';
import { messagesPage } from './messages-page.ts';

const write = (path: string, text: string): void =>
  writeFileSync(new URL(`../${path}`, import.meta.url), text);

write('openapi/openapi.json', `${JSON.stringify(buildDocument(), null, 2)}\n`);
write('docs/messages.md', messagesPage());
