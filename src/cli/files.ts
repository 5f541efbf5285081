// The command's only contact with the file system.
import { once } from 'node:events';
import {
  closeSync,
  openSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { ShockfrontError } from '../core/errors';
import { checkFileSize } from '../io/text';
import { usageError } from './values';

export const STANDARD_STREAM = '-';

export interface Output {
  readonly path: string;
  readonly chunks: Iterable<string | Uint8Array>;
}

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of its path is not a folder',
  EACCES: 'permission is denied',
  ENOSPC: 'the disk is full',
};

function withFile<Result>(verb: string, path: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    const { syscall, code = '', message } = error as NodeJS.ErrnoException;
    if (syscall === undefined) throw error;
    throw new ShockfrontError('invalid-file', `Cannot ${verb} ${path}: ${REASONS[code] ?? message}.`);
  }
}

export function nameOf(path: string): string {
  return path === STANDARD_STREAM ? 'standard input' : path;
}

export function readInput(path: string): Uint8Array {
  return withFile('read', nameOf(path), () => {
    if (path !== STANDARD_STREAM) checkFileSize(path, statSync(path).size);
    return readFileSync(path === STANDARD_STREAM ? 0 : path);
  });
}

function realPath(path: string): string {
  return withFile('find', path, () =>
    statSync(path, { throwIfNoEntry: false }) ? realpathSync(path) : resolve(path),
  );
}

/** Refuses, before any work, paths that would lose an input or each other. */
export function checkPaths(
  inputs: readonly (string | undefined)[],
  outputs: readonly (string | undefined)[],
): void {
  for (const [paths, stream] of [
    [inputs, 'input'],
    [outputs, 'output'],
  ] as const) {
    if (paths.filter((path) => path === STANDARD_STREAM).length > 1)
      throw usageError(`Only one of the files can be standard ${stream}.`);
  }
  const isFile = (path: string | undefined): path is string => path !== undefined && path !== STANDARD_STREAM;
  const taken = new Set(inputs.filter(isFile).map(realPath));
  for (const path of outputs.filter(isFile)) {
    if (taken.has(realPath(path)))
      throw usageError(`${path} is already an input or an output of this command. Write to another file.`);
    taken.add(realPath(path));
  }
}

function writeChunks(path: string, chunks: Output['chunks']): void {
  const descriptor = openSync(path, 'w');
  try {
    for (const chunk of chunks) writeFileSync(descriptor, chunk);
  } finally {
    closeSync(descriptor);
  }
}

/** Writes each file beside its place, and moves them in only when all are whole. */
export async function writeOutputs(outputs: readonly Output[]): Promise<void> {
  const staged: [draft: string, target: string][] = [];
  try {
    for (const { path, chunks } of outputs.filter(({ path }) => path !== STANDARD_STREAM)) {
      withFile('write', path, () => {
        // A device or a pipe cannot be replaced by a file.
        if (statSync(path, { throwIfNoEntry: false })?.isFile() === false) return writeChunks(path, chunks);
        const target = realPath(path);
        const draft = join(dirname(target), `.${basename(target)}.${process.pid}.part`);
        staged.push([draft, target]);
        writeChunks(draft, chunks);
      });
    }
    for (const [draft, target] of staged) withFile('write', target, () => renameSync(draft, target));
  } finally {
    for (const [draft] of staged) rmSync(draft, { force: true });
  }
  for (const { chunks } of outputs.filter(({ path }) => path === STANDARD_STREAM)) {
    for (const chunk of chunks) if (!process.stdout.write(chunk)) await once(process.stdout, 'drain');
  }
}
