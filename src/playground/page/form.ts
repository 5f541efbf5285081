// Builds the form from its fields, and shows errors beside them.
import { grouped } from '../../core/text';
import type { Scene } from '../scene';
import { byId, make } from './dom';
import { FIELDS, type Field } from './fields';

interface Control {
  readonly field: Field;
  readonly box: HTMLElement;
  readonly input: HTMLInputElement | HTMLSelectElement;
  readonly error: HTMLElement;
  /** Why its text is not part of the scene. */
  fault?: string;
}

/** Typing is taken up after this pause, in milliseconds. */
const PAUSE = 250;
/** Longer data is described and not shown. */
const LONGEST_TEXT = 600;

/** What a field shows, and for long data the description that stands in for it. */
function textOf(value: unknown): [text: string, standIn?: string] {
  if (value === undefined || typeof value === 'string') return [value ?? ''];
  const parts = [value].flat(2);
  if (parts.length < 100 && parts.every((part) => typeof part !== 'object')) return [parts.join(', ')];
  const samples = (value as { x?: unknown[] } | null)?.x?.length ?? 0;
  if (samples > 20) return ['', `${grouped(samples)} samples; type to replace them`];
  const json = JSON.stringify(value);
  return json.length > LONGEST_TEXT ? ['', 'a long table; type to replace it'] : [json];
}

export class Form {
  private readonly controls: readonly Control[];
  private edited?: Control;

  constructor(current: () => Scene, onChange: (scene: Scene) => void) {
    this.controls = FIELDS.map((field) => {
      const { id, label, choices } = field;
      const input = choices
        ? make('select', { id }, ...choices.map((choice) => make('option', {}, choice)))
        : make('input', { id, type: 'text', spellcheck: false, autocomplete: 'off', autocapitalize: 'off' });
      const error = make('p', { id: `${id}-error`, className: 'error', role: 'alert' });
      const box = make(
        'div',
        { className: field.isHalf ? 'field half' : 'field' },
        make('label', { htmlFor: id }, label),
        input,
        error,
      );
      input.setAttribute('aria-describedby', error.id);
      byId(`${field.section}-fields`).append(box);
      const control: Control = { field, box, input, error };
      let timer: ReturnType<typeof setTimeout> | undefined;
      const take = (): void => {
        [timer, this.edited, control.fault] = [undefined, control, undefined];
        try {
          onChange(field.set(current(), input.value.trim()));
        } catch (fault) {
          control.fault = (fault as Error).message;
          this.showError(control.fault, control);
        }
      };
      input.addEventListener('input', () => {
        clearTimeout(timer);
        if (choices) take();
        else timer = setTimeout(take, PAUSE);
      });
      // Leaving the field must not leave its text untaken, or the next change would overwrite it.
      input.addEventListener('change', () => {
        if (timer === undefined) return;
        clearTimeout(timer);
        take();
      });
      return control;
    });
    byId('initial').after(byId('data-tools'));
  }

  /** The field that is being typed in keeps its own text, unless the whole scene `isNew`. */
  show(scene: Scene, isNew: boolean): void {
    if (isNew) this.edited = undefined;
    for (const control of this.controls) {
      const { field, box, input } = control;
      box.hidden = !field.isShown(scene);
      if (!isNew && (control === this.edited || input === document.activeElement)) continue;
      const [text, standIn] = textOf(field.get(scene));
      [input.value, control.fault] = [text, undefined];
      input.setAttribute('placeholder', standIn ?? field.hint ?? '');
    }
  }

  /** Beside the field that the message names first, or else the one last edited. An empty message clears them all. */
  showError(message: string, at?: Control | string): void {
    const subject = (typeof at === 'string' ? at : /^(?:In )?(?:boundary\.)?(\w+)/.exec(message)?.[1]) ?? '';
    const named = this.controls.find(({ field, box }) => field.id === subject && !box.hidden);
    const isOwn =
      this.edited?.field.section === 'overlay' && typeof at !== 'string' && named?.field.section === 'method';
    const target =
      typeof at === 'object'
        ? at
        : ((isOwn ? undefined : named) ??
          this.edited ??
          this.controls.find(({ field }) => field.id === 'initial'));
    for (const { input, error, fault = '' } of this.controls) {
      const text = (error === target?.error && message) || fault;
      if (error.textContent !== text) error.textContent = text;
      input.ariaInvalid = String(text !== '');
    }
    if (message) target?.box.closest('details')?.setAttribute('open', '');
  }
}
