// What the user has typed, chosen, drawn and dropped. It is the truth, valid or not, and all else is derived from it.
import { checkArray, checkChoice, checkFields, checkText, invalid, isRecord } from '../../core/checks';
import { KINDS, type Kind } from '../scene';

/** A value that is too long to be text. It is in force while its field is empty. */
export interface Attachment {
  readonly value: unknown;
  readonly label: string;
  /** The text whose place it took, which returns if it is removed. */
  readonly replaced?: string;
}

export interface Draft {
  readonly kind: Kind;
  /** By the fields' ids. A field that is out of use keeps its text. */
  readonly texts: Readonly<Record<string, string>>;
  readonly attachments: Readonly<Record<string, Attachment>>;
  /** A number for each interface, which is part of its fields' ids. */
  readonly rows: readonly number[];
  /** The name of the example that it came from. */
  readonly example?: string;
}

/** All that a link or a saved file restores. */
export interface State {
  readonly draft: Draft;
  readonly time: string;
}

/** More rows would stall the page that has to lay them out. */
const MOST_ROWS = 1000;

export const rowPrefix = (row: number): string => `interface${row}-`;

export function withTexts(draft: Draft, texts: Draft['texts']): Draft {
  return { ...draft, texts: { ...draft.texts, ...texts } };
}

export function attachmentInForce({ texts, attachments }: Draft, id: string): Attachment | undefined {
  return texts[id]?.trim() ? undefined : attachments[id];
}

export function withAttachment(draft: Draft, id: string, value: unknown, label: string): Draft {
  const replaced = draft.texts[id]?.trim() ? draft.texts[id] : draft.attachments[id]?.replaced;
  const attachments = { ...draft.attachments, [id]: { value, label, replaced } };
  return { ...withTexts(draft, { [id]: '' }), attachments, example: undefined };
}

export function withoutAttachment(draft: Draft, id: string): Draft {
  const { [id]: _, ...attachments } = draft.attachments;
  const text = attachmentInForce(draft, id)?.replaced ?? draft.texts[id] ?? '';
  return { ...withTexts(draft, { [id]: text }), attachments, example: undefined };
}

export function withNewRow(draft: Draft): Draft {
  const row = Math.max(-1, ...draft.rows) + 1;
  const texts = { [`${rowPrefix(row)}x`]: '', [`${rowPrefix(row)}capacity`]: '' };
  return { ...withTexts(draft, texts), rows: [...draft.rows, row], example: undefined };
}

export function withoutRow(draft: Draft, row: number): Draft {
  const others = <Value>(all: Readonly<Record<string, Value>>): Record<string, Value> =>
    Object.fromEntries(Object.entries(all).filter(([id]) => !id.startsWith(rowPrefix(row))));
  return {
    kind: draft.kind,
    texts: others(draft.texts),
    attachments: others(draft.attachments),
    rows: draft.rows.filter((each) => each !== row),
  };
}

export function checkRowCount(count: number): void {
  if (count > MOST_ROWS)
    throw invalid('The number of interfaces', `at most ${MOST_ROWS} on this page`, count);
}

function checkEach<Value>(
  name: string,
  given: unknown,
  check: (name: string, value: unknown) => Value,
): Record<string, Value> {
  if (!isRecord(given)) throw invalid(name, 'an object', given);
  return Object.fromEntries(Object.entries(given).map(([id, value]) => [id, check(`${name}.${id}`, value)]));
}

function checkAttachment(name: string, given: unknown): Attachment {
  const { value, label, replaced } = checkFields(name, given, ['value', 'label', 'replaced']);
  return {
    value,
    label: checkText(`${name}.label`, label),
    replaced: replaced === undefined ? undefined : checkText(`${name}.replaced`, replaced),
  };
}

/** A state as a link or a file stores it. */
export const stored = ({ draft, time }: State): object => ({ ...draft, time });

export function readStored(name: string, data: unknown): State {
  const fields = checkFields(name, data, ['kind', 'texts', 'attachments', 'rows', 'example', 'time']);
  const rows = Array.from(checkArray('rows', fields.rows ?? [], 'a list')) as number[];
  checkRowCount(rows.length);
  if (!rows.every((row) => Number.isSafeInteger(row) && row >= 0) || new Set(rows).size < rows.length)
    throw invalid('rows', 'whole numbers that differ', rows);
  const draft = {
    kind: checkChoice('kind', fields.kind, KINDS),
    texts: checkEach('texts', fields.texts, checkText),
    attachments: checkEach('attachments', fields.attachments ?? {}, checkAttachment),
    rows,
    example: fields.example === undefined ? undefined : checkText('example', fields.example),
  };
  return { draft, time: checkText('time', fields.time) };
}
