// Has a release write its own fixtures, into test/fixtures/<its commit>. They are never written again.
//   node test/release/write-fixtures.mjs <a built checkout of the release>
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runnerImport } from 'vite';
import { ask, plain, sceneIntegrals } from './queries.mjs';
import { SAVED_CASES } from './saved-cases.mjs';

if (process.argv.length !== 3) throw new Error('Give the path of a built checkout.');
const checkout = resolve(process.argv[2]);
const output = (program, ...args) => execFileSync(program, args, { cwd: checkout, encoding: 'utf8' }).trim();
const built = (name) => import(pathToFileURL(join(checkout, 'dist', name)));
// The page's bundle exports nothing, so links come from its source.
const source = async (name) => (await runnerImport(join(checkout, 'src/playground', name))).module;
const library = { ...(await built('index.js')), ...(await built('multi.js')) };

function savedSolution([name, problem, time, options]) {
  const solution = library.solve(problem, time, options);
  const [from, to] = solution.window;
  const places = (...shares) => shares.map((share) => Number((from + share * (to - from)).toFixed(4)));
  const inside = places(0.03, 0.29, 0.53, 0.77, 0.97);
  const beyond = typeof problem.boundary === 'object' ? [] : places(-1.37, 2.61);
  const queries = [
    ...['time', 'window', 'shocks', 'errorEstimate', 'warnings', 'bases'].map((member) => [member]),
    ...[from, to, ...solution.shocks.map(({ x }) => x)].map((x) => ['valueAt', [x]]),
    ['sample', [[...inside, ...beyond]]],
    ['cellAverages', [inside]],
    ['integral', beyond.length > 0 ? beyond : [from, to]],
  ];
  const answers = queries.map(([member, args]) => [member, args ?? null, ask(solution, member, args)]);
  return { name, data: solution.toData(), answers };
}

async function links() {
  const [{ writeLink }, { PRESETS }] = [await source('link.ts'), await source('presets.ts')];
  const { readDraft } = await source('model/read-draft.ts');
  const { draftOf } = await source('model/write-draft.ts');
  const withData = (name, initial, domain) => ({
    name,
    draft: draftOf({ problem: { flux: 'burgers', initial, domain }, options: {}, until: 2 }),
    time: '0.75',
  });
  // A stroke leaves 161 equally spaced samples.
  const x = Array.from({ length: 161 }, (_, k) => k / 160);
  const saved = library.solve({ flux: 'u^4/4', initial: '0 < x < 1', domain: [-1, 2] }, 1, { n: 8 });
  const states = [
    ...PRESETS,
    withData('Drawn data', { x, u: x.map((place) => place * Math.sin(9 * place) ** 2) }, [0, 1]),
    withData('A dropped table', { x: [0, 1, 1, 2.5, 4], u: [0, 1, 0.25, 0.5, 0] }, [0, 4]),
    withData('A dropped solution', saved.toData(), saved.window),
  ];
  return Promise.all(
    states.map(async ({ name, draft, time }) => {
      const state = { scene: readDraft(draft).scene, time: Number(time) };
      const link = await writeLink({ draft, time });
      return { name, link, state: plain(state), integrals: sceneIntegrals(library, state) };
    }),
  );
}

function flags() {
  const help = (...command) => output(process.execPath, 'dist/cli.js', ...command, '--help');
  const listed = (text) => text.match(/(?<=^ {2}(-\S+, )?)-[\w-]+/gm);
  const commands = help()
    .split('Commands:')[1]
    .match(/(?<=^ {2})\w+/gm);
  return [
    { command: '', flags: listed(help()) },
    ...commands.map((command) => ({ command, flags: command === 'help' ? [] : listed(help(command)) })),
  ];
}

const files = { solutions: SAVED_CASES.map(savedSolution), links: await links(), flags: flags() };
const folder = new URL(`../fixtures/${output('git', 'rev-parse', '--short=7', 'HEAD')}/`, import.meta.url);
// This fails if the folder is there.
mkdirSync(folder);
for (const [name, items] of Object.entries(files))
  writeFileSync(
    new URL(`${name}.json`, folder),
    `[\n${items.map((item) => JSON.stringify(item)).join(',\n')}\n]\n`,
  );
