// Drawing the initial data with the pointer.
import type { Frame } from '../messages';
import { attachmentInForce } from '../model/draft';
import type { Session } from '../model/session';
import { drawnValue, Stroke } from '../model/stroke';
import { multiplesIn, nearestIn, stepOver } from '../rounding';
import { byId, patch, preventFlings } from './dom';
import type { Panel } from './panel';

type Canvas = NonNullable<Frame['canvas']>;

export class Sketch {
  private readonly session: Session;
  private readonly panel: Panel;
  private readonly button: HTMLElement = byId('draw');
  private isOn: boolean = false;
  private drawing?: { readonly stroke: Stroke; readonly places: Float64Array; readonly canvas: Canvas };
  /** The canvas of the last stroke, with that stroke on it. The next stroke may come before its frame does. */
  private latest?: Canvas;

  constructor(session: Session, panel: Panel) {
    [this.session, this.panel] = [session, panel];
    const { area } = panel;
    this.button.addEventListener('click', () => {
      const isOn = !this.isOn;
      if (isOn) session.editor.moveTime(0, false);
      if (isOn) area.scrollIntoView({ block: 'nearest' });
      this.turn(isOn);
    });
    area.addEventListener('pointerdown', (event) => this.begin(event));
    area.addEventListener('pointermove', (event) => this.extend(event));
    area.addEventListener('lostpointercapture', () => this.end());
    preventFlings(area, () => this.drawing !== undefined);
  }

  /** Ending the mode drops a stroke that is not finished. */
  turn(isOn: boolean): void {
    this.isOn = isOn;
    this.drawing = undefined;
    byId('trace').removeAttribute('points');
    this.panel.area.classList.toggle('drawing', isOn);
    patch(this.button, { ariaPressed: String(isOn) });
  }

  render(): void {
    const { time, draft } = this.session.editor;
    if (this.isOn && (time !== 0 || draft.kind !== 'scalar')) this.turn(false);
  }

  private canvas(): Canvas | undefined {
    const { frame, editor } = this.session;
    if (frame.fresh?.canvas) return frame.fresh.canvas;
    if (this.latest && this.latest.data === attachmentInForce(editor.draft, 'initial')?.value)
      return this.latest;
    if (frame.isWorking || frame.value === undefined) return undefined;
    // The fields have an error, which a drawing may be meant to replace.
    const { window } = frame.value.axes;
    return (
      frame.value.canvas ?? { data: { x: window, u: [0, 0] }, domain: window, states: [-Infinity, Infinity] }
    );
  }

  private begin(event: PointerEvent): void {
    const [canvas, { box, area }] = [this.isOn && this.canvas(), this.panel];
    if (!canvas || !box || event.button !== 0 || event.target instanceof HTMLButtonElement) return;
    const round = multiplesIn(box.window, stepOver(box.window, box.width));
    const places = Float64Array.from(new Set([box.window[0], ...round, box.window[1]]));
    this.drawing = { stroke: new Stroke(places), places, canvas };
    area.setPointerCapture(event.pointerId);
    this.extend(event);
  }

  private extend(event: PointerEvent): void {
    const { drawing, panel } = this;
    const point = drawing && panel.pointAt(event);
    if (!drawing || !point || !panel.box) return;
    const { stroke, places, canvas } = drawing;
    stroke.extend(nearestIn(places, point.x), drawnValue(point.y, panel.box.range, canvas.states));
    const { x, u } = stroke.samples;
    byId('trace').setAttribute('points', x.map((place, k) => panel.pixelOf(place, u[k])).join(' '));
  }

  private end(): void {
    if (this.drawing === undefined) return;
    const [{ stroke, canvas }, { editor }] = [this.drawing, this.session];
    const { draft, data, domain } = stroke.over(editor.draft, canvas.data, canvas.domain);
    this.latest = { ...canvas, data, domain };
    this.turn(true);
    editor.change(draft);
  }
}
