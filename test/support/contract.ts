/** Holds answers to the committed OpenAPI document, with a validator that knows nothing of zod. */
import { readFileSync } from 'node:fs';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { expect } from 'vitest';
import { expectValid } from './algebra.ts';

export const readJson = (path) => JSON.parse(readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8'));
export const document = readJson('openapi/openapi.json');

/** Closed, so that a field which the document does not mention fails too. */
const closed = JSON.parse(JSON.stringify(document), (_, node) =>
  node?.type === 'object' && node.properties ? { additionalProperties: false, ...node } : node,
);
const ajv = new Ajv2020({ strict: false, validateFormats: false }).addSchema(closed, 'api');

export function expectFits(schema, value) {
  const validate = ajv.getSchema(`api${schema.$ref}`);
  expect(validate(value) ? [] : validate.errors).toEqual([]);
}

const RESULTS = [
  'assetsCorrelationMatrix',
  'assetsCorrelationMatrixLowerBounds',
  'assetsCorrelationMatrixUpperBounds',
];

/** A 200 that fits its schema and keeps the promise, or a problem that fits its own. */
export function expectWithinContract(path, { status, headers, body }) {
  if (status !== 200) {
    expect(headers.get('content-type')).toContain('application/problem+json');
    expectFits({ $ref: '#/components/schemas/Problem' }, body);
    expect(body.status).toBe(status);
    return;
  }
  expectFits(document.paths[path].post.responses[200].content['application/json'].schema, body);
  if (body.warnings?.some(({ code }) => code === 'invalid-estimate')) return;
  for (const part of [body, ...(body.scenarios ?? [])])
    for (const field of RESULTS) if (part[field]) expectValid(part[field]);
}

export const atPointer = (value, pointer) =>
  pointer
    .split('/')
    .slice(1)
    .reduce((part, step) => part?.[step], value);

/** Every example in the document. */
export const examples = Object.entries(document.paths).flatMap(([path, { post }]) =>
  Object.entries(post?.requestBody.content ?? {}).flatMap(([type, { schema, examples: titled = {} }]) =>
    Object.entries(titled).map(([title, { value }]) => ({ path, type, schema, title, value })),
  ),
);
