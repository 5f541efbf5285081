// The user's side of the page: the draft and the time, which change only through this class.
import { snapped, stepOver } from '../rounding';
import type { Scene } from '../scene';
import { type Draft, type State, withTexts } from './draft';
import { readTime } from './formats';
import { History } from './history';
import { type Reading, readDraft } from './read-draft';
import type { Slider } from './sliders';

/** What the user is in the middle of. */
export type Activity = 'typing' | 'time' | 'parameter';

/** In milliseconds: an activity ends after this pause, and playing takes this long from 0 to the last time. */
const [PAUSE, DURATION] = [200, 6000];
/** Playing lands on round times, as if its slider were this many pixels long. */
const PLAYING_PIXELS = 3000;

export class Editor {
  readonly history: History = new History();
  draft: Draft;
  reading: Reading;
  activity?: Activity;
  /** Counts the times that the whole scene has been replaced. */
  loads: number = 0;
  private readonly onChange: () => void;
  private askedTime: string;
  /** A time that was typed may pass the last time. Any other is held below it. */
  private isTimeTyped: boolean = true;
  private playing?: { readonly share: number; start?: number };
  private timer?: ReturnType<typeof setTimeout>;

  constructor({ draft, time }: State, onChange: () => void) {
    [this.draft, this.reading, this.askedTime, this.onChange] = [draft, readDraft(draft), time, onChange];
  }

  get state(): State {
    const until = this.reading.scene?.until ?? Infinity;
    const isHeld = !this.isTimeTyped && Number(this.askedTime) > until;
    return { draft: this.draft, time: isHeld ? String(until) : this.askedTime };
  }

  /** The time as a number, or why its text is none. */
  get time(): number | Error {
    try {
      return readTime(this.state.time);
    } catch (error) {
      return error as Error;
    }
  }

  /** The scene to solve, which lasts at least until the time. */
  get scene(): Scene | undefined {
    const [{ scene }, { time }] = [this.reading, this];
    return scene && typeof time === 'number' && time > scene.until ? { ...scene, until: time } : scene;
  }

  get isPlaying(): boolean {
    return this.playing !== undefined;
  }

  /** One step of any kind. */
  change(draft: Draft): void {
    this.history.record({ draft: this.draft });
    this.take(draft);
  }

  /** A key in a field. */
  type(id: string, text: string): void {
    this.history.record({ draft: this.draft }, `type ${id}`);
    this.take(this.edited(id, text), 'typing');
  }

  /** A menu, a box that is ticked, or a click that gives a field its text. */
  choose(id: string, text: string): void {
    if (text !== this.draft.texts[id]) this.change(this.edited(id, text));
  }

  slide({ key, field, textWith }: Slider, value: number): void {
    this.history.record({ draft: this.draft }, `slide ${key}`);
    this.take(withTexts(this.draft, { [field]: textWith(value) }), 'parameter');
  }

  /** Replaces the whole scene, in a step that can be undone. */
  load({ draft, time }: State): void {
    this.history.record(this.state);
    this.restore(draft, time);
  }

  travel(direction: 'undo' | 'redo'): void {
    const step = this.history.travel(direction, this.state);
    if (step) this.restore(step.draft, step.time);
  }

  typeTime(text: string): void {
    [this.askedTime, this.isTimeTyped, this.playing] = [text, true, undefined];
    this.begin('typing');
  }

  /** To a time that a pointer or a key has chosen. */
  moveTime(time: number, isMoving: boolean = true): void {
    [this.askedTime, this.isTimeTyped, this.playing] = [String(time), false, undefined];
    this.begin(isMoving ? 'time' : undefined);
  }

  play(): void {
    const [{ time }, until] = [this, this.reading.scene?.until];
    if (until === undefined) return;
    this.playing = { share: typeof time === 'number' && time < until ? time / until : 0 };
    this.begin('time');
  }

  /** Advances what is playing to the moment `now`, in milliseconds. */
  tick(now: number): void {
    const { playing, reading } = this;
    if (playing === undefined) return;
    playing.start ??= now;
    const share = playing.share + (now - playing.start) / DURATION;
    if (reading.scene === undefined || share >= 1) this.playing = undefined;
    if (reading.scene) {
      const times = [0, reading.scene.until] as const;
      this.askedTime = String(snapped(share * times[1], stepOver(times, PLAYING_PIXELS), times));
      this.isTimeTyped = false;
    }
    // Typing or dragging goes on beside it.
    if (this.activity && this.playing) this.onChange();
    else this.begin('time');
  }

  /** Ends the activity without waiting for its pause. */
  rest(): void {
    this.begin(undefined);
  }

  private edited(id: string, text: string): Draft {
    if (id === 'until') this.isTimeTyped = false;
    const { path = [] } = this.reading.fields.find((field) => field.id === id) ?? {};
    // An example's name and note are about its problem, and not about how that is solved or drawn.
    return { ...withTexts(this.draft, { [id]: text }), ...(path[0] === 'problem' && { example: undefined }) };
  }

  private restore(draft: Draft, time?: string): void {
    if (time !== undefined) {
      [this.askedTime, this.isTimeTyped, this.playing] = [time, true, undefined];
      this.loads++;
    }
    this.take(draft);
  }

  private take(draft: Draft, activity?: Activity): void {
    [this.draft, this.reading] = [draft, readDraft(draft)];
    this.begin(activity);
  }

  private begin(activity?: Activity): void {
    clearTimeout(this.timer);
    this.activity = activity ?? (this.playing && 'time');
    if (activity) this.timer = setTimeout(() => this.rest(), PAUSE);
    this.onChange();
  }
}
