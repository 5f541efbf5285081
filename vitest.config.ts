import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/browser/**'],
    testTimeout: 120_000,
    // The default leaves one core idle, which on two cores doubles the time.
    maxWorkers: '100%',
    // Hundreds of tests start Node, which takes twice as long if it must read more certificates. None uses the network.
    env: { NODE_EXTRA_CA_CERTS: '' },
    // Tests import the built package as Node does: a transformed copy runs several times slower.
    server: { deps: { external: [/\/dist\//] } },
  },
});
