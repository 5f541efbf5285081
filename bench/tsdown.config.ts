import { defineConfig } from 'tsdown';

export default defineConfig({
  entry: ['run.ts', 'worker.ts', 'hand-written/worker.ts', 'memory-probe.ts'],
  outDir: '../build/bench',
  platform: 'node',
  dts: false,
  deps: { neverBundle: [/^shockfront/, 'playwright-core', 'tinybench'] },
});
