// The manual's code runs, and gives the values in its comments.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const pages = ['README.md', ...readdirSync('docs').map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith('.md'),
);
const blocks = pages.flatMap((page) =>
  [...readFileSync(page, 'utf8').matchAll(/```js\n(.*?)```/gs)].map(([, code]) => [page, code]),
);
const CLAIM = /^(.+); \/\/ (.+?)(…?)$/gm;

test.each(blocks)('the code in %s', (_, code) => {
  const claims = [...code.matchAll(CLAIM)];
  const script = code.replace(CLAIM, 'console.log(String($1));');
  const lines = execFileSync(process.execPath, ['--input-type=module', '-e', script], {
    encoding: 'utf8',
  }).split('\n');
  expect(claims.length).toBeGreaterThan(0);
  claims.forEach(([, , value, isCut], k) => {
    expect(isCut ? lines[k].slice(0, value.length) : lines[k]).toBe(value);
  });
});
