// The package as a user gets it: packed, and installed outside the checkout.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { extname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { build, createServer as createViteServer } from 'vite';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { TEXT } from '../../src/kernels/binary.generated';
import { launch, servePlayground, visit } from './chromium.mjs';

const root = mkdtempSync(join(tmpdir(), 'shockfront-'));
const run = (command, args, cwd) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] });
run('npm', ['pack', '--ignore-scripts', '--pack-destination', root]);
const tarball = join(root, readdirSync(root)[0]);
const browser = await launch();
afterAll(async () => {
  await browser.close();
  rmSync(root, { recursive: true });
});

function installed(example) {
  const folder = join(root, example);
  if (existsSync(folder)) return folder;
  cpSync(`examples/${example}`, folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  run('npm', ['install', '--prefer-offline', '--no-audit', tarball], folder);
  return folder;
}

async function serve(folder, policy) {
  const server = createServer(({ url }, response) => {
    const path = join(folder, url === '/' ? 'index.html' : url);
    const headers = {
      'Content-Type': extname(path) === '.js' ? 'text/javascript' : 'text/html',
      ...(policy && { 'Content-Security-Policy': policy }),
    };
    if (existsSync(path)) response.writeHead(200, headers).end(readFileSync(path));
    else response.writeHead(404).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return `http://127.0.0.1:${server.address().port}/`;
}

async function expectPage(url, answer, legend) {
  const { page, faults, close } = await visit(browser, url);
  onTestFinished(close);
  await expect.poll(() => page.textContent('#answer')).toBe(`The shock is at 1.0583, by ${answer}.`);
  if (legend) await expect.poll(() => page.textContent('#plot')).toContain(legend);
  return faults;
}

test.each([
  ['script', 't = 1.5'],
  ['worker', undefined],
])('the %s example runs on WASM under a strict policy', async (example, legend) => {
  expect(
    await expectPage(await serve(installed(example), "script-src 'self' 'wasm-unsafe-eval'"), 'wasm', legend),
  ).toEqual([]);
});

test('where the policy forbids WASM, TypeScript runs, with a warning', async () => {
  await expectPage(await serve(installed('script'), "script-src 'self'"), 'ts (backend-fallback)', 't = 1.5');
});

test('the Vite example runs, with its pool of workers, when built and in development', async () => {
  const config = { root: installed('vite'), configFile: false, logLevel: 'silent' };
  await build(config);
  expect(await expectPage(await serve(join(config.root, 'dist')), 'wasm', 't = 3')).toEqual([]);
  const server = await createViteServer({ ...config, server: { host: '127.0.0.1', port: 0 } });
  onTestFinished(() => server.close());
  await server.listen();
  await expectPage(server.resolvedUrls.local[0], 'wasm', 't = 3');
});

test('an unminified bundle runs, with its workers, on a page that has no charset', async () => {
  const folder = installed('script');
  const contents = `import { solveMany } from 'shockfront/parallel';
    solveMany([{ problem: { flux: 'u^2/2', initial: 'sin(\\u03c0*x)/pi', domain: [0, 1] }, time: 1.5 }]).then(([{ solution }]) => {
      answer.textContent = 'The shock is at ' + solution.shocks[0].x.toFixed(4) + ', by ' + solution.stats.backend + '.';
    });`;
  const outfile = join(folder, 'bundled', 'main.js');
  buildSync({ stdin: { contents, resolveDir: folder }, bundle: true, outfile, logLevel: 'silent' });
  writeFileSync(join(folder, 'bundled', 'index.html'), '<p id="answer"></p><script src="main.js"></script>');
  await expectPage(await serve(join(folder, 'bundled')), 'wasm');
});

test('a bundle of solve alone is no larger than the manual says', async () => {
  const folder = installed('vite');
  writeFileSync(join(folder, 'alone.js'), "import { solve } from 'shockfront'; globalThis.solve = solve;");
  const { output } = await build({
    root: folder,
    configFile: false,
    logLevel: 'silent',
    build: { write: false, rollupOptions: { input: join(folder, 'alone.js') } },
  });
  const size = output.reduce((sum, { code }) => sum + gzipSync(code).length, 0);
  if (process.env.REPORT) console.log(`solve alone: ${size} bytes gzipped`);
  expect(output[0].code).toContain(TEXT.slice(0, 40));
  const [, stated] = readFileSync('docs/embedding.md', 'utf8').match(/alone is under (\d+) KB gzipped/);
  expect(size).toBeLessThanOrEqual(1000 * stated);
});

test('in Node, import, require, the command and the playground all work', async () => {
  const folder = installed('script');
  const call = "solve({ flux: 'burgers', initial: 'x', domain: [0, 1] }, 1).valueAt(1)";
  expect(run('node', ['-p', `require('shockfront').${call}`], folder)).toBe('0.5\n');
  for (const entry of ['analysis', 'io', 'multi', 'parallel', 'plot'])
    expect(
      Number(
        run(
          'node',
          ['-e', `import('shockfront/${entry}').then((all) => console.log(Object.keys(all).length))`],
          folder,
        ),
      ),
    ).toBeGreaterThan(0);
  expect(
    run('npx', ['--no', 'shockfront', 'riemann', '--flux', 'burgers', '--left', '1', '--right', '0'], folder),
  ).toContain('speed 0.5');
  const server = await servePlayground(join(folder, 'node_modules/shockfront/dist/cli.js'));
  onTestFinished(server.stop);
  expect(await (await fetch(server.url)).text()).toContain('shockfront playground');
});

test.each([
  ['publint', ['--strict']],
  ['attw', ['--exclude-entrypoints', 'problem.schema.json', '--']],
])('%s passes', (tool, flags) => {
  expect(() => run(`node_modules/.bin/${tool}`, [...flags, tarball])).not.toThrow();
});
