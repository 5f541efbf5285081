// Finds the saturation tables of a deck, without reading their numbers: a fault in one that is not wanted stops nothing.
import { LIMITS } from '../../core/limits';
import { grouped } from '../../core/text';
import { deckLines, type Include, type Missing } from './includes';
import { SECTIONS, TABLE_KEYWORDS } from './keywords';
import {
  type DeckFile,
  type Line,
  limitError,
  partsOf,
  restOf,
  standsAlone,
  startsWithNumber,
} from './lines';

/** A table keyword, with its data. */
export interface Block {
  readonly keyword: Line;
  readonly lines: Line[];
  /** What came after the data, unless the deck ended. */
  next?: Line;
  missing?: Missing;
  /** A second use of the keyword. */
  repeat?: Line;
}

export interface Outline {
  readonly blocks: Map<string, Block>;
  /** Those where tables could stand. */
  readonly missing: Missing[];
  /** Table keywords that are none, each with the keyword that made it a title, a mnemonic or a skipped line. */
  readonly hidden: Map<string, { readonly line: Line; readonly cause: Line }>;
  /** Which of SWITCHES and SECTIONS the deck has. */
  readonly declared: Set<string>;
  /** NTSFUN, the first item of TABDIMS. */
  tableCount?: number;
  /** The sections whose included files were not opened. */
  readonly unopened: Set<string>;
}

const SWITCHES = ['OIL', 'WATER', 'GAS', 'ENDSCALE'];
/** Each takes one record of mnemonics, which may be the names of tables. */
const REPORTS = /^(?:RPT(?:PROPS|GRIDL?|REGS|I?SOL|SCHED|RST|INIT)|OUTSOL)$/;

const endsRecord = (line: Line): boolean => partsOf(line.text)[1] !== undefined;

function belongsTo({ keyword, lines }: Block, line: Line): boolean {
  const last = lines.at(-1) ?? keyword;
  if (line.file !== last.file && endsRecord(last)) return startsWithNumber(line);
  if (line.word === '') return true;
  // A word before numbers is a damaged row, such as one that starts with NaN.
  return ![...TABLE_KEYWORDS, ...SECTIONS].includes(line.word) && startsWithNumber(restOf(line));
}

/** The first item of a record, whose default is 1. */
function countIn({ text }: Line): number | undefined {
  const [match, count = 1] = /^(?:(\d+)(?![^\s,/])|\d*\*(?![^\s,/])|\/)/.exec(text) ?? [];
  return match ? Number(count) : undefined;
}

function startBlock(blocks: Map<string, Block>, keyword: Line): Block {
  const rest = restOf(keyword);
  // Words after a keyword are a comment, unless they are the table's first numbers.
  const block = { keyword, lines: startsWithNumber(rest) ? [rest] : [] };
  const first = blocks.get(keyword.word);
  if (first) first.repeat ??= keyword;
  else blocks.set(keyword.word, block);
  return block;
}

function walk(root: DeckFile, include: Include | undefined, opensGrid: boolean): Outline {
  const outline: Outline = {
    blocks: new Map(),
    missing: [],
    hidden: new Map(),
    declared: new Set(),
    unopened: new Set(),
  };
  const { blocks, missing, hidden, declared, unopened } = outline;
  const opened = ['', 'RUNSPEC', 'PROPS', ...(opensGrid ? ['GRID', 'EDIT'] : [])];
  let section = '';
  let block: Block | undefined;
  let report: Line | undefined;
  let previous: Line | undefined;
  let kept = 0;
  const onHidden = (line: Line, cause: Line): void => {
    if (TABLE_KEYWORDS.includes(line.word)) hidden.set(line.word, { line, cause });
  };
  const follows = (): boolean => {
    if (!opened.includes(section)) unopened.add(section);
    return opened.includes(section);
  };
  const onMissing = (file: Missing): void => {
    missing.push(file);
    if (block) block.missing = file;
    block = undefined;
  };
  for (const line of deckLines(root, include, { follows, onMissing, onHidden })) {
    const { word } = line;
    if (previous?.word === 'TABDIMS') outline.tableCount = countIn(line);
    // Numbers do not follow mnemonics, so the report lacked its / and a table has begun.
    if (report && previous && TABLE_KEYWORDS.includes(previous.word) && startsWithNumber(line)) {
      block = startBlock(blocks, previous);
      report = undefined;
    }
    previous = line;
    if (report) {
      onHidden(line, report);
      if (endsRecord(line)) report = undefined;
      continue;
    }
    if (block && belongsTo(block, line)) {
      if (++kept > LIMITS.fileLines)
        throw limitError(line, `the tables have more than ${grouped(LIMITS.fileLines)} lines. Thin them.`);
      block.lines.push(line);
      continue;
    }
    if (block) block.next = line;
    block = undefined;
    if (word === '') continue;
    if (word === 'END' && standsAlone(line)) break;
    if (TABLE_KEYWORDS.includes(word)) block = startBlock(blocks, line);
    else if (REPORTS.test(word) && !endsRecord(line)) report = line;
    else if (SECTIONS.includes(word) && (standsAlone(line) || !endsRecord(line))) {
      // No table stands before PROPS, so no file that is missing there was needed.
      if (word === 'PROPS' && !declared.has(word)) missing.length = 0;
      section = word;
      declared.add(word);
    } else if (SWITCHES.includes(word) && section === 'RUNSPEC') declared.add(word);
  }
  return outline;
}

/** The grid's files are large, so they are opened only if the keyword PROPS may be in one of them. */
export function outlineOf(root: DeckFile, include: Include | undefined): Outline {
  const outline = walk(root, include, false);
  const { declared, unopened } = outline;
  return !declared.has('PROPS') && (unopened.has('GRID') || unopened.has('EDIT'))
    ? walk(root, include, true)
    : outline;
}
