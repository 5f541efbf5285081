// Undo and redo.
import type { Draft, State } from './draft';

interface Step {
  readonly draft: Draft;
  /** Only a step that replaces the whole scene moves the time. */
  readonly time?: string;
}

/** Drafts share their attachments, so a step costs little. */
const MOST_STEPS = 500;

export class History {
  private readonly past: Step[] = [];
  private readonly future: Step[] = [];
  private gesture?: string;

  get canUndo(): boolean {
    return this.past.length > 0;
  }

  get canRedo(): boolean {
    return this.future.length > 0;
  }

  /** Notes what a change is about to replace. Changes with one `gesture`, such as the keys of a word, make one step. */
  record(step: Step, gesture?: string): void {
    if (gesture === undefined || gesture !== this.gesture) this.past.push(step);
    if (this.past.length > MOST_STEPS) this.past.shift();
    this.future.length = 0;
    this.gesture = gesture;
  }

  endGesture(): void {
    this.gesture = undefined;
  }

  travel(direction: 'undo' | 'redo', { draft, time }: State): Step | undefined {
    const [from, to] = direction === 'undo' ? [this.past, this.future] : [this.future, this.past];
    const step = from.pop();
    if (step) to.push({ draft, time: step.time === undefined ? undefined : time });
    this.endGesture();
    return step;
  }
}
