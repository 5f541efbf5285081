// Reads whole files, and writes files so that none is ever left half written.
import { once } from 'node:events';
import { readFileSync, realpathSync, renameSync, rmSync, statSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { constants } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { ShockfrontError } from '../core/errors';
import { checkFileSize } from '../io/text';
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
  ENOSPC: 'the disk is full',
};

/** An error of the system's, in our own words. Any other is left as it is. */
export function fileFault(verb: string, path: string, error: unknown): unknown {
  const { syscall, code = '', message } = error as NodeJS.ErrnoException;
  return syscall === undefined
    ? error
    : new ShockfrontError('invalid-file', `Cannot ${verb} ${path}: ${REASONS[code] ?? message}.`);
}

function withFile<Result>(verb: string, path: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw fileFault(verb, path, error);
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

/** Whatever paths `work` adds to its list are removed when it ends, even by a signal or a closed pipe. */
export async function withScratch(work: (scratch: string[]) => Promise<void>): Promise<void> {
  const scratch: string[] = [];
  const clear = (): void => {
    for (const path of scratch.splice(0)) rmSync(path, { force: true, recursive: true });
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

async function writeChunks({ path, chunks }: Output, place: string): Promise<void> {
  try {
    const file = await open(place, 'w');
    try {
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
      // A device or a pipe cannot be replaced by a file.
      const isFile = withFile(
        'write',
        path,
        () => statSync(path, { throwIfNoEntry: false })?.isFile() ?? true,
      );
      if (isFile) {
        const target = realPath(path);
        targets.push(target);
        drafts.push(join(dirname(target), `.${basename(target)}.${process.pid}.part`));
      }
      await writeChunks(output, isFile ? drafts[drafts.length - 1] : path);
    }
    for (const [k, target] of targets.entries())
      withFile('write', target, () => renameSync(drafts[k], target));
  });
  for (const { chunks } of outputs.filter(({ path }) => path === STANDARD_STREAM)) {
    for await (const chunk of chunks) if (!process.stdout.write(chunk)) await once(process.stdout, 'drain');
  }
}
