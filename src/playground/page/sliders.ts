// A slider for each number that can be dragged.
import type { Draft } from '../model/draft';
import type { Editor } from '../model/editor';
import { numeralOf, type Slider, slidersOf, stopsOf } from '../model/sliders';
import { arrange, byId, make, onChange, patch } from './dom';

class Control {
  readonly box: HTMLElement;
  private readonly label: HTMLLabelElement;
  private readonly input: HTMLInputElement;
  private readonly output: HTMLOutputElement = make('output');
  private slider: Slider;
  private stops: readonly number[] = [];
  /** The value that dragging has given it. Any other was typed, and gets a range of its own. */
  private dragged?: number;

  constructor(editor: Editor, slider: Slider) {
    const id = `slide-${slider.key}`;
    this.slider = slider;
    this.label = make('label', { htmlFor: id });
    this.input = make('input', { id, type: 'range', min: '0', step: '1' });
    this.box = make('div', { className: 'parameter' }, this.label, this.output, this.input);
    this.input.addEventListener('input', () => {
      this.dragged = this.stops[this.input.valueAsNumber];
      editor.slide(this.slider, this.dragged);
    });
    this.input.addEventListener('pointerup', () => {
      editor.history.endGesture();
      // Letting go at the far end makes room to go further.
      if (this.slider.value === 0 || this.slider.value !== this.stops.at(this.slider.value < 0 ? 0 : -1))
        return;
      this.dragged = undefined;
      this.show(this.slider);
    });
  }

  show(slider: Slider): void {
    const { label, value } = slider;
    if (value !== this.dragged) [this.stops, this.dragged] = [stopsOf(slider), value];
    this.slider = slider;
    patch(this.label, { textContent: label });
    patch(this.output, { textContent: numeralOf(value) });
    patch(this.input, {
      max: String(this.stops.length - 1),
      valueAsNumber: this.stops.indexOf(value),
      ariaValueText: String(value),
    });
  }
}

export function watchSliders(editor: Editor): () => void {
  let controls = new Map<string, Control>();
  const show = onChange((draft: Draft) => {
    const sliders = slidersOf(draft, editor.reading.fields);
    controls = new Map(
      sliders.map((slider) => [slider.key, controls.get(slider.key) ?? new Control(editor, slider)]),
    );
    for (const slider of sliders) controls.get(slider.key)?.show(slider);
    arrange(
      byId('sliders'),
      [...controls.values()].map(({ box }) => box),
    );
  });
  return () => show(editor.draft);
}
