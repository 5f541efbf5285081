// Reads whole files, and writes files so that none is ever left half written.
import { once } from 'node:events';
import {
  closeSync,
  openSync,
  readFileSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
} from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { constants } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { ShockfrontError } from '../core/errors';
import { checkFileSize } from '../io/text';
import { oneLine } from './terminal';
import { usageError } from './usage';

export const STANDARD_STREAM = '-';

export interface Output {
  readonly path: string;
  readonly chunks: Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;
}

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of its path is not a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'its disk can only be read',
  ENAMETOOLONG: 'its name is too long',
  ELOOP: 'its links lead in a circle',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
};

/** An error of the system's, in our own words. Any other is left as it is. */
export function fileFault(verb: string, path: string, error: unknown): unknown {
  const { syscall, code = '', message } = error as NodeJS.ErrnoException;
  return syscall === undefined
    ? error
    : new ShockfrontError('invalid-file', `Cannot ${verb} ${oneLine(path)}: ${REASONS[code] ?? message}.`);
}

export function withFile<Result>(verb: string, path: string, action: () => Result): Result {
  if (path === '') throw usageError(`Cannot ${verb} a file with an empty name.`);
  if (path.includes('\0'))
    throw usageError(`Cannot ${verb} ${oneLine(path)}: no name can hold a null character.`);
  try {
    return action();
  } catch (error) {
    throw fileFault(verb, path, error);
  }
}

export function nameOf(path: string): string {
  return path === STANDARD_STREAM ? 'standard input' : path;
}

/** A pipe or a device has no size to check beforehand, and may never end. */
function readStream(descriptor: number, name: string): Uint8Array {
  const block = new Uint8Array(65_536);
  const parts: Uint8Array[] = [];
  for (let size = 0; ; ) {
    try {
      const count = readSync(descriptor, block);
      if (count === 0) break;
      size += count;
      checkFileSize(name, size);
      parts.push(block.slice(0, count));
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      // Windows ends a pipe with an error.
      if (code === 'EOF') break;
      if (code !== 'EAGAIN') throw error;
      // The writer has nothing yet, and the pipe does not block.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
  return Buffer.concat(parts);
}

export function readInput(path: string): Uint8Array {
  const name = nameOf(path);
  return withFile('read', name, () => {
    if (path === STANDARD_STREAM) return readStream(0, name);
    const stats = statSync(path);
    checkFileSize(name, stats.size);
    if (stats.isFile()) return readFileSync(path);
    const descriptor = openSync(path, 'r');
    try {
      return readStream(descriptor, name);
    } finally {
      closeSync(descriptor);
    }
  });
}

function realPath(path: string): string {
  return withFile('find', path, () => {
    const stats = statSync(path, { throwIfNoEntry: false });
    // A pipe, such as the shell's <(…), has no real path.
    return stats?.isFile() ? realpathSync(path) : resolve(path);
  });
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

/** Whatever paths `work` adds to its list are removed when it ends, even by a signal or a closed pipe. */
export async function withScratch(work: (scratch: string[]) => Promise<void>): Promise<void> {
  const scratch: string[] = [];
  const clear = (): void => {
    for (const path of scratch.splice(0)) {
      try {
        rmSync(path, { force: true, recursive: true });
      } catch {
        // It could not be made either, and that is the error to report.
      }
    }
  };
  const stop = (signal: NodeJS.Signals): never => process.exit(128 + constants.signals[signal]);
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
  process.on('exit', clear);
  for (const signal of signals) process.on(signal, stop);
  try {
    await work(scratch);
  } finally {
    clear();
    process.off('exit', clear);
    for (const signal of signals) process.off(signal, stop);
  }
}

/** Only root may give a file away, and some disks keep neither owners nor modes. */
async function copyAccess(file: FileHandle, { uid, gid, mode }: Stats): Promise<void> {
  await file
    .chown(uid, gid)
    .catch(() => file.chown(-1, gid))
    .catch(() => {});
  await file.chmod(mode & 0o777).catch(() => {});
}

async function writeChunks({ path, chunks }: Output, place: string, replaced?: Stats): Promise<void> {
  try {
    // A private file's draft is never open to others.
    const file = await open(place, 'w', replaced && 0o600);
    try {
      if (replaced) await copyAccess(file, replaced);
      for await (const chunk of chunks) await file.writeFile(chunk);
    } finally {
      await file.close();
    }
  } catch (error) {
    throw fileFault('write', path, error);
  }
}

/** Writes each file beside its place, and moves them in only when all are whole. */
export async function writeOutputs(outputs: readonly Output[]): Promise<void> {
  await withScratch(async (drafts) => {
    const targets: string[] = [];
    for (const output of outputs.filter(({ path }) => path !== STANDARD_STREAM)) {
      const { path } = output;
      const existing = withFile('write', path, () => statSync(path, { throwIfNoEntry: false }));
      // A device or a pipe cannot be replaced by a file.
      if (existing && !existing.isFile()) {
        await writeChunks(output, path);
        continue;
      }
      const target = realPath(path);
      // The target's own name may be as long as a name can be. A process id would not be unique on a cluster's disk.
      const draft = join(dirname(target), `.shockfront-${Math.random().toString(36).slice(2)}.part`);
      targets.push(target);
      drafts.push(draft);
      await writeChunks(output, draft, existing);
    }
    for (const [k, target] of targets.entries())
      withFile('write', target, () => renameSync(drafts[k], target));
  });
  for (const { chunks } of outputs.filter(({ path }) => path === STANDARD_STREAM)) {
    for await (const chunk of chunks) if (!process.stdout.write(chunk)) await once(process.stdout, 'drain');
  }
}
