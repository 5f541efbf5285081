// The built package, as bundlers, CommonJS loaders and TypeScript's older settings meet it.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { buildSync } from 'esbuild';
import { Rolldown } from 'tsdown';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { ascii, unpaired } from '../../tsdown.config';
import { sandbox } from '../support/command';

const { exports, scripts } = JSON.parse(readFileSync('package.json', 'utf8'));
const ENTRIES = Object.keys(exports)
  .filter((path) => !path.endsWith('.json'))
  .map((path) => `shockfront${path.slice(1)}`);
// The ramp x/(1 + t).
const JOB = "{ problem: { flux: 'burgers', initial: 'x', domain: [0, 1] }, time: 1 }";
const CALL = `solveMany([${JOB}]).then(
  ([{ solution }]) => console.log(solution.valueAt(1), solution instanceof Solution),
  (error) => console.log(error.message));`;

const node = (...args) => spawnSync(process.execPath, args, { encoding: 'utf8' }).stdout;

function bundle(name, options) {
  const contents = `import { Solution } from 'shockfront'; import { solveMany } from 'shockfront/parallel'; ${CALL}`;
  const outfile = sandbox().path(name);
  buildSync({ stdin: { contents, resolveDir: '.' }, bundle: true, outfile, logLevel: 'silent', ...options });
  return outfile;
}

test.each([
  ['main.mjs', { format: 'esm' }],
  ['main.cjs', { format: 'cjs', minify: true, keepNames: true }],
])('solveMany runs from a bundle for Node: %s', (name, options) => {
  expect(node(bundle(name, { platform: 'node', ...options }))).toBe('0.5 true\n');
});

test('a worker that cannot start gets the remedy that fits', () => {
  expect(node(bundle('main.mjs', { platform: 'browser', format: 'esm' }))).toMatch(/"node" export condition/);
  const flag = process.allowedNodeEnvironmentFlags.has('--permission')
    ? '--permission'
    : '--experimental-permission';
  const locked = [flag, '--allow-fs-read=*', bundle('main.cjs', { platform: 'node' })];
  expect(node(...locked)).toMatch(/--allow-worker/);
  expect(node('--allow-worker', ...locked)).toBe('0.5 true\n');
});

test('every script is ASCII, and so needs no charset', () => {
  const files = readdirSync('dist', { recursive: true }).filter((name) => /\.c?js$/.test(name));
  expect(files).toContain('index.js');
  expect(files.filter((name) => readFileSync(join('dist', name)).some((byte) => byte > 127))).toEqual([]);
});

test('escaping keeps the meaning of names, strings, patterns and raw templates', async () => {
  const box = sandbox({
    'main.js': String.raw`const π = { é: '𝑥\\²' };
      console.log(π.é, /^[𝑥-𝑧]\\²$/u.test(π.é), /\×/.test('×'), String.raw${'`'}−\·${'$'}{1}≤${'`'});`,
  });
  const build = await Rolldown.rolldown({ input: box.path('main.js'), plugins: [ascii] });
  const [{ code }] = (await build.generate({})).output;
  expect(code).toMatch(/^\p{ASCII}+$/u);
  expect(node('-e', code)).toBe('𝑥\\² true true −\\·1≤\n');
});

test('splitting declarations keeps their meaning', async () => {
  const box = sandbox({
    'main.js': `let count = 0;
      const next = () => ++count;
      const [a, b] = [(next(), next()), (() => { let[c, d] = [next(), next()]; [c, d] = [d, c]; return c - d; })()], e = 5;
      const [f, g = 7] = [next(), undefined], [h, i] = [...'xy', 0], [, j] = [next(), next()], [k] = [8, next()];
      var [m, n] = [1, 2];
      var [m, n] = [n, m];
      for (let [p, q] = [0, 2]; p < q; p++) next();
      console.log(a, b, e, f, g, h, i, j, k, m, n, count);`,
  });
  const build = await Rolldown.rolldown({ input: box.path('main.js'), plugins: [unpaired] });
  const [{ code }] = (await build.generate({})).output;
  expect(code).not.toMatch(/\[(a, b|p, q)\]/);
  expect(node('-e', code)).toBe('2 1 5 5 7 x y 7 8 2 1 10\n');
});

test('a loader that cannot require an ES module gets the same exports, and they work', async () => {
  const script = `console.log(JSON.stringify(${JSON.stringify(ENTRIES)}.map((name) => Object.keys(require(name)).sort())));
    const [{ Solution }, { solveMany }] = [require('shockfront'), require('shockfront/parallel')]; ${CALL}`;
  const [names, answer] = node('--no-experimental-require-module', '-e', script).split('\n');
  const modules = await Promise.all(ENTRIES.map((name) => import(name)));
  expect([JSON.parse(names), answer]).toEqual([modules.map((all) => Object.keys(all).sort()), '0.5 true']);
});

test('in Node, require and import give one copy', () => {
  const script =
    "import('shockfront').then((all) => console.log(all.Solution === require('shockfront').Solution))";
  expect(node('-e', script)).toBe('true\n');
});

test.each([
  ['node10', 'commonjs'],
  ['node16', 'node16'],
])('TypeScript finds the types from CommonJS, with %s', (moduleResolution, module) => {
  const box = sandbox({
    'main.cts': `${ENTRIES.map((name, k) => `import * as entry${k} from '${name}';`).join('\n')}
      export const u: entry0.Solution = entry0.solve({ flux: 'burgers', initial: 'x' }, 1);`,
    'other.mts': `import type { Solution } from 'shockfront'; import { u } from './main.cjs'; export const v: Solution = u;`,
  });
  mkdirSync(box.path('node_modules'));
  symlinkSync(resolve('.'), box.path('node_modules/shockfront'), 'junction');
  const settings = {
    moduleResolution,
    module,
    strict: true,
    types: [],
    ignoreDeprecations: '6.0',
    skipDefaultLibCheck: true,
  };
  const program = ts.createProgram(
    [box.path('other.mts')],
    ts.convertCompilerOptionsFromJson(settings, '.').options,
  );
  expect(ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), ts.createCompilerHost({}))).toBe('');
});

test('the scripts hold only what sh and cmd.exe read alike', () => {
  const commands = Object.values(scripts).flatMap((script) => script.split(/ && | \|\| /));
  expect(
    commands.filter(
      (command) => !/^(npm|node|asc|tsdown|vitest|biome|tsc)( [\w.,:=/-]+| "[^"$`\\%!]*")*$/.test(command),
    ),
  ).toEqual([]);
});
