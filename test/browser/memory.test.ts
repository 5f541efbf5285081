// A tab that is short of memory gets an error, and lives on.
import { buildSync } from 'esbuild';
import { afterAll, expect, test } from 'vitest';
import { launch } from './chromium.mjs';

const [{ text }] = buildSync({
  stdin: { contents: "import { solve } from './dist/index.js'; globalThis.solve = solve;", resolveDir: '.' },
  bundle: true,
  write: false,
}).outputFiles;
const browser = await launch(['--js-flags=--max-old-space-size=100', '--enable-precise-memory-info']);
afterAll(() => browser.close());

test('a full heap and a full address space are both limit-exceeded', async () => {
  const page = await browser.newPage();
  await page.addScriptTag({ content: text });
  const found = await page.evaluate(`{
    const hump = { flux: 'burgers', initial: 'sin(pi*x)/pi', domain: [0, 1] };
    const outcome = (work) => { try { work(); return 'done'; } catch (error) { return error.code ?? String(error); } };
    const saved = outcome(() => solve(hump, 0.5, { n: 6e6 }).toData());
    // Arrays that are never written take addresses, but no memory.
    const others = [];
    outcome(() => { while (others.length < 400) others.push(new ArrayBuffer(2 ** 29)); });
    const large = ['s-sum', 's-sum-2'].map((method) => outcome(() => solve(hump, 0.5, { method, n: 1e8 })));
    others.length = 0;
    [saved, ...large, outcome(() => solve(hump, 1.5, { n: 1e6 }))];
  }`);
  expect(found).toEqual(['limit-exceeded', 'limit-exceeded', 'limit-exceeded', 'done']);
});
