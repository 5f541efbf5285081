import { defineConfig } from 'tsdown';

export default defineConfig({
  entry: {
    index: 'src/index.ts',
    analysis: 'src/analysis/index.ts',
    io: 'src/io/index.ts',
    plot: 'src/plot/index.ts',
    cli: 'src/cli/main.ts',
  },
  platform: 'neutral',
  target: 'es2022',
  dts: true,
  // The library itself imports nothing at run time, so a plain module script can load it.
  deps: { neverBundle: [/^node:/], onlyBundle: ['@assemblyscript/loader', 'leven'] },
  copy: [
    { from: 'node_modules/assemblyscript/LICENSE', to: 'dist/licenses/assemblyscript' },
    { from: 'node_modules/assemblyscript/NOTICE', to: 'dist/licenses/assemblyscript' },
    { from: 'node_modules/leven/license', to: 'dist/licenses/leven' },
  ],
});
