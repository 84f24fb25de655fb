import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { attempt } from '../support/call.ts';
import { randomHistory, randomMatrix, saveAtRandom } from '../support/dialects.ts';
import { fixture } from '../support/files.ts';
import { forSeeds } from '../support/properties.ts';

test.each(Object.entries({ matrix: randomMatrix, history: randomHistory }))(
  'a random %s in a random dialect reads back exactly',
  (_, make) =>
    forSeeds(300, async (random) => {
      const table = make(random);
      const file = await saveAtRandom(random, table);
      const answer = await attempt('/import', file);
      expect(answer.market, `${answer.detail}\n${file.toString('latin1', 0, 600)}`).toEqual(table.market);
    }),
);

const DAMAGE = [
  (_, bytes, at) => [bytes.subarray(0, at)],
  (_, bytes, at) => [bytes.subarray(at)],
  (random, bytes, at) => [bytes.subarray(0, at), bytes.subarray(at + random.integer(1, 40))],
  (random, bytes, at) => [bytes.subarray(0, at), Buffer.of(random.integer(0, 255)), bytes.subarray(at + 1)],
  (random, bytes, at) => [
    bytes.subarray(0, at),
    Buffer.from(random.pick([...',;\t\n" -.%[', '1e999', '\n\n'])),
    bytes.subarray(at),
  ],
  (random, bytes, at) => [bytes.subarray(0, at), bytes.subarray(random.integer(0, at))],
];

test.each(readdirSync(new URL('../fixtures/tables', import.meta.url)))(
  '%s, damaged, gives a result or a 422',
  (name) =>
    forSeeds(80, async (random) => {
      let bytes = fixture(name);
      for (let count = random.integer(1, 4); count > 0; count--)
        bytes = Buffer.concat(random.pick(DAMAGE)(random, bytes, random.integer(0, bytes.length)));
      const kind = random.pick([
        undefined,
        undefined,
        undefined,
        'correlation',
        'covariance',
        'prices',
        'portfolio',
      ]);
      const {
        status = 200,
        detail = '',
        market = {},
        warnings = [],
      } = await attempt('/import', bytes, { kind });
      expect([200, 422], detail).toContain(status);
      expect(detail).not.toMatch(/\b(undefined|NaN)\b/);
      const figures = [market.assetsCorrelationMatrix, market.assetsCovarianceMatrix, market.assetsWeights];
      expect(figures.flat(2).includes(null)).toBe(warnings.some(({ code }) => code === 'unknown-pairs'));
    }),
);
