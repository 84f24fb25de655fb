import { afterAll, beforeAll, expect, test } from 'vitest';
import { examples, expectWithinContract } from '../support/contract.ts';
import { mutate } from '../support/mutation.ts';
import { forSeeds } from '../support/properties.ts';
import { startServer } from '../support/server.ts';

let server;
beforeAll(async () => void (server = await startServer()));
afterAll(() => server.stop());

const requests = examples.filter(({ type }) => type === 'application/json');

test.each(requests)(
  'a mutated example gets a 4xx problem or a sound answer: $path, $title',
  ({ path, value }) =>
    forSeeds(40, async (random) => {
      const request = mutate(random, value);
      const response = await server.post(path, request);
      expect(response.status, JSON.stringify(request)).toBeLessThan(500);
      expect(response.body.detail ?? '').not.toMatch(/\b(NaN|undefined|\[object)\b/);
      expectWithinContract(path, response);
    }),
);
