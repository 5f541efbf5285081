import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';

const LAYERS = [
  'core',
  'formula',
  'enclosure',
  'kernels',
  'flux',
  'solution',
  'problem',
  'approximation',
  'plan',
  'convex',
  'methods',
  'transforms',
  'evolution',
  'index.ts',
  'io',
  'plot',
  'analysis',
  'multi',
  'parallel',
  'playground',
  'cli',
];

const partsOf = (path) => path.replace(/\.ts$/, '').split(/[\\/]/);
const layerOf = (path) => LAYERS.indexOf(path.split(/[\\/]/)[0]);
const files = readdirSync('src', { recursive: true }).filter((path) => path.endsWith('.ts'));
/** [importer, imported], with a file of ours named from src/. */
const imports = files.flatMap((path) =>
  ts
    .preProcessFile(readFileSync(join('src', path), 'utf8'))
    .importedFiles.map(({ fileName }) => [
      path,
      fileName.startsWith('.') ? relative('src', join('src', dirname(path), fileName)) : fileName,
    ]),
);

test('a folder imports only from those above it', () => {
  expect(files.filter((path) => layerOf(path) < 0)).toEqual([]);
  expect(imports.filter(([path, target]) => layerOf(target) > layerOf(path))).toEqual([]);
});

test('only the command and its threads touch Node', () => {
  expect(
    imports.filter(([path, target]) => target.startsWith('node:') && !/^cli|^parallel.node/.test(path)),
  ).toEqual([]);
});

test('only terminal.ts writes messages, since it escapes them', () => {
  const writers = files.filter((path) =>
    /stderr\.write|console\.\w+\(/.test(readFileSync(join('src', path), 'utf8').replace(/^ *\/?\*.*/gm, '')),
  );
  expect(writers).toEqual([join('cli', 'terminal.ts')]);
});

test('no method reaches into another', () => {
  const within = imports
    .map((pair) => pair.map(partsOf))
    .filter(([path, target]) => path[0] === 'methods' && target[0] === 'methods' && path[1] !== 'registry');
  expect(within.length).toBeGreaterThan(0);
  expect(within.filter(([path, target]) => path[1] !== target[1])).toEqual([]);
});
