// Finds the jobs in the text of a batch, a piece at a time, and the id in a job.
import { checkFileSize, fileError } from '../io/text';

export interface Place {
  /** Where the job starts, counted from 1. */
  readonly line: number;
  /** Its number, counted from 1, where jobs need not have a line each. */
  readonly job?: number;
}

export interface JobText extends Place {
  readonly text: string;
}

export interface Splitter {
  /** The jobs that end in this piece of text, whose lines end in \n. */
  take(text: string): JobText[];
  end(): JobText[];
}

/** Follows JSON's strings and brackets. Everything else is left to JSON.parse. */
class Nesting {
  depth = 0;
  isInString = false;
  private isEscaped = false;

  /** Takes the next character, and says whether it lies outside every string. */
  step(character: string): boolean {
    if (this.isInString) {
      this.isInString = this.isEscaped || character !== '"';
      this.isEscaped = !this.isEscaped && character === '\\';
      return false;
    }
    if (character === '"') this.isInString = true;
    else if (character === '{' || character === '[') this.depth++;
    else if (character === '}' || character === ']') this.depth--;
    return !this.isInString;
  }
}

/** JSON Lines. Empty lines are passed over. */
function byLines(name: string): Splitter {
  let [rest, line] = ['', 0];
  const take = (piece: string): JobText[] => {
    const texts = piece.split('\n');
    texts[0] = rest + texts[0];
    rest = texts.pop() as string;
    const jobs = texts.map((text) => ({ line: ++line, text })).filter(({ text }) => /\S/.test(text));
    checkFileSize(`Line ${line + 1} of ${name}`, rest.length);
    return jobs;
  };
  return { take, end: () => take('\n') };
}

/** Jobs that lie within `depth` brackets: 1 for an array's, and 0 for indented jobs that follow one another. */
function byBrackets(name: string, depth: number): Splitter {
  const nesting = new Nesting();
  let [line, count, isClosed] = [1, 0, false];
  let open: { line: number; text: string } | undefined;
  const take = (piece: string): JobText[] => {
    const jobs: JobText[] = [];
    let start = 0;
    const close = (end: number): void => {
      if (open) jobs.push({ line: open.line, job: ++count, text: open.text + piece.slice(start, end) });
      open = undefined;
    };
    for (let k = 0; k < piece.length; k++) {
      const [character, before] = [piece[k], nesting.depth];
      const isOutside = nesting.step(character);
      if (character === '\n') {
        if (!isOutside) throw fileError(name, 'a string is not closed. Add its quotation mark.', line);
        line++;
      }
      if (before > depth) {
        if (nesting.depth === depth) close(k + 1);
      } else if (isOutside && /\s/.test(character)) close(k);
      else if (isClosed || nesting.depth < 0)
        throw fileError(
          name,
          'text follows the end of the jobs. Check the brackets, or write one job on each line.',
          line,
        );
      else if (nesting.depth < depth) {
        close(k);
        isClosed = true;
      } else if (isOutside && character === ',') close(k);
      else if (before === depth && !open) [open, start] = [{ line, text: '' }, k];
    }
    if (open) {
      open.text += piece.slice(start);
      checkFileSize(`Job ${count + 1} of ${name}`, open.text.length);
    }
    return jobs;
  };
  const end = (): JobText[] => {
    if (nesting.depth > 0)
      throw fileError(
        name,
        `${open ? 'the job that starts here' : 'the array of jobs'} is never closed. Check the brackets, and that the file is whole.`,
        open?.line,
      );
    return take(' ');
  };
  return { take, end };
}

/** Chooses by the start of the text. */
export function splitterFor(name: string, head: string): Splitter {
  if (/^\s*\[\s*([{\]]|$)/.test(head)) return byBrackets(name, 1);
  if (/^\s*\{[ \t]*\n\s*"/.test(head)) return byBrackets(name, 0);
  if (/^\uFFFDNUMPY/.test(head))
    throw fileError(
      name,
      'this is an .npy array, and not a list of jobs. Write one { problem, time } on each line.',
    );
  // In JSON Lines a damaged job fails alone.
  if (!/^\s*\{"/.test(head) && head.includes('\0'))
    throw fileError(
      name,
      'this is not a text file. Unpack it if it is compressed, or write one { problem, time } on each line.',
    );
  return byLines(name);
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** A job's id as it was written, but for spaces. Parsing would round a number of more than 53 bits. */
export function idIn(text: string): string | undefined {
  const nesting = new Nesting();
  let [start, isId] = [text.indexOf('{') + 1, false];
  let id: string | undefined;
  for (let k = 0; k < text.length; k++) {
    const isAtTop = nesting.depth === 1;
    const character = text[k];
    if (!nesting.step(character) || !isAtTop) continue;
    if (character === ':') isId = parsed(text.slice(start, k)) === 'id';
    else if (character !== ',' && character !== '}') continue;
    else if (isId) [id, isId] = [text.slice(start, k), false];
    start = k + 1;
  }
  if (id === undefined || parsed(id) === undefined) return undefined;
  return id.replace(/("[^"\\]*(?:\\.[^"\\]*)*")|\s+/gs, '$1');
}
