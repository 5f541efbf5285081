// The lines that a simulator would read from one file of a deck.
import { ShockfrontError } from '../../core/errors';
import { fileError } from '../text';

export interface DeckFile {
  readonly name: string;
  readonly text: string;
}

export interface Line {
  readonly file: string;
  readonly number: number;
  /** Trimmed, and with its comment, since `--` may also stand inside a quoted path. */
  readonly text: string;
  /** The first word in capitals if it could be a keyword, and otherwise empty. */
  readonly word: string;
}

const WORD = /^[A-Z](?:\w|\+|-(?!-)){1,31}(?=[\s,/]|--|$)/i;
/** Each keyword that starts a passage to pass over, with the one that ends it. SKIP300 is for Eclipse 300 alone. */
const PASSAGES: Readonly<Record<string, string>> = { SKIP: 'ENDSKIP', SKIP100: 'ENDSKIP', PYINPUT: 'PYEND' };

export function placeOf({ file, number }: Line): string {
  return `${file}, line ${number}`;
}

export function lineError(line: Line, problem: string): ShockfrontError {
  return fileError(line.file, problem, line.number);
}

export function limitError(line: Line, problem: string): ShockfrontError {
  return new ShockfrontError('limit-exceeded', `${placeOf(line)}: ${problem}`);
}

/** What stands before a line's comment and its `/`, and what stands between the two if there is a `/`. */
export function partsOf(text: string): [data: string, afterSlash?: string] {
  const comment = text.indexOf('--');
  const content = comment < 0 ? text : text.slice(0, comment);
  const slash = content.indexOf('/');
  return slash < 0 ? [content] : [content.slice(0, slash), content.slice(slash + 1)];
}

/** The line without its first word. */
export function restOf(line: Line): Line {
  return { ...line, text: line.text.slice(line.word.length).replace(/^[\s,]+/, ''), word: '' };
}

/** Whether no other word or number follows the first word. A rule of `=` may. */
export function standsAlone(line: Line): boolean {
  return !/\w/.test(partsOf(restOf(line).text)[0]);
}

export function startsWithNumber({ text }: Line): boolean {
  return /^[+-]?\.?\d/.test(text);
}

/** Leaves out comments, titles and skipped passages, and tells `onHidden` of each word that such a line starts with. */
export function* linesOf(
  { name, text }: DeckFile,
  onHidden: (line: Line, cause: Line) => void,
): Generator<Line, undefined> {
  let passage: Line | undefined;
  let title: Line | undefined;
  for (let start = 0, number = 1; start < text.length; number++) {
    const found = text.indexOf('\n', start);
    const end = found < 0 ? text.length : found;
    const content = text
      .slice(start, end)
      .replace(/^[\s,]+/, '')
      .trimEnd();
    start = end + 1;
    if (content === '' || content.startsWith('--')) continue;
    const word = content.charCodeAt(0) < 65 ? '' : (WORD.exec(content)?.[0].toUpperCase() ?? '');
    const line = { file: name, number, text: content, word };
    // The line after TITLE is the title even if it is empty. A phrase further down is still no keyword.
    const hider = passage ?? (title && (number === title.number + 1 || isPhrase(line)) ? title : undefined);
    title = undefined;
    if (hider) {
      if (passage && word === PASSAGES[passage.word]) passage = undefined;
      else if (word) onHidden(line, hider);
    } else if (word === 'TITLE') title = line;
    else if (word && word in PASSAGES) passage = line;
    else if (word === 'ENDINC') return;
    else if (word !== 'SKIP300' && word !== 'ENDSKIP') yield line;
  }
}

function isPhrase(line: Line): boolean {
  return !standsAlone(line) && partsOf(line.text)[1] === undefined;
}
