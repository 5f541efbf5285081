import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));

/** A folder, removed after the test, in which to run the built command. Arguments split at spaces. */
export function sandbox(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'shockfront-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return {
    run: (line, input = '') =>
      spawnSync(process.execPath, [CLI, ...line.split(' ')], { cwd: folder, input, encoding: 'utf8' }),
    path: (name) => join(folder, name),
    example: (name, ...args) =>
      spawnSync(
        process.execPath,
        [fileURLToPath(new URL(`../../examples/${name}.mjs`, import.meta.url)), ...args],
        {
          cwd: folder,
          encoding: 'utf8',
        },
      ),
    read: (name) => readFileSync(join(folder, name)),
    list: () => readdirSync(folder).sort(),
  };
}

export function csvNumbers(text) {
  return String(text)
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(',').map(Number));
}
