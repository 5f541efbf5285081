// A program that was written against any release still compiles, under strict TypeScript, and runs.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { beforeAll, expect, test } from 'vitest';

// The output stays inside the package, where Node resolves its name.
const [SOURCE, OUTPUT] = ['test/release', 'build/release'];
const FILES = readdirSync(SOURCE)
  .filter((name) => name.startsWith('program-'))
  .flatMap((folder) => readdirSync(join(SOURCE, folder)).map((name) => join(folder, name)));

let program: ts.Program;
beforeAll(() => {
  program = ts.createProgram(
    FILES.map((path) => join(SOURCE, path)),
    {
      strict: true,
      module: ts.ModuleKind.NodeNext,
      target: ts.ScriptTarget.ES2022,
      types: ['node'],
      skipLibCheck: true,
      inlineSourceMap: true,
      rootDir: SOURCE,
      outDir: OUTPUT,
    },
  );
  program.emit();
}, 120_000);

test('the programs compile against the built types', () => {
  const host = ts.createCompilerHost({});
  expect(ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), host)).toBe('');
  expect(program.getSourceFile('dist/index.d.ts')).toBeDefined();
});

test.each(FILES.filter((path) => !path.endsWith('checks.ts')))('%s runs', (path) => {
  const script = join(OUTPUT, path.replace(/ts$/, 'js'));
  const { status, stderr } = spawnSync(process.execPath, ['--enable-source-maps', script], {
    encoding: 'utf8',
    timeout: 100_000,
  });
  expect(status, stderr).toBe(0);
});
