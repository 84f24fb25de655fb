import { defineConfig } from 'vitest/config';

/** These replace modules, and so need their own. The other files share theirs, which saves a second for each. */
const WITH_MOCKS = ['test/http/process.test.ts'];

export default defineConfig({
  test: {
    maxWorkers: '100%',
    env: { OPENBLAS_NUM_THREADS: '1' },
    // Only a guard against hangs: no test measures speed.
    testTimeout: 120_000,
    hookTimeout: 60_000,
    projects: [
      { extends: true, test: { name: 'isolated', include: WITH_MOCKS } },
      {
        extends: true,
        test: {
          name: 'shared',
          include: ['test/**/*.test.ts'],
          exclude: WITH_MOCKS,
          isolate: false,
          globalSetup: 'test/support/announce-skips.ts',
          setupFiles: 'test/support/default-back-end.ts',
        },
      },
    ],
  },
});
