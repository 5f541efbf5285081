// INCLUDE and PATHS: the files of a deck, as one sequence of lines.
import { LIMITS } from '../../core/limits';
import { describe, grouped } from '../../core/text';
import { decodeText } from '../text';
import { type DeckFile, type Line, limitError, lineError, linesOf, restOf } from './lines';

/** Gives the file that `from` includes as `path`, under one name however the path is spelled, or throws. */
export type Include = (path: string, from: string) => DeckFile;

/** An INCLUDE that could not be followed. */
export interface Missing {
  readonly line: Line;
  readonly problem: string;
}

export interface Listener {
  /** Whether the INCLUDE just met is to be followed. */
  readonly follows: () => boolean;
  readonly onMissing: (missing: Missing) => void;
  readonly onHidden: (line: Line, cause: Line) => void;
}

interface OpenFile {
  readonly name: string;
  readonly lines: Iterator<Line, undefined>;
  /** A line that was taken, and proved to belong to the next keyword. */
  held?: Line;
}

// Far beyond real decks, which include tens of files a few deep, and seldom one twice.
const MOST_INCLUDES = 10_000;
const MOST_DEPTH = 100;
const MOST_REPEATED_CHARACTERS = 10_000_000;
/** Twice the longest path that Linux takes. */
const RECORD_LENGTH = 8192;
const ITEM = /'([^']*)'|"([^"]*)"|(--|\/)|((?:[^\s,/-]|-(?!-))+)/g;

function recordOf({ text }: Line): { items: string[]; isEnded: boolean } {
  const items: string[] = [];
  for (const [, single, double, mark, bare] of text.slice(0, RECORD_LENGTH).matchAll(ITEM)) {
    if (mark) return { items, isEnded: mark === '/' };
    items.push((single ?? double ?? bare).trim());
  }
  return { items, isEnded: false };
}

function take(file: OpenFile): Line | undefined {
  const line = file.held ?? file.lines.next().value;
  file.held = undefined;
  return line;
}

/** The line that holds an INCLUDE's path. The `/` that ends the record is taken too. */
function pathLine(file: OpenFile, keyword: Line): Line | undefined {
  const rest = restOf(keyword);
  // Other words after a keyword are a comment.
  const line = /^(?:['"]|\S+\s+\/(?:\s|$))/.test(rest.text) ? rest : take(file);
  if (line && !recordOf(line).isEnded) {
    const next = take(file);
    if (!next?.text.startsWith('/')) file.held = next;
  }
  return line;
}

/** As in OPM, an alias keeps its first meaning. */
function readAliases(file: OpenFile, aliases: Map<string, string>): void {
  let record: string[] = [];
  for (let line = take(file); line; line = take(file)) {
    const { items, isEnded } = recordOf(line);
    if (record.length === 0 && line.word && items.length === 1 && !isEnded) {
      file.held = line;
      return;
    }
    record = [...record, ...items].slice(0, 2);
    if (!isEnded) continue;
    if (record.length === 0) return;
    if (record.length === 2 && !aliases.has(record[0])) aliases.set(record[0], record[1]);
    record = [];
  }
}

/** The included file, or else why it cannot be had. */
function fetchFile(
  line: Line,
  aliases: ReadonlyMap<string, string>,
  include: Include | undefined,
): DeckFile | string {
  const [written] = recordOf(line).items;
  const advice = /^[^'"\s]*\/[\w.]/.test(line.text) ? ' Put a path that has a / in quotes.' : '';
  if (!written) return `INCLUDE names no file.${advice}`;
  const subject = `INCLUDE ${describe(written)}`;
  if (include === undefined)
    return `${subject} is followed only by the command. Here, give the included file that holds the tables.`;
  const [, alias] = /\$([\w-]*)/.exec(written) ?? [];
  const folder = aliases.get(alias);
  if (alias !== undefined && folder === undefined)
    return `${subject} uses the alias ${describe(alias)}, which no PATHS before it defines.`;
  const path = folder === undefined ? written : written.split(`$${alias}`).join(folder);
  try {
    const { name, text } = include(path.replaceAll('\\', '/'), line.file);
    return { name, text: decodeText(name, text) };
  } catch (error) {
    return `${subject} cannot be followed. ${error instanceof Error ? error.message : String(error)}${advice}`;
  }
}

/** Gives a check for each included file in turn, which refuses circles and growth without bound. */
function growthCheck(): (line: Line, file: DeckFile, open: readonly OpenFile[]) => void {
  const seen = new Set<string>();
  let [characters, repeated] = [0, 0];
  return (line, { name, text }, open) => {
    const names = open.map((file) => file.name);
    if (names.includes(name)) {
      const circle = [...names.slice(names.indexOf(name)), name].join(' includes ');
      throw lineError(line, `this INCLUDE is circular: ${circle}. Remove one of them.`);
    }
    characters += text.length;
    if (seen.has(name)) repeated += text.length;
    seen.add(name);
    if (open.length > MOST_DEPTH)
      throw limitError(line, `INCLUDE is nested more than ${MOST_DEPTH} deep. Include the tables directly.`);
    if (repeated > MOST_REPEATED_CHARACTERS)
      throw limitError(line, `INCLUDE repeats ${name} too often. Include it once.`);
    if (characters > LIMITS.fileBytes)
      throw limitError(
        line,
        `INCLUDE brings in more than ${grouped(LIMITS.fileBytes)} characters. Give the file that holds the tables.`,
      );
  };
}

/** The lines of a deck, with those of each included file in its place. */
export function* deckLines(
  root: DeckFile,
  include: Include | undefined,
  { follows, onMissing, onHidden }: Listener,
): Generator<Line> {
  const open: OpenFile[] = [{ name: root.name, lines: linesOf(root, onHidden) }];
  const aliases = new Map<string, string>();
  const checkGrowth = growthCheck();
  let count = 0;
  while (open.length > 0) {
    const file = open[open.length - 1];
    const line = take(file);
    if (line === undefined) open.pop();
    else if (line.word === 'PATHS') readAliases(file, aliases);
    else if (line.word !== 'INCLUDE') yield line;
    else {
      const record = pathLine(file, line);
      if (!follows()) continue;
      if (include && ++count > MOST_INCLUDES)
        throw limitError(
          line,
          `INCLUDE is met more than ${grouped(MOST_INCLUDES)} times. See whether files include each other repeatedly.`,
        );
      const included = record ? fetchFile(record, aliases, include) : 'INCLUDE names no file.';
      if (typeof included === 'string') onMissing({ line, problem: included });
      else {
        checkGrowth(line, included, open);
        open.push({ name: included.name, lines: linesOf(included, onHidden) });
      }
    }
  }
}
