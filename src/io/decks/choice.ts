// Which of a deck's table keywords to read.
import { fileError } from '../text';
import { PHASES, type Phase } from './keywords';
import { lineError, placeOf } from './lines';
import type { Block, Outline } from './outline';

/** A keyword of PHASES, or a phase for whichever keyword the deck has, or nothing for water before gas. */
export type Wanted = string | undefined;

const WATER_KEYWORDS = ['SWOF', 'SWFN', 'SWOFLET'];

function lacksWater({ declared }: Outline): boolean {
  return declared.has('OIL') && declared.has('GAS') && !declared.has('WATER');
}

function candidatesFor(outline: Outline, wanted: Wanted): string[] {
  const of = (phase: Phase): string[] => Object.keys(PHASES).filter((keyword) => PHASES[keyword] === phase);
  if (wanted !== undefined) return wanted === 'water' ? of('water') : [wanted];
  if (lacksWater(outline)) return ['SWOF', ...of('gas'), 'SWFN'];
  // Gas does not stand in for water whose tables are unreadable, or may be in a missing file.
  const mayHaveWater = outline.missing.length > 0 || WATER_KEYWORDS.some((word) => outline.blocks.has(word));
  return mayHaveWater ? of('water') : [...of('water'), ...of('gas')];
}

/** An INCLUDE that could not be followed is the likeliest cause of any absence. */
function missingFile({ missing }: Outline): Error | undefined {
  if (missing.length === 0) return undefined;
  const others = missing.length > 1 ? ` In all, ${missing.length} included files could not be read.` : '';
  return lineError(missing[0].line, missing[0].problem + others);
}

function absence(name: string, outline: Outline, candidates: readonly string[]): Error {
  const { blocks, hidden, unopened, declared } = outline;
  const present = [...blocks.keys()];
  const choices = present.filter((keyword) => keyword in PHASES);
  const passed = candidates.map((keyword) => hidden.get(keyword)).find(Boolean);
  const sentences = [
    `it has no ${candidates[0]} keyword${present.length > 0 ? `, but it has ${present.join(', ')}` : ', nor any other table of relative permeabilities'}.`,
    passed &&
      `${passed.line.word} at ${placeOf(passed.line)} is no keyword, because of the ${passed.cause.word} on line ${passed.cause.number}.`,
    unopened.size > 0 &&
      present.length === 0 &&
      `Tables belong in PROPS${declared.has('PROPS') ? '' : ', which is absent'}, so files included in ${[...unopened].join(', ')} were not opened.`,
    choices.length > 0
      ? `Ask for the keyword ${choices.join(' or ')} (--variable), or give another deck.`
      : 'Give a deck, or an included file, with SWOF, SGOF or SLGOF, or with SWFN or SGFN and SOF2 or SOF3.',
  ];
  return fileError(name, sentences.filter(Boolean).join(' '));
}

/** The block of the displacing phase; then oil's, if that is apart; then the one that gives the connate water, if needed. */
export function chooseBlocks(name: string, outline: Outline, wanted: Wanted): Block[] {
  const { blocks } = outline;
  const candidates = candidatesFor(outline, wanted);
  const own = candidates.map((keyword) => blocks.get(keyword)).find(Boolean);
  if (own === undefined) throw missingFile(outline) ?? absence(name, outline, candidates);
  const keyword = own.keyword.word;
  if (!keyword.endsWith('FN')) return [own];
  const oil = blocks.get('SOF3') ?? blocks.get('SOF2');
  if (oil === undefined)
    throw (
      missingFile(outline) ??
      lineError(
        own.keyword,
        `${keyword} has no curve for oil, and there is no SOF2 or SOF3 to give it. Add one.`,
      )
    );
  const water = keyword === 'SGFN' && !lacksWater(outline) ? blocks.get('SWFN') : undefined;
  if (water === undefined) return [own, oil];
  if (oil.keyword.word === 'SOF2')
    throw lineError(
      oil.keyword,
      'beside SWFN, SOF2 is the curve of oil against water. To read SGFN, give SOF3, or leave out SWFN.',
    );
  return [own, oil, water];
}
