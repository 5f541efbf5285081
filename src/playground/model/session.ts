// The whole state of the page, with no DOM in it: the user's inputs, and the results that belong to them.
import type { Axes, Diagram, Frame, Progress, Size, TimeRecord } from '../messages';
import type { Kind, Scene } from '../scene';
import type { State } from './draft';
import { Editor } from './editor';
import { Engine, type Spawn } from './engine';
import { Files } from './files';
import { BACKENDS, type Race, race } from './race';
import { fieldBlamed, keyOf } from './read-draft';
import { type Job, Result } from './result';

export interface Look {
  /** The solution's picture, and each of the others. */
  readonly large: Size;
  readonly small: Size;
}

const problemKey = (scene?: Scene): string | undefined =>
  scene && keyOf(scene.problem, scene.options, scene.until);

export class Session {
  readonly editor: Editor;
  readonly files: Files;
  readonly frame: Result<Frame>;
  readonly diagram: Result<Diagram>;
  readonly record: Result<TimeRecord>;
  readonly race: Result<Race>;
  /** The diagram and the record have threads of their own, so that the slider need not wait for them. */
  private readonly engines: Readonly<Record<'frame' | 'diagram' | 'record', Engine>>;
  private readonly racers: readonly Engine[];
  private readonly onChange: () => void;
  private look?: Look;
  private kind?: Kind;
  /** The axes of the present problem, and those that stay while a parameter moves. */
  private charted?: { readonly key?: string; readonly axes: Axes };
  private keptAxes?: Axes;
  private raced?: string;
  private told?: { readonly text: string; readonly state: State };

  constructor(state: State, spawn: Spawn, onChange: () => void) {
    const update = (): void => this.update();
    const result = <Value extends object>(...engines: Engine[]): Result<Value> =>
      new Result(() => engines.map((engine) => engine.stop()), update);
    this.onChange = onChange;
    this.engines = { frame: new Engine(spawn), diagram: new Engine(spawn), record: new Engine(spawn) };
    this.racers = BACKENDS.map(() => new Engine(spawn));
    this.editor = new Editor(state, update);
    this.files = new Files(this.editor, spawn, update, (text) => this.tell(text));
    this.frame = result(this.engines.frame);
    this.diagram = result(this.engines.diagram);
    this.record = result(this.engines.record);
    this.race = result(...this.racers);
  }

  /** A message about the last thing done. It lasts until the user changes something. */
  get notice(): string {
    const { draft, time } = this.editor.state;
    return this.told?.state.draft === draft && this.told.state.time === time ? this.told.text : '';
  }

  /** By field: what is wrong with it. */
  get faults(): Readonly<Record<string, string>> {
    const { reading, time } = this.editor;
    const { failure, fresh, value } = this.frame;
    const blamed = failure && !failure.isCancelled ? fieldBlamed(reading.fields, failure.message) : undefined;
    return {
      // A motion changes nothing that a remark is about, and the form should not flicker.
      ...(fresh ?? (this.isMoving ? value : undefined))?.remarks,
      ...(blamed && { [blamed]: failure?.message }),
      ...reading.faults,
      ...(time instanceof Error && { time: time.message }),
    };
  }

  get isMoving(): boolean {
    return this.editor.activity === 'time' || this.editor.activity === 'parameter';
  }

  get isIdle(): boolean {
    return this.editor.activity === undefined && !this.results.some(({ isWorking }) => isWorking);
  }

  private get results(): Result<object>[] {
    return [this.frame, this.diagram, this.record, this.race, this.files.reading, this.files.writing];
  }

  tell(text: string): void {
    this.told = { text, state: this.editor.state };
    this.onChange();
  }

  setLook(look: Look): void {
    this.look = look;
    this.update();
  }

  startRace(): void {
    this.race.forget();
    this.raced = this.raceInputs();
    this.update();
  }

  /** Stops at the time that is drawn, which may lag behind the one asked. */
  pause(): void {
    const { editor, frame, charted } = this;
    const drawn = charted?.key === problemKey(editor.scene) ? frame.value?.time : undefined;
    if (editor.isPlaying) editor.moveTime(drawn ?? (Number(editor.time) || 0), false);
  }

