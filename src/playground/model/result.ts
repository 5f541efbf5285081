// Something that is worked out from the user's inputs, and always knows whether it still belongs to them.
import type { Progress } from '../messages';

export interface Job<Value> {
  /** Its sizes and theme. Changing them redraws a result, but neither outdates it nor restarts what was cancelled. */
  readonly look: string;
  /** Whether a rough value will do. */
  readonly isMoving?: boolean;
  run(progress: Progress): Promise<Value>;
}

interface Run {
  readonly inputs: string;
  readonly isMoving?: boolean;
}

/** In milliseconds. Quicker work shows no sign of being busy, and is not given up, since a new thread starts cold. */
const PATIENCE = 350;
/** Around a motion a thread is given longer, since all that it has prepared will serve the next frames. */
const PATIENCE_IN_MOTION = 2000;

export class Result<Value extends object> {
  /** The latest value to arrive, whatever it was made of. */
  value?: Value;
  /** Why the present inputs have no value. */
  failure?: { readonly message: string; readonly isCancelled?: boolean };
  progress?: number;
  private readonly giveUp: () => void;
  private readonly onChange: () => void;
  private inputs?: string;
  private job?: Job<Value>;
  private made?: { readonly inputs: string; readonly look: string };
  private running?: Run;
  private alarms: readonly ReturnType<typeof setTimeout>[] = [];
  /** The longer of the two patiences that the run has outlasted. */
  private outlasted: number = 0;

  constructor(giveUp: () => void, onChange: () => void) {
    [this.giveUp, this.onChange] = [giveUp, onChange];
  }

  /** The value, if it belongs to the present inputs. */
  get fresh(): Value | undefined {
    return this.inputs !== undefined && this.made?.inputs === this.inputs ? this.value : undefined;
  }

  get isWorking(): boolean {
    return this.running !== undefined;
  }

  get isSlow(): boolean {
    return this.outlasted >= PATIENCE;
  }

  /** `inputs` is undefined if nothing can be made of them. With no `job`, the work waits. */
  aim(inputs: string | undefined, job?: Job<Value>): void {
    if (inputs !== this.inputs) this.failure = undefined;
    [this.inputs, this.job] = [inputs, job];
    this.advance();
  }

  /** It stays cancelled until its inputs change, or it is tried again. */
  cancel(): void {
    if (!this.isWorking && (this.inputs === undefined || this.failure || this.fresh)) return;
    this.stop();
    const isWhole = this.fresh && !('isRough' in this.fresh && this.fresh.isRough);
    if (!isWhole || this.made?.look !== this.job?.look)
      this.failure = { message: 'Cancelled.', isCancelled: true };
  }

  retry(): void {
    this.failure = undefined;
    this.advance();
  }

  forget(): void {
    this.stop();
    this.value = this.made = this.failure = undefined;
  }

  private stop(): void {
    if (this.running) this.giveUp();
    this.finish();
  }

  private finish(): void {
    for (const alarm of this.alarms) clearTimeout(alarm);
    this.running = this.progress = undefined;
    this.outlasted = 0;
  }

  /** One run is in work at a time, and only the latest job follows it. */
  private advance(): void {
    const { inputs, job, running } = this;
    // In a motion the inputs never stop changing, so no value would ever arrive if such runs were given up.
    const isOutrun = running?.isMoving && job?.isMoving;
    const patience = running?.isMoving || job?.isMoving ? PATIENCE_IN_MOTION : PATIENCE;
    if (this.outlasted >= patience && running?.inputs !== inputs && !isOutrun) this.stop();
    if (this.running || this.failure || inputs === undefined || job === undefined) return;
    const isRough = this.value && 'isRough' in this.value && this.value.isRough;
    if (this.fresh && this.made?.look === job.look && (job.isMoving || !isRough)) return;
    void this.run(inputs, job);
  }

  private async run(inputs: string, { look, isMoving, run }: Job<Value>): Promise<void> {
    const running = { inputs, isMoving };
    this.running = running;
    this.alarms = [PATIENCE, PATIENCE_IN_MOTION].map((ms) =>
      setTimeout(() => {
        this.outlasted = ms;
        this.onChange();
      }, ms),
    );
    const outcome = await run((fraction) => {
      this.progress = fraction;
      if (this.isSlow) this.onChange();
    }).catch((error: Error) => error);
    if (this.running !== running) return;
    this.finish();
    if (!(outcome instanceof Error)) [this.value, this.made] = [outcome, { inputs, look }];
    else if (inputs === this.inputs) this.failure = { message: outcome.message };
    this.onChange();
  }
}
