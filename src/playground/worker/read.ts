// The problem that a dropped file makes of the one on the page.
import { isRecord } from '../../core/checks';
import { initialFrom, initialReading } from '../../io/initial';
import { readJson } from '../../io/json';
import { contentOf } from '../../io/on-demand';
import { fileError } from '../../io/text';
import { type DroppedFile, kindOf, type Opened, type Scene } from '../scene';

export async function readFile(scene: Scene, { bytes, values, ...options }: DroppedFile): Promise<Opened> {
  const { name } = options;
  if (/\.json$/i.test(name)) {
    const stated = readJson(name, bytes);
    if (!isRecord(stated)) throw fileError(name, 'a problem is an object with flux and initial.');
    const problem =
      'format' in stated ? { ...scene.problem, initial: stated, domain: stated.window } : stated;
    return { problem, summary: name };
  }
  if (kindOf(scene) !== 'scalar')
    throw fileError(name, 'a table is the data of a 1-D scalar law. Choose such a preset first.');
  const content = await contentOf(name, bytes);
  const { value, summary, warnings } = initialReading(content, options, values);
  const data = initialFrom(name, value, values, scene.problem.domain);
  // A scene is plain JSON, so that a link can hold it.
  const initial: Record<string, number[]> = Object.fromEntries(
    Object.entries(data).map(([key, numbers]) => [key, Array.from(numbers as Float64Array)]),
  );
  const places = (value.x ?? value.edges) && (initial.x ?? initial.edges);
  return {
    problem: { ...scene.problem, initial, ...(places && { domain: [places[0], places[places.length - 1]] }) },
    summary: [summary, ...warnings.map(({ message }) => message)].join(' '),
  };
}
