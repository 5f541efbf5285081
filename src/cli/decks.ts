// A deck on the file system: its included files, the choice of its table, and what the user is told of both.
import { realpathSync, statSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import { invalid } from '../core/checks';
import { type Include, type Relperm, readDeck } from '../io/decks/deck';
import { decodeText, fileError } from '../io/text';
import { parseCount } from '../io/typed';
import { fileFault, nameOf, readInput, STANDARD_STREAM } from './files';
import { optional } from './usage';

/** As in OPM, every path starts at the real folder of the deck itself, whichever file it stands in. */
function includeFor(deck: string): Include {
  return (path) => {
    const isPiped = deck === STANDARD_STREAM || !statSync(deck).isFile();
    const place = resolve(isPiped ? '.' : dirname(realpathSync(deck)), path);
    try {
      const real = realpathSync(place);
      const name = relative('.', real) || '.';
      // A device or a pipe might never end.
      if (!statSync(real).isFile()) throw fileError(name, 'this is not a regular file.');
      return { name, text: decodeText(name, readInput(real)) };
    } catch (error) {
      throw fileFault('read', relative('.', place), error);
    }
  };
}

/** `table` is the value of `--table`. Whatever was chosen or left out is said on standard error. */
export function deckTable(path: string, text: string, table?: string, keyword?: string): Relperm {
  const name = nameOf(path);
  const { tables, keywords, phase, unread, cautions } = readDeck(name, text, {
    include: includeFor(path),
    keyword,
  });
  const number = optional('--table', table, parseCount);
  if ((number ?? 1) > tables.length)
    throw invalid(
      '--table',
      `at most ${tables.length}, the number of ${keywords[0]} tables in ${name}`,
      number,
    );
  const say = (message: string): boolean => process.stderr.write(`shockfront: ${message}\n`);
  if (keywords[0] !== 'SWOF' || unread.length > 0) {
    const others = unread.length > 0 ? `, and not ${unread.join(', ')}` : '';
    const meaning =
      phase === 'gas' ? " The state is the gas's saturation, and waterViscosity is the gas's." : '';
    say(`note: ${name}: read ${keywords.join(', ')} for ${phase} and oil${others}.${meaning}`);
  }
  for (const caution of cautions) say(`warning (deck): ${caution}`);
  if (number === undefined && tables.length > 1)
    say(
      `warning (first-table): ${name} has ${tables.length} ${keywords[0]} tables, and the first is used. Choose with --table.`,
    );
  return tables[(number ?? 1) - 1];
}
