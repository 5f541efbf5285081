// Reads a file of jobs one by one, in flat memory, as often as is needed.
import { createReadStream, createWriteStream, mkdtempSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { mode } from 'd3-array';
import { encodingOf, fileError } from '../io/text';
import type { JobSource } from './batch-lines';
import { fileFault, STANDARD_STREAM, withFile, withScratch } from './files';
import { type JobText, type Splitter, splitterFor } from './job-text';

const JOBS_SURVEYED = 25;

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

function timesIn(text: string): number | undefined {
  try {
    const { time } = JSON.parse(text);
    return typeof time === 'number' ? 1 : (Array.isArray(time) && time.length) || undefined;
  } catch {
    return undefined;
  }
}

/** A first pass: the number of jobs, and the commonest number of times among the first of them. */
async function survey(texts: AsyncIterable<JobText>): Promise<[jobs: number, times: number]> {
  let [jobs, hasObject] = [0, false];
  const counts: number[] = [];
  for await (const { text } of texts) {
    jobs++;
    hasObject ||= /^\s*\{\s*["'\w}]/.test(text);
    const times = counts.length < JOBS_SURVEYED ? timesIn(text) : undefined;
    if (times) counts.push(times);
  }
  // A table, or any other text, is refused once and not for each line.
  return [hasObject ? jobs : 0, mode(counts) ?? 1];
}

/** `place` is where the file that the user calls `name` can be read. */
export async function jobFile(name: string, place: string): Promise<JobSource> {
  const [count, times] = await survey(jobsIn(place, name));
  if (count === 0) throw fileError(name, 'it holds no jobs. Write one { problem, time } on each line.');
  async function* jobs(first: number, end: number): AsyncGenerator<JobText> {
    let index = 0;
    for await (const text of jobsIn(place, name)) {
      if (index >= end) return;
      if (index++ >= first) yield text;
    }
  }
  return { count, times, jobs };
}

/** A pipe can be read only once, so it is first copied to a file. */
export async function withRegularFile(path: string, work: (place: string) => Promise<void>): Promise<void> {
  const isPipe = path === STANDARD_STREAM || withFile('read', path, () => statSync(path).isFIFO());
  if (!isPipe) return work(path);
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
    await work(copy);
  });
}
