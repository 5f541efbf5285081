// The x–t diagram, where a drag moves the time and a click chooses a place, and that place's record.
import type { Result } from '../model/result';
import type { Session } from '../model/session';
import { snapped, stepOver } from '../rounding';
import { byId, download, patch, preventFlings } from './dom';
import { Panel } from './panel';
import { shown } from './solution';
import { Status } from './status';

/** A press that strays no further than this, in pixels, is a click. A finger is never quite still. */
const STILL = 6;

export class Waves {
  readonly diagram: Panel = new Panel('diagram');
  private readonly record: Panel = new Panel('record');
  private readonly session: Session;
  private readonly parts: readonly (readonly [Panel, Result<{ svg: string }>, Status])[];
  private press?: { readonly clientX: number; readonly clientY: number; isClick: boolean };

  constructor(session: Session) {
    this.session = session;
    const { editor } = session;
    this.parts = (['diagram', 'record'] as const).map((name) => [
      this[name],
      session[name],
      new Status(`${name}-status`, session, session[name]),
    ]);
    for (const id of ['diagram', 'column']) {
      const menu = byId<HTMLSelectElement>(`${id}-menu`);
      menu.addEventListener('change', () => editor.choose(id, menu.value));
    }
    const box = byId<HTMLInputElement>('trajectories');
    box.addEventListener('change', () => editor.choose('trajectories', box.checked ? 'on' : 'off'));
    byId('record-close').addEventListener('click', () => editor.choose('place', ''));
    byId('record-csv').addEventListener('click', () =>
      download('record.csv', 'text/csv', session.record.fresh?.csv ?? ''),
    );
    this.watchPointer(byId('pad'));
  }

  render(): void {
    const { editor, frame, diagram, record } = this.session;
    const { texts, kind } = editor.draft;
    for (const [panel, result, status] of this.parts) {
      const isOld = result.value !== undefined && !result.fresh;
      panel.show(result.value?.svg, isOld);
      patch(panel.area, { ariaBusy: String(result.isWorking) });
      status.render([isOld ? 'Out of date.' : '', result.failure?.message ?? ''].join(' ').trim());
    }
    patch(byId<HTMLSelectElement>('diagram-menu'), { value: texts.diagram || 'characteristics' });
    patch(byId<HTMLSelectElement>('column-menu'), { value: texts.column || 'u' });
    patch(byId<HTMLInputElement>('trajectories'), { checked: texts.trajectories === 'on' });
    patch(byId('record-card'), { hidden: kind !== 'scalar' || !texts.place?.trim() });
    patch(byId<HTMLButtonElement>('record-csv'), { disabled: !record.fresh });
    patch(byId('diagram-note'), { textContent: diagram.fresh?.note ?? '' });

    const now = frame.value && [frame.value.time];
    const { window, range } = this.diagram.box ?? {};
    this.diagram.mark(byId('pad'), window, range);
    this.diagram.mark(byId('now'), window, now);
    this.diagram.mark(byId('here'), editor.scene?.place, range);
    this.record.mark(byId('record-now'), now, this.record.box?.range);
  }

  private pointAt(event: PointerEvent): [x: number, t: number] | undefined {
    const [point, { box }] = [this.diagram.pointAt(event), this.diagram];
    if (!point || !box) return undefined;
    const { window, range, width, height } = box;
    return [
      snapped(point.x, stepOver(window, width), window),
      snapped(point.y, stepOver(range, height), range),
    ];
  }

  /** Only a drag that starts on the pad moves the time. */
  private watchPointer(pad: HTMLElement): void {
    const { editor } = this.session;
    const follow = (event: PointerEvent): void => {
      const [point, { press }] = [this.pointAt(event), this];
      if (point === undefined) return;
      byId('diagram-reading').textContent = `x = ${shown(point[0])}, t = ${shown(point[1])}`;
      if (press === undefined) return;
      press.isClick &&= Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) <= STILL;
      editor.moveTime(point[1]);
    };
    pad.addEventListener('pointerdown', (event) => {
      if (event.button !== 0) return;
      this.press = { clientX: event.clientX, clientY: event.clientY, isClick: true };
      pad.setPointerCapture(event.pointerId);
      follow(event);
    });
    pad.addEventListener('pointermove', follow);
    preventFlings(pad, () => this.press !== undefined);
    pad.addEventListener('pointerup', (event) => {
      const point = this.press?.isClick && this.pointAt(event);
      if (point) editor.choose('place', String(point[0]));
    });
    pad.addEventListener('lostpointercapture', () => {
      this.press = undefined;
    });
    pad.addEventListener('pointerleave', () => byId('diagram-reading').replaceChildren());
  }
}
