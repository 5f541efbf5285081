import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { defineConfig, type Rolldown, type UserConfig } from 'tsdown';
// Node's own loader cannot follow the imports of src/, so the build script asks for tsdown's: --config-loader unrun.
import { OPTIONS_BY_METHOD } from './src/playground/model/method-options';

const WORKER_TEXT = './worker-text';
const ENTRIES = {
  index: 'src/index.ts',
  analysis: 'src/analysis/index.ts',
  io: 'src/io/index.ts',
  multi: 'src/multi/index.ts',
  parallel: 'src/parallel/node.ts',
  plot: 'src/plot/index.ts',
};

/** Rewrites each character beyond ASCII, with the backslash before it if it has one. */
const rewrite = (code: string, write: (text: string) => string): string =>
  code.replace(/\\?\P{ASCII}|(\\.)/gsu, (text, kept) => kept ?? write(text));
const escaped = (text: string): string =>
  text.replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);

type Span = { readonly start: number; readonly end: number };
/** What the plugins read of a node. */
interface Syntax extends Span {
  readonly type: string;
  readonly name?: string;
  readonly kind?: string;
  readonly quasi?: { readonly quasis: Span[] };
  readonly declarations?: (Span & { readonly id: Syntax; readonly init: Syntax | null })[];
  readonly elements?: (Syntax | null)[];
  readonly properties?: Syntax[];
}

/** Every node in a syntax tree. */
function nodesIn(node: object, nodes: Syntax[] = []): Syntax[] {
  if ('type' in node) nodes.push(node as Syntax);
  for (const child of Object.values(node)) if (child && typeof child === 'object') nodesIn(child, nodes);
  return nodes;
}

/** The literal parts of the tagged templates in a syntax tree. */
const rawPartsIn = (tree: object): Span[] => nodesIn(tree).flatMap(({ quasi }) => quasi?.quasis ?? []);

const isScript = (fileName: string): boolean => /\.c?js$/.test(fileName);
const scriptsIn = (bundle: Rolldown.OutputBundle): Rolldown.OutputChunk[] =>
  Object.values(bundle).flatMap((chunk) =>
    chunk.type === 'chunk' && isScript(chunk.fileName) ? [chunk] : [],
  );

/** Escapes all but ASCII in the scripts, so that they mean the same whatever charset they are read in. */
export const ascii: Rolldown.Plugin = {
  name: 'ascii',
  generateBundle(_, bundle) {
    for (const chunk of scriptsIn(bundle)) {
      // String.raw does not read escapes, so there the character becomes a substitution.
      let { code } = chunk;
      const rawParts = code.includes('String.raw') ? rawPartsIn(this.parse(code)) : [];
      for (const { start, end } of rawParts.sort((a, b) => b.start - a.start)) {
        const part = rewrite(code.slice(start, end), (text) => `\${${JSON.stringify(text)}}`);
        code = code.slice(0, start) + part + code.slice(end);
      }
      chunk.code = rewrite(code, (text) => escaped(text.replace('\\', '')));
    }
  },
};

/** Indents are a tenth of what must be parsed at start-up. They are tabs, which no text in the source starts a line with. */
const unindented: Rolldown.Plugin = {
  name: 'unindented',
  generateBundle(_, bundle) {
    for (const chunk of scriptsIn(bundle)) chunk.code = chunk.code.replace(/^\t+/gm, '');
  },
};

/** Writes `const [a, b] = [x, y]` as `const a = x, b = y`. That is shorter, and cold code then runs no iterator. */
export const unpaired: Rolldown.Plugin = {
  name: 'unpaired',
  renderChunk(code, { fileName }) {
    if (!isScript(fileName)) return null;
    const edits: (Span & { readonly text: string })[] = [];
    // With `var`, a value could read a name that the same pattern sets.
    for (const { kind, declarations = [] } of nodesIn(this.parse(code)))
      for (const { id, init, start, end } of kind === 'var' ? [] : declarations) {
        const names = id.elements ?? [];
        const values = init?.elements ?? [];
        if (names.length === 0 || names.length !== values.length) continue;
        if (!names.every((name): name is Syntax => name?.type === 'Identifier')) continue;
        if (!values.every((value): value is Syntax => value !== null && value.type !== 'SpreadElement'))
          continue;
        // Only the text around the values changes, since they may hold more such declarations.
        let from = start;
        for (const [k, value] of values.entries()) {
          edits.push({ start: from, end: value.start, text: `${k > 0 ? '), ' : ' '}${names[k].name} = (` });
          from = value.end;
        }
        edits.push({ start: from, end, text: ')' });
      }
    edits.sort((a, b) => a.start - b.start);
    const parts = edits.map(({ start, text }, k) => code.slice(edits[k - 1]?.end, start) + text);
    return parts.join('') + code.slice(edits.at(-1)?.end);
  },
};

