// The time: its slider, its box, the play button, and dragging in the x–t diagram.
import { brief } from '../../core/text';
import type { State } from '../link';
import { byId } from './dom';
import type { Panel } from './panel';

const STEPS = 600;
/** The milliseconds that playing takes from 0 to the last time. */
const DURATION = 6000;

export class Clock {
  private readonly slider: HTMLInputElement = byId('slider');
  private readonly box: HTMLInputElement = byId('time');
  private readonly button: HTMLElement = byId('play');
  private ticket?: number;

  constructor(current: () => State, diagram: Panel, onTime: (time: number) => void) {
    const set = (time: number): void => {
      this.pause();
      if (Number.isFinite(time)) onTime(Math.min(Math.max(time, 0), current().scene.until));
    };
    this.slider.addEventListener('input', () => set(Number(brief(this.slider.valueAsNumber, 12))));
    this.box.addEventListener('input', () => set(this.box.valueAsNumber));
    this.box.addEventListener('blur', () => this.show(current()));
    for (const type of ['pointerdown', 'pointermove'] as const) {
      diagram.area.addEventListener(type, (event) => {
        const point = diagram.pointAt(event);
        byId('diagram-reading').textContent = point?.isInside
          ? `x = ${brief(point.x, 3)}, t = ${brief(point.y, 3)}`
          : '';
        if (point && event.buttons === 1 && event.pointerType !== 'touch') set(Number(brief(point.y, 4)));
      });
    }
    this.button.addEventListener('click', () => {
      if (this.ticket !== undefined) return this.pause();
      const { time, scene } = current();
      const origin = performance.now() - (time < scene.until ? (DURATION * time) / scene.until : 0);
      const tick = (): void => {
        const share = Math.min(1, Math.round((STEPS * (performance.now() - origin)) / DURATION) / STEPS);
        onTime(Number(brief(share * current().scene.until, 12)));
        if (share < 1) this.ticket = requestAnimationFrame(tick);
        else this.pause();
      };
      this.button.ariaPressed = 'true';
      tick();
    });
  }

  show({ scene: { until }, time }: State): void {
    Object.assign(this.slider, { max: until, step: until / STEPS, value: time });
    if (document.activeElement !== this.box) this.box.value = brief(time, 6);
  }

  pause(): void {
    if (this.ticket !== undefined) cancelAnimationFrame(this.ticket);
    this.ticket = undefined;
    this.button.ariaPressed = 'false';
  }
}
