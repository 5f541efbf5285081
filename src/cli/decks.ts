// A deck on the file system: its included files, the choice of its table, and what the user is told of both.
import { realpathSync, statSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import { invalid } from '../core/checks';
import { type Include, type Relperm, readDeck } from '../io/decks/deck';
import type { Reading } from '../io/tables/reading';
import { decodeText, fileError } from '../io/text';
import { parseCount } from '../io/typed';
import { checkPaths, fileFault, nameOf, readInput, STANDARD_STREAM } from './files';
import { optional } from './usage';

export interface DeckFlags {
  readonly table?: string;
  readonly out?: string;
  readonly plot?: string;
}

/** As in OPM, every path starts at the real folder of the deck itself, whichever file it stands in. */
function includeFor(deck: string, outputs: readonly (string | undefined)[]): Include {
  return (path) => {
    const isPiped = deck === STANDARD_STREAM || !statSync(deck).isFile();
    const place = resolve(isPiped ? '.' : dirname(realpathSync(deck)), path);
    try {
      const real = realpathSync(place);
      const name = relative('.', real) || '.';
      checkPaths([real], outputs);
      // A device or a pipe might never end.
      if (!statSync(real).isFile()) throw fileError(name, 'this is not a regular file.');
      return { name, text: decodeText(name, readInput(real)) };
    } catch (error) {
      throw fileFault('read', relative('.', place), error);
    }
  };
}

export function deckReading(
  path: string,
  text: string,
  { table, out, plot }: DeckFlags,
  keyword?: string,
): Reading<Relperm> {
  const name = nameOf(path);
  const { tables, keywords, phase, unread, cautions } = readDeck(name, text, {
    include: includeFor(path, [out, plot]),
    keyword,
  });
  const number = optional('--table', table, parseCount);
  if ((number ?? 1) > tables.length)
    throw invalid(
      '--table',
      `at most ${tables.length}, the number of ${keywords[0]} tables in ${name}`,
      number,
    );
  const warnings = cautions.map((message) => ({ code: 'deck', message }));
  if (number === undefined && tables.length > 1)
    warnings.push({
      code: 'first-table',
      message: `${name} has ${tables.length} ${keywords[0]} tables, and the first is used. Choose with --table.`,
    });
  const others = unread.length > 0 ? ` Not read: ${unread.join(', ')}.` : '';
  const meaning =
    phase === 'gas' ? " The state is the gas's saturation, and waterViscosity is the gas's." : '';
  return {
    value: tables[(number ?? 1) - 1],
    summary: `Read ${name}: ${keywords.join(', ')}, for ${phase} and oil.${others}${meaning}`,
    isPartial: phase === 'gas' || unread.length > 0,
    warnings,
  };
}
