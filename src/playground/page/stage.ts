// Keeps the pictures in step with the state. The last good picture stays through any error.
import type { State } from '../link';
import { kindOf, type Picture, type Scene } from '../scene';
import { whileBusy } from './busy';
import { byId } from './dom';
import { CANCELLED, Engine } from './engine';
import { Panel } from './panel';
import { showNumbers, watchPointer } from './readings';

export interface Listener {
  drawn(state: State): void;
  failed(error: Error): void;
}

/** A frame that has taken this long, in milliseconds, is given up when the scene changes. */
const PATIENCE = 200;

export class Stage {
  readonly profile: Panel = new Panel('profile');
  readonly diagram: Panel = new Panel('diagram');
  frame?: Picture;
  private readonly flux: Panel = new Panel('flux-plot');
  /** The diagram has its own worker, so that the slider need not wait for it. */
  private readonly engines = { frames: new Engine(), diagram: new Engine() };
  private readonly refreshReading: () => void = watchPointer(this.profile, () => this.frame);
  private readonly listener: Listener;
  private wanted?: State;
  private working?: { readonly scene: Scene; readonly since: number };
  private charted?: { readonly scene: Scene; readonly size: string };

  constructor(listener: Listener) {
    this.listener = listener;
  }

  /** One frame is in work at a time, and only the latest of those asked meanwhile follows it. */
  show(state: State): void {
    this.wanted = state;
    const { working } = this;
    if (working === undefined) void this.work();
    else if (working.scene !== state.scene)
      setTimeout(
        () => this.working === working && this.engines.frames.cancel(),
        working.since + PATIENCE - performance.now(),
      );
  }

  private async work(): Promise<void> {
    for (let state = this.wanted; state; state = this.wanted) {
      const { scene, time } = state;
      [this.wanted, this.working] = [undefined, { scene, since: performance.now() }];
      const isCurrent = (): boolean => (this.wanted?.scene ?? scene) === scene;
      try {
        const { frames } = this.engines;
        const request = { time, profile: this.profile.size, flux: this.flux.size };
        const frame = await whileBusy(frames, (progress) => frames.call(scene, 'frame', request, progress));
        if (isCurrent()) this.present(frame, state);
      } catch (error) {
        if (!isCurrent()) continue;
        this.wanted = undefined;
        this.listener.failed(error as Error);
      }
    }
    this.working = undefined;
  }

  private present(frame: Picture, state: State): void {
    this.frame = frame;
    document.body.dataset.kind = kindOf(state.scene);
    this.profile.show(frame.profile);
    if (frame.flux) this.flux.show(frame.flux);
    showNumbers(frame);
    this.refreshReading();
    this.markTime();
    this.profile.area.dataset.time = String(frame.time);
    if (frame.flux) void this.chart(state.scene);
    else this.engines.diagram.cancel();
    this.listener.drawn(state);
  }

  private async chart(scene: Scene): Promise<void> {
    const { size, area } = this.diagram;
    const charted = { scene, size: JSON.stringify(size) };
    if (this.charted?.scene === scene && this.charted.size === charted.size) return;
    this.charted = charted;
    area.ariaBusy = 'true';
    const { diagram } = this.engines;
    let [svg, fault] = ['', ''];
    try {
      svg = await whileBusy(diagram, (progress) => diagram.call(scene, 'diagram', size, progress));
    } catch (error) {
      fault = error === CANCELLED ? 'The diagram was cancelled.' : (error as Error).message;
    }
    if (this.charted !== charted) return;
    this.diagram.show(svg);
    byId('diagram-fault').textContent = fault;
    area.ariaBusy = 'false';
    this.markTime();
  }

  private markTime(): void {
    const [{ axes }, mark] = [this.diagram, byId('now')];
    mark.hidden = axes === undefined;
    if (axes === undefined) return;
    const [, y] = this.diagram.pixelOf(0, Math.min(this.frame?.time ?? 0, axes.range[1]));
    Object.assign(mark.style, { width: `${axes.width}px`, translate: `${axes.left}px ${y}px` });
  }
}
