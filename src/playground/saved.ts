// The file that the page saves: a problem file, with the page's whole state in its field `playground`.
import { type Fields, invalid, isRecord } from '../core/checks';
import { ShockfrontError } from '../core/errors';
import { readStored, type State, stored } from './model/draft';
import { readDraft } from './model/read-draft';
import { draftOf } from './model/write-draft';

/** That of the link which stores a state in the same way. */
const VERSION = 2;

/** The library refuses a parameter that nothing uses. The page only remarks on one, since a drawing may have taken its formula's place. */
export function withoutParameters(problem: Fields, unused: readonly unknown[]): Fields {
  if (unused.length === 0) return problem;
  const kept = Object.entries(Object(problem.parameters)).filter(([name]) => !unused.includes(name));
  return { ...problem, parameters: kept.length > 0 ? Object.fromEntries(kept) : undefined };
}

/** While a field cannot be read there is no problem to write, and the file holds the state alone. */
export function writeSaved(state: State, unused: readonly string[]): string {
  const problem = withoutParameters(readDraft(state.draft).scene?.problem ?? {}, unused);
  const entries = Object.entries({ ...problem, playground: { version: VERSION, unused, ...stored(state) } });
  const lines = entries.flatMap(([key, value]) =>
    value === undefined ? [] : `  "${key}": ${JSON.stringify(value)}`,
  );
  return `{\n${lines.join(',\n')}\n}\n`;
}

export function readSaved({ playground, $schema: _, ...problem }: Fields): State {
  if (!isRecord(playground)) throw invalid('playground', 'an object', playground);
  const { version, unused, ...rest } = playground;
  if (version !== VERSION)
    throw new ShockfrontError(
      'invalid-input',
      `It was not saved in version ${VERSION} of the format, which is the one that this page reads.`,
    );
  const state = readStored('playground', rest);
  const { scene } = readDraft(state.draft);
  const typed = withoutParameters(scene?.problem ?? {}, [unused ?? []].flat());
  if (Object.keys(problem).length === 0 || JSON.stringify(typed) === JSON.stringify(problem)) return state;
  // The problem has been edited since it was saved, and the command would solve it as it now is.
  return { draft: draftOf({ options: {}, until: 1, ...scene, problem }), time: state.time };
}
