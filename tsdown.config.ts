import { readFileSync, writeFileSync } from 'node:fs';
import { defineConfig } from 'tsdown';
import { METHODS } from './src/methods/registry';

const WORKER_TEXT = './browser-worker-text.js';
const common = { platform: 'neutral', target: 'es2022' } as const;

const optionsByMethod = Object.fromEntries(
  Object.entries(METHODS).map(([name, { options }]) => [name, options]),
);

export default defineConfig([
  {
    ...common,
    entry: {
      index: 'src/index.ts',
      analysis: 'src/analysis/index.ts',
      io: 'src/io/index.ts',
      multi: 'src/multi/index.ts',
      parallel: 'src/parallel/node.ts',
      'parallel-browser': 'src/parallel/browser.ts',
      plot: 'src/plot/index.ts',
      cli: 'src/cli/main.ts',
      'node-worker': 'src/parallel/node-worker.ts',
      'bench-worker': 'src/cli/bench-worker.ts',
      'batch-worker': 'src/cli/batch-worker.ts',
    },
    dts: true,
    // Names and lines are kept, so that a stack trace can still be read.
    minify: { compress: true, mangle: false, codegen: { removeWhitespace: false } },
    // Starting up is mostly reading and parsing, so the solver is one file with no comments.
    outputOptions: {
      comments: { jsdoc: false },
      codeSplitting: { groups: [{ name: 'solver', test: /src\/evolution\/(solve|prepare|riemann)\.ts$/ }] },
    },
    plugins: [
      { name: 'worker-text', resolveId: (id) => (id === WORKER_TEXT ? { id, external: true } : null) },
    ],
    // Only shockfront/io and the command import anything at run time, so a plain module script can load the rest.
    deps: {
      neverBundle: [/^node:/],
      onlyBundle: ['d3-array', 'fflate', 'leven', 'saxen'],
    },
    copy: [
      'src/problem/problem.schema.json',
      { from: 'node_modules/assemblyscript/LICENSE', to: 'dist/licenses/assemblyscript' },
      { from: 'node_modules/assemblyscript/NOTICE', to: 'dist/licenses/assemblyscript' },
      { from: 'node_modules/d3-array/LICENSE', to: 'dist/licenses/d3-array' },
      { from: 'node_modules/papaparse/LICENSE', to: 'dist/licenses/papaparse' },
      { from: 'node_modules/leven/license', to: 'dist/licenses/leven' },
      { from: 'node_modules/fflate/LICENSE', to: 'dist/licenses/fflate' },
      { from: 'node_modules/saxen/LICENSE', to: 'dist/licenses/saxen' },
    ],
  },
  {
    ...common,
    // One file with no imports, so that it also runs from its text.
    entry: { 'browser-worker': 'src/parallel/browser-worker.ts' },
    dts: false,
    minify: true,
    deps: { onlyBundle: false },
    onSuccess: () => {
      const text = JSON.stringify(readFileSync('dist/browser-worker.js', 'utf8'));
      writeFileSync(`dist/${WORKER_TEXT}`, `export default ${text};\n`);
    },
  },
  ...Object.entries({ page: 'src/playground/page/main.ts', worker: 'src/playground/worker/main.ts' }).map(
    ([name, path]) => ({
      ...common,
      platform: 'browser' as const,
      entry: { [name]: path },
      outDir: 'dist/playground',
      define: { OPTIONS_BY_METHOD: JSON.stringify(optionsByMethod) },
      dts: false,
      minify: true,
      deps: { alwaysBundle: ['papaparse'], onlyBundle: false as const },
      copy:
        name === 'page'
          ? ['src/playground/index.html', 'src/playground/style.css', 'src/playground/icon.svg']
          : [],
    }),
  ),
]);