  /** Gives up one result, or all that are in work or waiting. */
  cancel(only?: Result<object>): void {
    const results = only ? [only] : this.results;
    // Pausing alone ends a quick play, whose last frame is then worth refining.
    const isLong = results.some(({ isSlow, isWorking }) =>
      this.editor.isPlaying && !only ? isSlow : isWorking,
    );
    if (results.includes(this.frame)) this.pause();
    if (isLong) for (const result of results) result.cancel();
    this.update();
  }

  retry(result: Result<object>): void {
    const pictures: Result<object>[] = [this.frame, this.diagram, this.record];
    // Until the problem has had a frame, its pictures wait for each other.
    const areJoined = pictures.includes(result) && this.charted?.key !== problemKey(this.editor.scene);
    for (const each of areJoined ? pictures : [result]) each.retry();
    this.update();
  }

  private raceInputs(): string | undefined {
    const { scene, time } = this.editor;
    return scene && typeof time === 'number' ? keyOf(scene.problem, scene.options, time) : undefined;
  }

  /** Aims every result at the inputs as they now stand. */
  private update(): void {
    const { scene, time, draft } = this.editor;
    // A picture of another kind of problem would not even fit the page.
    if (draft.kind !== this.kind) for (const each of [this.frame, this.diagram, this.record]) each.forget();
    this.kind = draft.kind;
    if (this.notice === '') this.told = undefined;
    this.files.update();
    const key = problemKey(scene);
    this.aimFrame(scene, key);
    this.aimHistory(draft.kind === 'scalar' ? scene : undefined, key);

    if (this.raced !== this.raceInputs()) {
      this.raced = undefined;
      this.race.forget();
    }
    const run = (progress: Progress) => race(this.racers, scene as Scene, time as number, progress);
    this.race.aim(this.raced, { look: '', run });

    if (this.frame.failure && this.editor.isPlaying) this.editor.moveTime(time as number, false);
    else this.onChange();
  }

  private aimFrame(scene: Scene | undefined, key: string | undefined): void {
    const { look, editor, frame } = this;
    const { time, activity } = editor;
    if (activity !== 'parameter') this.keptAxes = this.charted?.key === key ? this.charted?.axes : undefined;
    if (scene === undefined || time instanceof Error) {
      frame.aim(undefined);
      return;
    }
    const { overlay, place } = scene;
    const motion = activity === 'typing' ? undefined : activity;
    const axes = motion === 'parameter' ? this.keptAxes : undefined;
    const job = look && {
      look: keyOf(look),
      isMoving: motion !== undefined,
      run: async (progress: Progress) => {
        const request = { time, place, ...look, motion, axes };
        const drawn = await this.engines.frame.call(scene, 'frame', request, progress);
        if (axes === undefined) this.charted = { key, axes: drawn.axes };
        return drawn;
      },
    };
    frame.aim(key + keyOf(overlay, place, time), activity === 'typing' ? undefined : job);
  }

  /** The diagram and the record wait for the problem's first frame, and for the user's hand to rest. */
  private aimHistory(scene: Scene | undefined, key: string | undefined): void {
    const { look, charted, engines, editor } = this;
    if (scene === undefined) {
      this.diagram.aim(undefined);
      this.record.aim(undefined);
      return;
    }
    const { diagram, trajectories, place: [x] = [], column = 'u' } = scene;
    const isReady = look && charted && charted.key === key && (editor.activity ?? 'time') === 'time';
    const size = look?.small as Size;
    const axes = charted?.axes as Axes;
    const job = <Value>(run: Job<Value>['run']): Job<Value> | undefined =>
      isReady ? { look: keyOf(size), run } : undefined;
    this.diagram.aim(
      key + keyOf(diagram, trajectories),
      job((progress) =>
        engines.diagram.call(scene, 'diagram', { size, axes, diagram, trajectories }, progress),
      ),
    );
    if (x === undefined) this.record.forget();
    this.record.aim(
      x === undefined ? undefined : key + keyOf(x, column),
      job((progress) => engines.record.call(scene, 'record', { size, x, column }, progress)),
    );
  }
}
