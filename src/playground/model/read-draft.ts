// From what the user has typed to the scene that it states.
import { checkChoice } from '../../core/checks';
import type { Scene } from '../scene';
import { attachmentInForce, type Draft } from './draft';
import { type Field, fieldsInUse, type Path, textOf } from './fields';

export interface Reading {
  readonly fields: readonly Field[];
  /** By field: why its text cannot be read. */
  readonly faults: Readonly<Record<string, string>>;
  /** Absent while a field that it needs is at fault. */
  readonly scene?: Scene;
}

type Tree = Record<string | number, unknown>;

/** A path as the library's messages write it. */
export function nameOf(path: Path): string {
  const steps = path.length > 1 ? path.slice(1) : path;
  return steps.map((step, k) => (typeof step === 'number' ? `[${step}]` : k ? `.${step}` : step)).join('');
}

function put(tree: Tree, [step, ...rest]: Path, value: unknown): void {
  if (rest.length > 0) tree[step] ??= typeof rest[0] === 'number' ? [] : {};
  if (rest.length > 0) put(tree[step] as Tree, rest, value);
  else tree[step] = value;
}

const serials = new WeakMap<object, number>();
let lastSerial = 0;

/** A text that is the same for equal parts of scenes. An attachment counts by its identity, since it may be very long. */
export function keyOf(...parts: unknown[]): string {
  return JSON.stringify(parts, (_, value) => (serials.has(value) ? { serial: serials.get(value) } : value));
}

/** What one field states, which is undefined if it is empty. */
export function valueOfField(draft: Draft, field: Field): unknown {
  const { id, label, path, choices, format, isNeeded } = field;
  const text = textOf(draft, field).trim();
  if (choices) {
    const texts = choices.map((choice) => choice.text);
    return structuredClone(choices[texts.indexOf(checkChoice(label, text, texts))].value);
  }
  if (text !== '') return format?.read(nameOf(path), text);
  const value = attachmentInForce(draft, id)?.value;
  if (value === undefined && isNeeded) throw new Error('This cannot be left empty.');
  if (value instanceof Object && !serials.has(value)) serials.set(value, ++lastSerial);
  return value;
}

export function readDraft(draft: Draft): Reading {
  const fields = fieldsInUse(draft);
  const scene: Tree = { problem: {}, options: {} };
  const faults: Record<string, string> = {};
  for (const field of fields) {
    try {
      const value = valueOfField(draft, field);
      if (value !== undefined) put(scene, field.path, value);
    } catch (error) {
      faults[field.id] = (error as Error).message;
    }
  }
  const isWhole = fields.every(({ id, section }) => section === 'view' || !(id in faults));
  return { fields, faults, scene: isWhole ? (scene as unknown as Scene) : undefined };
}

/** The field that one of the library's messages is about, if it names one. */
export function fieldBlamed(fields: readonly Field[], message: string): string | undefined {
  const [, row = '', subject = ''] =
    /^(?:At (interfaces\[\d+\]): )?(?:In )?("?[\w.[\]]+)/.exec(message) ?? [];
  const name = subject.startsWith('"') ? 'method' : row ? `${row}.${subject}` : subject;
  const named = fields
    .filter(({ section }) => section !== 'overlay' && section !== 'view')
    .map(({ id, path }) => ({ id, own: nameOf(path) }));
  const holds = (whole: string, part: string): boolean =>
    `${part}.`.replaceAll('[', '.[').startsWith(`${whole.replaceAll('[', '.[')}.`);
  // A menu comes before the text that it governs, and the text is the likelier cause.
  const exact = named.findLast(({ own }) => holds(own, name));
  return (exact ?? named.find(({ own }) => holds(row || name, own)))?.id;
}
