// Another commit's package, built once and kept under build/.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathOf, ROOT } from './paths';

export interface Build {
  readonly commit: string;
  readonly root: string;
}

const git = (...args: string[]): string =>
  execFileSync('git', args, { cwd: ROOT, encoding: 'utf8', stdio: 'pipe' }).trim();

export function commitOf(ref: string): string | undefined {
  try {
    return git('rev-parse', '--short', '--verify', '--end-of-options', `${ref}^{commit}`);
  } catch {
    return undefined;
  }
}

export function buildOf(commit: string): Build {
  const root = pathOf('build/against', commit);
  if (existsSync(join(root, 'package.json'))) return { commit, root };
  console.error(`Building ${commit} into ${root}`);
  const folder = mkdtempSync(join(tmpdir(), 'shockfront-'));
  try {
    git('archive', '--output', join(folder, 'source.tar'), commit);
    execFileSync('tar', ['-xf', 'source.tar'], { cwd: folder });
    // The build installs that commit's own tools, since a compiler's version can change the times too.
    execFileSync('npm', ['run', '--silent', '--prefer-offline', 'build'], {
      cwd: folder,
      stdio: ['ignore', 2, 2],
    });
    // package.json comes last, as the sign that the copy is whole.
    for (const name of ['dist', 'package.json'])
      cpSync(join(folder, name), join(root, name), { recursive: true });
  } finally {
    rmSync(folder, { recursive: true });
  }
  return { commit, root };
}
