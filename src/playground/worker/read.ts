// What a dropped file holds.

import { VALUE_KINDS } from '../../core/arrays';
import { checkChoice, type Fields, isRecord } from '../../core/checks';
import { brief } from '../../core/text';
import { initialFrom, initialReading } from '../../io/initial';
import { readJson } from '../../io/json';
import { contentOf } from '../../io/on-demand';
import { fileError } from '../../io/text';
import { parseNumber } from '../../io/typed';
import { Solution } from '../../solution/solution';
import type { DroppedFile, Opened } from '../messages';
import { readSaved } from '../saved';
import type { Flows } from './plane';
import { usable } from './usable';

const isSolution = (value: unknown): value is Fields => isRecord(value) && 'format' in value;

/** Of several, the one at the time asked, or else the last. */
function readSolutions(name: string, list: readonly Fields[], asked?: string): Opened {
  const times = list.map(({ time }) => Number(time));
  const index =
    asked === undefined
      ? list.length - 1
      : times.findIndex((time) => brief(time) === brief(parseNumber('--time', asked)));
  if (index < 0)
    throw fileError(
      name,
      `it has no solution at t = ${asked}. Give --time as one of ${times
        .slice(0, 12)
        .map((time) => brief(time))
        .join(', ')}.`,
    );
  const { time, window } = Solution.fromData(list[index] as never);
  const among = list.length > 1 ? `, one of ${list.length}` : '';
  return {
    initial: list[index],
    domain: window,
    summary: `${name}: the solution at t = ${brief(time)}${among}.`,
    doubt: list.length > 1 ? 'time' : undefined,
  };
}

function readJsonFile({ name, bytes, answers }: DroppedFile, flows: Flows): Opened {
  const stated = readJson(name, bytes);
  const list: unknown[] = Array.isArray(stated) ? stated : [stated];
  if (list.length > 0 && list.every(isSolution)) return readSolutions(name, list, answers.time);
  if (isRecord(stated) && 'playground' in stated) return { state: readSaved(stated) };
  if (!isRecord(stated) || !('flux' in stated || 'model' in stated))
    throw fileError(name, 'it is neither a problem, which has flux and initial, nor a saved solution.');
  usable(stated, flows);
  return { problem: stated };
}

export async function readFile(file: DroppedFile, flows: Flows): Promise<Opened> {
  const { name, bytes, answers, domain } = file;
  if (/\.json$/i.test(name)) return readJsonFile(file, flows);
  const values =
    answers.values === undefined ? undefined : checkChoice('Values', answers.values, VALUE_KINDS);
  const options = {
    name,
    columns: answers.columns?.split(',').map((column) => column.trim()),
    variable: answers.variable,
    decimal: answers.decimal as '.' | ',' | undefined,
  };
  const { value, summary, warnings } = initialReading(await contentOf(name, bytes), options, values);
  // A draft is plain JSON, so that a link can hold it.
  const initial: Record<string, number[]> = Object.fromEntries(
    Object.entries(initialFrom(name, value, values, domain)).map(([key, numbers]) => [
      key,
      Array.from(numbers as Float64Array),
    ]),
  );
  const places = (value.x ?? value.edges) && (initial.x ?? initial.edges);
  const span = places && [places[0], places[places.length - 1]];
  if (span && !(span[0] < span[1]))
    throw fileError(name, `all its data is at x = ${span[0]}, and initial data needs two places or more.`);
  return { initial, domain: span, summary: [summary, ...warnings.map(({ message }) => message)].join(' ') };
}
