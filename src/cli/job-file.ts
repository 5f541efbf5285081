// Reads a file of jobs one by one, in flat memory, as often as is needed.
import { createReadStream, createWriteStream, mkdtempSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { encodingOf } from '../io/text';
import { fileFault, nameOf, STANDARD_STREAM, withFile, withScratch } from './files';
import { type JobText, type Splitter, splitterFor } from './job-text';

/** The file's text in pieces, with \n ending every line, as decodeText gives it whole. */
async function* piecesOf(path: string): AsyncGenerator<string> {
  let [decoder, held]: [TextDecoder | undefined, string] = [undefined, ''];
  for await (const bytes of createReadStream(path)) {
    decoder ??= new TextDecoder(encodingOf(bytes));
    const text = held + decoder.decode(bytes, { stream: true });
    // The next piece may start with the \n that belongs to these.
    held = /\r*$/.exec(text.slice(-2))?.[0] ?? '';
    yield text
      .slice(0, text.length - held.length)
      .replace(/\r\r?\n|\r/g, '\n')
      .replaceAll('\x1a', '');
  }
}

async function* jobsIn(path: string, name: string): AsyncGenerator<JobText> {
  let splitter: Splitter | undefined;
  try {
    for await (const piece of piecesOf(path)) {
      splitter ??= splitterFor(name, piece);
      yield* splitter.take(piece);
    }
  } catch (error) {
    throw fileFault('read', name, error);
  }
  yield* splitter?.end() ?? [];
}

/** A pipe can be read only once, so it is first copied to a file. */
export async function withJobs(
  path: string,
  work: (jobs: () => AsyncGenerator<JobText>) => Promise<void>,
): Promise<void> {
  const isPipe = path === STANDARD_STREAM || withFile('read', path, () => statSync(path).isFIFO());
  if (!isPipe) return work(() => jobsIn(path, nameOf(path)));
  await withScratch(async (scratch) => {
    let copy = tmpdir();
    try {
      scratch.push(mkdtempSync(join(copy, 'shockfront-')));
      copy = join(scratch[0], 'jobs');
      await pipeline(
        path === STANDARD_STREAM ? process.stdin : createReadStream(path),
        createWriteStream(copy),
      );
    } catch (error) {
      throw fileFault('write', copy, error);
    }
    await work(() => jobsIn(copy, nameOf(path)));
  });
}
