// Reads a text file line by line, in flat memory, as often as is needed.
import { createReadStream, createWriteStream, mkdtempSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { checkFileSize, encodingOf } from '../io/text';
import { fileFault, nameOf, STANDARD_STREAM, withScratch } from './files';

export interface Line {
  /** Counted from 1. */
  readonly line: number;
  readonly text: string;
}

/** Empty lines are passed over. */
async function* linesIn(path: string, name: string): AsyncGenerator<Line> {
  let [decoder, rest, line]: [TextDecoder | undefined, string, number] = [undefined, '', 0];
  try {
    for await (const bytes of createReadStream(path)) {
      decoder ??= new TextDecoder(encodingOf(bytes));
      const texts = decoder.decode(bytes, { stream: true }).split('\n');
      texts[0] = rest + texts[0];
      rest = texts.pop() as string;
      checkFileSize(`Line ${line + 1} of ${name}`, rest.length);
      for (const text of texts) if (++line && /\S/.test(text)) yield { line, text };
    }
  } catch (error) {
    throw fileFault('read', name, error);
  }
  if (/\S/.test(rest.replace('\x1a', ''))) yield { line: line + 1, text: rest };
}

/** A pipe can be read only once, so it is first copied to a file. */
export async function withLines(
  path: string,
  work: (lines: () => AsyncGenerator<Line>) => Promise<void>,
): Promise<void> {
  const isPipe = path === STANDARD_STREAM || statSync(path, { throwIfNoEntry: false })?.isFIFO();
  if (!isPipe) return work(() => linesIn(path, path));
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
    await work(() => linesIn(copy, nameOf(path)));
  });
}