/** V8 makes a new hidden class each time that it adds a field to a clone, as in `{ ...a, b }`. Starting from `...{}` avoids the clone, and saves a quarter of a small solve. */
const uncloned: Rolldown.Plugin = {
  name: 'uncloned',
  // After the minifier, which would undo it.
  generateBundle(_, bundle) {
    for (const chunk of scriptsIn(bundle)) {
      const { code } = chunk;
      const starts = nodesIn(this.parse(code))
        .flatMap(({ properties = [] }) =>
          properties.length > 1 && properties[0].type === 'SpreadElement' ? [properties[0].start] : [],
        )
        .sort((a, b) => a - b);
      chunk.code = [0, ...starts].map((start, k) => code.slice(start, starts[k])).join('...{}, ');
    }
  },
};

const common = { platform: 'neutral', target: 'es2022', plugins: [ascii, unpaired] } satisfies UserConfig;

const packageBuild = (extension: string) =>
  ({
    ...common,
    // Functions' names and lines are kept, so that a stack trace can still be read.
    minify: { compress: true, mangle: { keepNames: true }, codegen: { removeWhitespace: false } },
    // Starting up is mostly reading and parsing, so the solver is one file with no comments.
    outputOptions: {
      comments: { jsdoc: false },
      dynamicImportInCjs: false,
      strict: extension === '.cjs',
      codeSplitting: {
        groups: [{ name: 'solver', test: /src[\\/]evolution[\\/](solve|prepare|riemann)\.ts$/ }],
      },
    },
    plugins: [
      ...common.plugins,
      uncloned,
      unindented,
      {
        name: 'worker-text',
        resolveId: (id) =>
          id === `${WORKER_TEXT}.js` ? { id: WORKER_TEXT + extension, external: true } : null,
      },
    ],
    // Only shockfront/io and the command import anything at run time, so a plain module script can load the rest.
    deps: {
      neverBundle: [/^node:/],
      onlyBundle: ['d3-array', 'fflate', 'leven', 'saxen'],
    },
  }) satisfies UserConfig;

/** The playground's page needs only the methods' names and options, and not the solver that their table imports. */
const methodOptions: Rolldown.Plugin = {
  name: 'method-options',
  load: (id) =>
    id.endsWith('method-options.ts')
      ? `export const OPTIONS_BY_METHOD = ${JSON.stringify(OPTIONS_BY_METHOD)};`
      : null,
};

export default defineConfig([
  {
    ...packageBuild('.js'),
    entry: {
      ...ENTRIES,
      'parallel-browser': 'src/parallel/browser.ts',
      cli: 'src/cli/main.ts',
      'bench-worker': 'src/cli/bench-worker.ts',
      'batch-worker': 'src/cli/batch-worker.ts',
    },
    dts: false,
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
    // For loaders that cannot require an ES module, such as Jest's. Node and bundlers never take this copy.
    ...packageBuild('.cjs'),
    entry: ENTRIES,
    format: 'cjs',
    outDir: 'dist/cjs',
    dts: true,
    // Either kind of module can import these declarations, so each class has one type.
    onSuccess: () => {
      for (const name of [...Object.keys(ENTRIES), 'parallel-browser'])
        writeFileSync(`dist/${name}.d.ts`, `export * from './cjs/${name.replace('-browser', '')}.cjs';\n`);
    },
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
      mkdirSync('dist/cjs', { recursive: true });
      writeFileSync(`dist/${WORKER_TEXT}.js`, `export default ${text};\n`);
      writeFileSync(`dist/cjs/${WORKER_TEXT}.cjs`, `module.exports = ${text};\n`);
    },
  },
  ...Object.entries({ page: 'src/playground/page/main.ts', worker: 'src/playground/worker/main.ts' }).map(
    ([name, path]) => ({
      ...common,
      platform: 'browser' as const,
      entry: { [name]: path },
      outDir: 'dist/playground',
      plugins: [...common.plugins, methodOptions],
      dts: false,
      minify: true,
      deps: { alwaysBundle: ['papaparse'], onlyBundle: false as const },
      copy:
        name === 'page'
          ? ['src/playground/index.html', 'src/playground/*.css', 'src/playground/icon.svg']
          : [],
    }),
  ),
]);
