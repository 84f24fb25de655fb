/** The embedded back end in the real server. */
import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { memoryOf } from '../../bench/measure.ts';
import { expectClose, expectValid } from '../support/algebra.ts';
import { factorMarket, randomReturns, seeded, times } from '../support/markets.ts';
import { serverForTest } from '../support/server-for-test.ts';
import { MAIN } from '../support/server.ts';
import { eventually } from '../support/waiting.ts';

const EMBEDDED = { LINEAR_ALGEBRA: 'embedded', WORKERS: '1' };

// V8 has no SIMD for an x86 processor without SSE4.1.
test.skipIf(process.arch !== 'x64')(
  'without SIMD the service says so, and gives the same repair',
  async () => {
    const servers = await Promise.all([
      serverForTest(EMBEDDED),
      serverForTest(EMBEDDED, [process.execPath, '--no-enable-sse4-1', MAIN]),
    ]);
    const request = { assetsCorrelationMatrix: factorMarket(30, 0.3) };
    const [withSimd, without] = await Promise.all(
      servers.map(
        async (server) =>
          (await server.post('/correlation/matrix/nearest', request)).body.assetsCorrelationMatrix,
      ),
    );
    expectValid(without);
    expectClose(without, withSimd, 1e-9);
    expect(servers.map((server) => server.log().includes('WebAssembly SIMD cannot run'))).toEqual([
      false,
      true,
    ]);
  },
);

test.skipIf(!existsSync('/proc/self/status'))(
  'an idle worker gives back the memory that WebAssembly grew',
  async () => {
    // Above 32 MiB the C library returns a freed matrix to the system at once, so that it does not blur the count.
    const assets = 2100;
    const matrixMb = (8 * assets ** 2) / 1e6;
    const server = await serverForTest({ ...EMBEDDED, MAX_ASSETS: String(assets) });
    const before = memoryOf(server, 'VmRSS');
    const ones = times(assets, () => 1);
    const { status } = await server.post('/stress/var', {
      assetsReturns: randomReturns(seeded(1), assets, 4),
      assetsWeights: ones,
      assetsVolatilities: ones,
      includeMatrices: false,
      scenarios: [],
    });
    expect(status).toBe(200);
    // The matrix, and its copy in the module: one left behind would fail the last check.
    expect(memoryOf(server, 'VmHWM') - before).toBeGreaterThan(2 * matrixMb);
    await eventually(() => memoryOf(server, 'VmRSS') - before).toBeLessThan(matrixMb);
  },
);
