import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/browser/*.test.ts'],
    testTimeout: 120_000,
    hookTimeout: 300_000,
    // Packing rebuilds dist, from which the playground is served.
    fileParallelism: false,
    expect: { poll: { timeout: 30_000 } },
  },
});
