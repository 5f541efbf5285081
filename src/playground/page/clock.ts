// The time: its slider, its box and the play button.
import type { Session } from '../model/session';
import { snapped, stepOver } from '../rounding';
import { byId, patch, showMessage } from './dom';

const STRIDES: Readonly<Record<string, number>> = {
  ArrowLeft: -1,
  ArrowDown: -1,
  ArrowRight: 1,
  ArrowUp: 1,
  PageDown: -10,
  PageUp: 10,
};

export class Clock {
  private readonly session: Session;
  private readonly slider: HTMLInputElement = byId('slider');
  private readonly box: HTMLInputElement = byId('time');
  private readonly button: HTMLElement = byId('play');
  private isTicking: boolean = false;

  constructor(session: Session) {
    this.session = session;
    const [{ editor }, { slider, box }] = [session, this];
    const move = (stride: number): void => {
      const times = [0, Number(slider.max)] as const;
      const step = stepOver(times, slider.clientWidth);
      editor.moveTime(snapped(slider.valueAsNumber + stride * step, step, times));
    };
    slider.addEventListener('input', () => move(0));
    slider.addEventListener('keydown', (event) => {
      if (!(event.key in STRIDES)) return;
      event.preventDefault();
      move(STRIDES[event.key]);
    });
    box.addEventListener('focus', () => session.pause());
    box.addEventListener('input', () => editor.typeTime(box.value));
    this.button.addEventListener('click', () => (editor.isPlaying ? session.pause() : editor.play()));
  }

  render(): void {
    const { editor, frame, faults } = this.session;
    const { isPlaying, reading, time, activity } = editor;
    // The time that is asked for runs ahead of what is drawn.
    const drawn = isPlaying ? frame.value?.time : undefined;
    const position = drawn ?? time;
    if (reading.scene) patch(this.slider, { max: String(reading.scene.until) });
    if (typeof position === 'number') patch(this.slider, { valueAsNumber: position });
    patch(this.box, { value: drawn === undefined ? editor.state.time : String(drawn) });
    patch(this.button, { ariaPressed: String(isPlaying) });
    if (activity !== 'typing') showMessage(byId('time-error'), faults.time ?? '');
    if (!isPlaying || this.isTicking) return;
    this.isTicking = true;
    requestAnimationFrame((now) => {
      this.isTicking = false;
      editor.tick(now);
    });
  }
}
