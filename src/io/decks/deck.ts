// The relative permeabilities of an Eclipse deck, read as OPM Flow reads them.
import { checkFields, invalid } from '../../core/checks';
import { decodeText } from '../text';
import { chooseBlocks, type Wanted } from './choice';
import { jointCurves, pairedCurves } from './curves';
import type { Include } from './includes';
import { PHASES, type Phase } from './keywords';
import { placeOf } from './lines';
import type { Relperm } from './meaning';
import { type Outline, outlineOf } from './outline';

export type { Include } from './includes';
export type { Relperm } from './meaning';
export { isDeck } from './recognize';

export interface DeckOptions {
  readonly include?: Include;
  /** SWOF, SWFN, SGOF, SLGOF or SGFN. Without it, water's tables are read if the deck has any. */
  readonly keyword?: string;
}

export interface Deck {
  /** One for each saturation region. For gas, `s` and `krw` are the gas's. */
  readonly tables: Relperm[];
  /** Those read, with the displacing phase's first. */
  readonly keywords: string[];
  /** The phase that displaces oil. */
  readonly phase: Phase;
  /** The deck's other table keywords. */
  readonly unread: string[];
  /** Whole sentences, each of which names its file. */
  readonly cautions: string[];
}

/** Enough to show the cause, which is usually one folder that is absent. */
const MISSING_SHOWN = 3;

function checkKeyword(keyword: unknown): string | undefined {
  if (keyword === undefined) return undefined;
  if (typeof keyword === 'string' && keyword.toUpperCase() in PHASES) return keyword.toUpperCase();
  throw invalid("A deck's keyword", `one of ${Object.keys(PHASES).join(', ')}`, keyword);
}

function cautionsOf(name: string, outline: Outline, keyword: string, count: number): string[] {
  const { missing, declared, tableCount } = outline;
  return [
    ...missing
      .slice(0, MISSING_SHOWN)
      .map(({ line, problem }) => `${placeOf(line)}: ${problem} ${keyword} was found without it.`),
    missing.length > MISSING_SHOWN && `${name}: in all, ${missing.length} included files could not be read.`,
    tableCount &&
      tableCount !== count &&
      `${name}: TABDIMS gives the number of tables as ${tableCount}, but ${keyword} has ${count}.`,
    declared.has('ENDSCALE') && `${name}: ENDSCALE is not applied, so the tables keep their own end points.`,
  ].filter((caution) => typeof caution === 'string');
}

function read(name: string, content: string | Uint8Array, wanted: Wanted, include?: Include): Deck {
  const outline = outlineOf({ name, text: decodeText(name, content) }, include);
  const blocks = chooseBlocks(name, outline, wanted);
  const keywords = blocks.map(({ keyword }) => keyword.word);
  const cautions = new Set<string>();
  const tables = blocks.length > 1 ? pairedCurves(blocks, cautions) : jointCurves(blocks[0], cautions);
  return {
    tables,
    keywords,
    phase: PHASES[keywords[0]],
    unread: [...outline.blocks.keys()].filter((keyword) => !keywords.includes(keyword)),
    cautions: [...cautions, ...cautionsOf(name, outline, keywords[0], tables.length)],
  };
}

export function readDeck(name: string, text: string, { include, keyword }: DeckOptions = {}): Deck {
  return read(name, text, checkKeyword(keyword), include);
}

/**
 * Reads the tables of water and oil in an Eclipse deck or include file, for `relperm`: SWOF, or SWFN with SOF2 or
 * SOF3. With a `keyword` such as `'SGOF'`, gas takes the place of water. Capillary pressure is left out.
 */
export function readSwof(
  content: string | Uint8Array,
  options: { readonly name?: string; readonly keyword?: string } = {},
): Relperm[] {
  const { name, keyword } = checkFields('options', options, ['name', 'keyword']);
  return read(String(name ?? 'The deck'), content, checkKeyword(keyword) ?? 'water').tables;
}
