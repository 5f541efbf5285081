// The manual's code compiles, runs, and gives the values in its comments.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { CLI, sandbox } from '../support/command';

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

test('the code compiles under strict TypeScript', () => {
  // The files seem to lie in the package, where its name resolves.
  const sources = new Map(blocks.map(([page, code], k) => [resolve(`${page}.${k}.ts`), code]));
  const options = {
    strict: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2022,
    types: ['node'],
    skipLibCheck: true,
  };
  const host = ts.createCompilerHost(options);
  host.readFile = (path) => sources.get(resolve(path)) ?? ts.sys.readFile(path);
  const program = ts.createProgram([...sources.keys()], options, host);
  expect(ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), host)).toBe('');
  expect(program.getSourceFile('dist/index.d.ts')).toBeDefined();
});

const scripts = pages.flatMap((page) =>
  [...readFileSync(page, 'utf8').matchAll(/```sh\n(.*?)```/gs)].map(([, code]) => [page, code]),
);

test.each(scripts.filter(([, code]) => /^(npx )?shockfront /m.test(code)))(
  'the commands in %s',
  (_, code) => {
    const box = sandbox({ 'profile.csv': 'x,u\n0,1\n1,0\n' });
    symlinkSync(resolve('examples'), box.path('examples'));
    const lines = code.replace(/^npx /gm, '').replace(/^shockfront play.*$/m, '');
    const script = `shockfront() { "${process.execPath}" "${CLI}" "$@"; }\n${lines}`;
    expect(spawnSync('sh', ['-ec', script], { cwd: box.path('.'), encoding: 'utf8' })).toMatchObject({
      status: 0,
      stderr: '',
    });
  },
);

test.each(pages)('the links in %s lead somewhere', (page) => {
  const broken = [...readFileSync(page, 'utf8').matchAll(/\]\(([^)#]*)#?([^)]*)\)/g)].filter(
    ([, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      if (!existsSync(target)) return true;
      const headings = anchor ? readFileSync(target, 'utf8').match(/^#+ .*/gm) : [];
      return (
        anchor &&
        !headings.some(
          (line) =>
            line
              .replace(/^#+ |[^\w -]/g, '')
              .toLowerCase()
              .replaceAll(' ', '-') === anchor,
        )
      );
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});
