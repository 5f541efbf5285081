// The values under the pointer, at the place that the arrow keys have reached, or at the one that is typed.
import type { Interval } from '../../core/types';
import type { Frame } from '../messages';
import type { Session } from '../model/session';
import { nearestIn, snapped, stepOver } from '../rounding';
import { byId, onChange, patch, showMessage } from './dom';
import type { Box, Panel } from './panel';
import { shown } from './solution';

interface Reading {
  readonly text: string;
  readonly x: number;
  readonly y: number;
}

const ARROWS: Readonly<Record<string, readonly number[]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowDown: [0, -1],
  ArrowUp: [0, 1],
};

const coordinates = (place: readonly number[]): string[] =>
  place.map((value, k) => `${'xy'[k]} = ${shown(value, 15)}`);

function typedReading({ curves }: Frame, place: readonly number[] | undefined): Reading | undefined {
  const first = curves[0]?.atPlace;
  if (place === undefined || first === undefined) return undefined;
  const values = curves.map(({ name, atPlace = Number.NaN }) => `${name} = ${shown(atPlace)}`);
  return { text: [...coordinates(place), ...values].join(', '), x: place[0], y: place[1] ?? first };
}

function pointedReading({ places, curves, raster }: Frame, [x, y]: readonly number[]): Reading | undefined {
  if (raster) {
    // The nearest of the raster's points stands for the place.
    const u = raster.u[nearestIn(raster.y, y) * raster.x.length + nearestIn(raster.x, x)];
    return { text: [...coordinates([x, y]), `u ≈ ${shown(u, 3)}`].join(', '), x, y };
  }
  if (places.length === 0) return undefined;
  const k = nearestIn(places, x);
  const values = curves.map(({ name, u }) => `${name} = ${shown(u[k])}`);
  return { text: [...coordinates([places[k]]), ...values].join(', '), x: places[k], y: curves[0].u[k] };
}

export class Readings {
  private readonly session: Session;
  private readonly panel: Panel;
  private readonly input: HTMLInputElement = byId('place');
  private cursor?: readonly number[];
  /** A place that was pointed at in one problem means nothing in another. */
  private readonly follow = onChange((_: unknown) => {
    this.cursor = undefined;
  });

  constructor(session: Session, panel: Panel) {
    [this.session, this.panel] = [session, panel];
    const { area } = panel;
    this.input.addEventListener('input', () => session.editor.type('place', this.input.value));
    for (const type of ['pointermove', 'pointerdown'] as const)
      area.addEventListener(type, (event) => {
        const point = panel.pointAt(event);
        this.moveTo(point?.isInside ? [point.x, point.y] : undefined);
      });
    area.addEventListener(
      'pointerleave',
      ({ pointerType }) => pointerType === 'mouse' && this.moveTo(undefined),
    );
    area.addEventListener('keydown', (event) => {
      const [arrow, frame, { box }] = [ARROWS[event.key], session.frame.value, panel];
      if (!arrow || !box || !frame || (arrow[0] === 0 && !frame.raster)) return;
      event.preventDefault();
      const start = this.cursor ?? session.editor.scene?.place ?? [];
      const stride = event.shiftKey ? 10 : 1;
      this.moveTo(
        this.grid(box).map(
          ([[from, to], step], k) => (start[k] ?? (from + to) / 2) + stride * arrow[k] * step,
        ),
      );
    });
  }

  render(): void {
    const { editor, frame, isMoving, faults } = this.session;
    this.follow(editor.draft);
    patch(this.input, {
      value: editor.draft.texts.place ?? '',
      placeholder: editor.draft.kind === 'plane' ? 'x, y' : 'x',
    });
    if (editor.activity !== 'typing') showMessage(byId('place-error'), faults.place ?? '');
    const present = frame.fresh ?? (isMoving && frame.isWorking && !frame.isSlow ? frame.value : undefined);
    const reading =
      present &&
      (this.cursor ? pointedReading(present, this.cursor) : typedReading(present, editor.scene?.place));
    patch(byId('reading'), { textContent: reading?.text ?? '' });
    this.panel.mark(byId('dot'), reading && [reading.x], reading && [reading.y]);
  }

  /** Each axis with the step between its round values. */
  private grid({ window, range, width, height }: Box): [Interval, number][] {
    const { places = [], raster } = this.session.frame.value ?? {};
    const across =
      raster || places.length < 2 ? stepOver(window, width) : Number(shown(places[1] - places[0], 3));
    return [
      [window, across],
      [range, stepOver(range, height)],
    ];
  }

  private moveTo(place: readonly number[] | undefined): void {
    const { box } = this.panel;
    this.cursor = place && box && this.grid(box).map(([range, step], k) => snapped(place[k], step, range));
    this.render();
  }
}
