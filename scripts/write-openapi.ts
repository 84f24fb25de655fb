import { writeFileSync } from 'node:fs';
import { buildDocument } from '../src/http/pages/openapi.ts';

writeFileSync(
  new URL('../openapi/openapi.json', import.meta.url),
  `${JSON.stringify(buildDocument(), null, 2)}\n`,
);
