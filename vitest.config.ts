import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/support/announce-skips.ts',
    maxWorkers: '100%',
    env: { OPENBLAS_NUM_THREADS: '1' },
    // Only a guard against hangs: no test measures speed.
    testTimeout: 120_000,
    hookTimeout: 60_000,
  },
});
