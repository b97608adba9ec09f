import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: ['test/support/global-setup.ts'],
    // Each embedded database takes about 1 GB and a core.
    maxWorkers: 2,
    // Loading the product anew for each test file would take longer than most files' tests.
    isolate: false,
    unstubEnvs: true,
    experimental: { fsModuleCache: true },
    testTimeout: 120_000,
    hookTimeout: 180_000,
  },
});
