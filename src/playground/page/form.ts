// The form. It shows the draft's texts as they are, and gives every key straight to the editor.
import { type Draft, rowPrefix, withNewRow, withoutAttachment, withoutRow } from '../model/draft';
import { equationsOf } from '../model/equation';
import { type Field, fieldsOffered, textOf } from '../model/fields';
import type { Session } from '../model/session';
import { arrange, byId, make, morph, onChange, patch, showMessage } from './dom';

interface Control {
  readonly box: HTMLElement;
  readonly input: HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;
  readonly attached: HTMLElement;
  readonly error: HTMLElement;
}

interface Row {
  readonly box: HTMLElement;
  readonly fields: HTMLElement;
  readonly menu: HTMLSelectElement;
}

const SECTIONS = ['data', 'law', 'terms', 'overlay', 'method'];

function inputOf({ id, choices, isHalf }: Field): Control['input'] {
  if (choices)
    return make(
      'select',
      { id },
      ...choices.map(({ text, label }) => make('option', { value: text }, label ?? text)),
    );
  const plain = { id, spellcheck: false, autocomplete: 'off', autocapitalize: 'off' } as const;
  // A text area grows with its formula, so that all of it can be seen.
  return isHalf ? make('input', { ...plain, type: 'text' }) : make('textarea', { ...plain, rows: 1 });
}

export class Form {
  private readonly session: Session;
  private readonly controls: Map<string, Control> = new Map();
  private readonly rows: Map<number, Row> = new Map();
  private readonly showKind = onChange((_: Draft['kind']) => this.controls.clear());
  private readonly showDraft = onChange((draft: Draft) => this.fill(draft));
  private readonly showLoad = onChange((_: number) => this.unfold());

  constructor(session: Session) {
    this.session = session;
    byId('add-interface').addEventListener('click', () => {
      const draft = withNewRow(session.editor.draft);
      session.editor.change(draft);
      byId(`${rowPrefix(draft.rows[draft.rows.length - 1])}x`).focus();
    });
  }

  render(): void {
    const { editor, faults } = this.session;
    this.showKind(editor.draft.kind);
    this.showDraft(editor.draft);
    this.showLoad(editor.loads);
    // Half a number is no mistake yet.
    if (editor.activity === 'typing') return;
    for (const [id, { box, input, error }] of this.controls) {
      const fault = faults[id] ?? '';
      if (fault && error.dataset.message !== fault) box.closest('details')?.setAttribute('open', '');
      showMessage(error, fault);
      patch(input, { ariaInvalid: String(fault !== '') });
    }
  }

  private fill(draft: Draft): void {
    const { fields } = this.session.editor.reading;
    const boxesIn = (section: string): HTMLElement[] =>
      fields.filter((field) => field.section === section).map((field) => this.filled(field, draft));
    for (const section of SECTIONS) arrange(byId(`${section}-fields`), boxesIn(section));
    const unused = fieldsOffered(draft).filter(({ id, isExtra }) => isExtra && !(id in draft.texts));
    const rows = draft.rows.map((number) => {
      const { box, fields: parent, menu } = this.rows.get(number) ?? this.newRow(number);
      const extras = unused.filter(({ section }) => section === `interface${number}`);
      arrange(parent, boxesIn(`interface${number}`));
      morph(menu, [
        make('option', { value: '', hidden: true }, 'Add a setting…'),
        ...extras.map(({ id, label }) => make('option', { value: id }, label)),
      ]);
      patch(menu, { value: '', hidden: extras.length === 0 });
      return box;
    });
    arrange(byId('interfaces'), rows);
    const lines = equationsOf(draft).map((tokens) =>
      make(
        'span',
        {},
        ...tokens.map((token) => (typeof token === 'string' ? token : make(token.tag, {}, token.text))),
      ),
    );
    morph(byId('equation'), lines);
  }

  /** A term that is in force must not be out of sight. */
  private unfold(): void {
    const { draft, reading } = this.session.editor;
    const isUsed = ({ id }: Field): boolean => Boolean(draft.texts[id] || draft.attachments[id]);
    byId<HTMLDetailsElement>('terms').open = reading.fields.some(
      (field) => field.section === 'terms' && isUsed(field),
    );
  }

  private filled(field: Field, draft: Draft): HTMLElement {
    const { box, input, attached } = this.controls.get(field.id) ?? this.newControl(field);
    const [text, attachment] = [textOf(draft, field), draft.attachments[field.id]];
    patch(input, { value: text });
    if ('placeholder' in input)
      patch(input, { placeholder: attachment ? 'Type here to set the data aside' : (field.hint ?? '') });
    const label = attachment?.label ?? '';
    patch(attached, { hidden: attachment === undefined });
    patch(attached.firstElementChild as HTMLElement, {
      textContent: text.trim() && attachment ? `Set aside while there is text above: ${label}` : label,
    });
    return box;
  }

  private newControl(field: Field): Control {
    const { editor } = this.session;
    const { id, label, choices, isHalf } = field;
    const input = inputOf(field);
    const error = make('p', { id: `${id}-error`, className: 'error', role: 'alert' });
    const remove = make('button', { type: 'button', id: `${id}-detach` }, 'Remove');
    const attached = make('p', { className: 'attached' }, make('span', { id: `${id}-attached` }), remove);
    const className = isHalf ? 'field half' : 'field';
    const box = make('div', { className }, make('label', { htmlFor: id }, label), input, attached, error);
    input.setAttribute('aria-describedby', error.id);
    input.addEventListener('input', () =>
      choices ? editor.choose(id, input.value) : editor.type(id, input.value),
    );
    (input as HTMLElement).addEventListener('keydown', (event) => {
      if (event.key !== 'Enter' || choices) return;
      event.preventDefault();
      editor.history.endGesture();
      editor.rest();
    });
    remove.addEventListener('click', () => editor.change(withoutAttachment(editor.draft, id)));
    const control = { box, input, attached, error };
    this.controls.set(id, control);
    return control;
  }

  private newRow(number: number): Row {
    const { editor } = this.session;
    const prefix = rowPrefix(number);
    const fields = make('div', { className: 'fields' });
    const menu = make('select', { id: `${prefix}add`, ariaLabel: 'Add a setting to this interface' });
    const remove = make(
      'button',
      { type: 'button', id: `${prefix}remove`, ariaLabel: 'Remove this interface' },
      'Remove',
    );
    menu.addEventListener('change', () => {
      const id = menu.value;
      editor.choose(id, '');
      byId(id).focus();
    });
    remove.addEventListener('click', () => editor.change(withoutRow(editor.draft, number)));
    const box = make(
      'div',
      { className: 'interface' },
      fields,
      make('div', { className: 'tools' }, menu, remove),
    );
    const row = { box, fields, menu };
    this.rows.set(number, row);
    return row;
  }
}
