// From a scene to the texts that state it: for an example, a problem file, or a link of version 1.
import { checkFields, type Fields, invalid } from '../../core/checks';
import { grouped } from '../../core/text';
import { kindOf, type Scene } from '../scene';
import { type Attachment, checkRowCount, type Draft } from './draft';
import { type Field, fieldsOffered, type Path } from './fields';
import { nameOf } from './read-draft';

/** A longer value is attached to its field, and not shown. */
const LONGEST_TEXT = 400;
/** What a field holds when a menu first brings it into use. */
const FIRST_TEXTS = { 'overlay-n': '50', c: '1' };

const valueAt = (tree: unknown, path: Path): unknown =>
  path.reduce((part, step) => (part instanceof Object ? (part as Fields)[step] : undefined), tree);

function describeData(value: unknown): string {
  const { x, t, format } = Object(value);
  if (format !== undefined) return 'A saved solution';
  return Array.isArray(x ?? t) ? `${grouped((x ?? t).length)} samples` : 'A table';
}

function choiceOf({ choices = [], path }: Field, value: unknown): string {
  const fitting = choices.find((choice) =>
    choice.fits && value !== undefined ? choice.fits(value) : value === choice.value || value === choice.text,
  );
  if (fitting || value === undefined || value === false) return (fitting ?? choices[0]).text;
  throw invalid(nameOf(path), `one of ${choices.map(({ text }) => `"${text}"`).join(', ')}`, value);
}

/** The text that reads back as the value, if there is a short one. */
function textFor({ format, id }: Field, value: unknown): string | undefined {
  const text = format?.write(value) ?? '';
  if (typeof value === 'string' || text === '') return text;
  try {
    const isFaithful =
      text.length <= LONGEST_TEXT && JSON.stringify(format?.read(id, text)) === JSON.stringify(value);
    return isFaithful ? text : undefined;
  } catch {
    return undefined;
  }
}

/** Refuses a part of the scene that no field holds, since it would be lost. */
function checkHeld(name: string, part: unknown, paths: readonly Path[]): void {
  const deeper = paths.filter((path) => path.length > 0);
  if (deeper.length === 0 || part === undefined) return;
  if (!(part instanceof Object)) {
    if (deeper.length === paths.length) throw invalid(name, 'an object or a list', part);
    return;
  }
  const keys = [...new Set(deeper.map(([step]) => String(step)))];
  checkFields(name, { ...part }, keys);
  for (const key of keys)
    checkHeld(
      name === 'scene' ? key : `${name}.${key}`,
      (part as Fields)[key],
      deeper.filter(([step]) => String(step) === key).map((path) => path.slice(1)),
    );
}

export function draftOf(scene: Scene): Draft {
  const { interfaces } = scene.problem;
  const rows = Array.isArray(interfaces) ? [...interfaces.keys()] : [];
  checkRowCount(rows.length);
  const texts: Record<string, string> = {};
  const attachments: Record<string, Attachment> = {};
  const draft = { kind: kindOf(scene.problem), texts, attachments, rows };
  const write = (field: Field): void => {
    const { id, path, choices, isExtra } = field;
    const value = valueAt(scene, path);
    if (value === undefined && isExtra) return;
    const text = choices ? choiceOf(field, value) : value === undefined ? '' : textFor(field, value);
    texts[id] = text ?? '';
    if (text === undefined) attachments[id] = { value, label: describeData(value) };
  };
  // The boundary's menu brings in those of the ends, which bring in their signals.
  for (let depth = 0; depth < 2; depth++)
    for (const field of fieldsOffered(draft)) if (field.choices) write(field);
  const fields = fieldsOffered(draft);
  for (const field of fields) write(field);
  const isEmpty = Array.isArray(interfaces) && rows.length === 0;
  const held = { ...scene, problem: { ...scene.problem, ...(isEmpty && { interfaces: undefined }) } };
  // A menu holds whether a flow queues, and the overlay's method. A schema is only for an editor.
  const paths = fields.flatMap(({ path }) =>
    path.at(-1) === 'flow' ? [path, path.with(-1, 'queue')] : [path],
  );
  checkHeld('scene', held, [...paths, ['overlay', 'method'], ['problem', '$schema']]);
  return { ...draft, texts: { ...FIRST_TEXTS, ...texts } };
}
