// Drives assembly/scalar/envelope.ts, which sees only a window on its stack. The rest is handed out to the answer's own arrays
// as the sweep goes, and a fold that reaches further back calls a part of it in again.
import * as slots from '../../assembly/scalar/stack';
import { FIRST_NODE, LEFT, POTENTIAL, RIGHT, SHOCKS } from '../../assembly/scalar/stack';
import { countUpTo } from '../core/arrays';
import { massProgram } from '../flux/arcs';
import type { Column, Handle } from '../kernels/kernels';
import { CHUNK, inChunks, type Workspace } from '../kernels/workspace';
import { Answer } from './answer';
import type { Frame } from './frame';
import type { Swept } from './swept';

/** Nodes within this many ulps are one: round-off folds a ramp that focuses into dozens of shocks. */
const RESOLUTION = 16 * Number.EPSILON;
/** Nodes leave the window in pages of this many. A page keeps only its first potential, since the others are integrals of its states. */
const PAGE = 512;
/** Besides a block's nodes, a call of the kernel may write a shock, and a piece that waits above the stack. */
const SPARE = 8;
/** The share of the nodes that may be called in again before a wider window is cheaper. */
const RECALLED_SHARE = 0.25;

export class Envelope {
  window: Column;
  readonly flux: Handle;
  private readonly frame: Frame;
  private readonly workspace: Workspace;
  private readonly answer: Answer;
  /** For each page that has left, its first potential, or all of them. */
  private readonly potentials: (number | Float64Array)[] = [];
  /** The nodes that are called in at once, and the length of the window's columns. */
  private width: number = 4 * PAGE;
  private room: number;
  /** The number of the window's first node in the whole stack. */
  private base: number = 0;
  /** The nodes that may still be called in at this width. */
  private allowance: number = 0;

  /** `count` is about the number of nodes to come, and their places have the round-off of `reach`. */
  constructor(frame: Frame, reach: number, count: number, isContinuous: boolean, workspace: Workspace) {
    this.frame = frame;
    this.workspace = workspace;
    this.answer = new Answer(count, isContinuous);
    this.flux = workspace.upload(frame.flux.buffer).handle;
    // A tooth gives at most four nodes.
    this.room = Math.min(4 * count, this.width + CHUNK) + 2 * SPARE;
    const header = new Float64Array(FIRST_NODE);
    header[slots.REFERENCE] = frame.reference;
    // A linear flux never folds, and its shift would only blur pieces that are exact.
    header[slots.RESOLUTION] = frame.flux.curvature === 0 ? 0 : RESOLUTION;
    header[slots.MAGNITUDE] = reach;
    this.window = this.allocate(header);
  }

  /** Adds the next nodes of the chain, given as x, the potential, and the left and the right state. */
  add(columns: readonly Column[], count: number): void {
    const [xs, potentials, lefts, rights] = columns.map(({ handle }) => handle);
    const { kernels } = this.workspace;
    this.allowance += RECALLED_SHARE * count;
    inChunks(count, (start, size) => {
      for (let at = start, end = start + size; at < end; ) {
        if (this.held + end - at + SPARE > this.room) this.handOut();
        at = kernels.addNodes(this.window.handle, this.flux, xs, potentials, lefts, rights, at, end);
        if (at < end) this.recall();
      }
    });
  }

  /** The stack in the user's frame, which has moved by `shift`. */
  finish(shift: number): Pick<Swept, 'profile' | 'shockNodes'> {
    this.store(this.held, true);
    return this.answer.finish(this.frame, shift);
  }

  private get held(): number {
    return this.window.view()[slots.TOP] - FIRST_NODE + 1;
  }

  private allocate(header: Float64Array): Column {
    const window = this.workspace.allocate(FIRST_NODE + 5 * this.room);
    header[slots.ROOM] = this.room;
    window.view().set(header);
    return window;
  }

  private column(index: number): Column {
    return this.window.from(FIRST_NODE + index * this.room);
  }

  /** Copies the window's first `count` nodes to the answer. Returns how many of its shocks are among them. */
  private store(count: number, isLast: boolean): number {
    const [view, room, base] = [this.window.view(), this.room, this.base];
    const part = (column: number, length: number = count): Float64Array =>
      view.subarray(FIRST_NODE + column * room, FIRST_NODE + column * room + length);
    const listed = part(SHOCKS, view[slots.SHOCK_COUNT]);
    const shocks = listed.subarray(0, countUpTo(listed, FIRST_NODE + count - 1));
    this.answer.write(base, part(0), part(LEFT), part(RIGHT), shocks, FIRST_NODE, isLast);
    const { low, high, reference } = this.frame;
    const height = Math.max(high - reference, reference - low);
    for (let node = 0; node < count && !isLast; node += PAGE) {
      const [at, size] = [FIRST_NODE + node, Math.min(PAGE, count - node)];
      const first = view[at + POTENTIAL * room];
      // An integral would lose digits where the potential comes near 0.
      const isSafe = 2 * height * (view[at + size - 1] - view[at]) <= Math.abs(first);
      this.potentials[(base + node) / PAGE] = isSafe ? first : part(POTENTIAL).slice(node, node + size);
    }
    return shocks.length;
  }

  /** Makes room, and keeps the last nodes, which most folds do not pass. */
  private handOut(): void {
    const { held, room } = this;
    const count = PAGE * Math.floor((held - this.width / 4) / PAGE);
    const passed = this.store(count, false);
    const view = this.window.view();
    for (let at = FIRST_NODE; at < FIRST_NODE + SHOCKS * room; at += room)
      view.copyWithin(at, at + count, at + held);
    view[slots.SHOCK_COUNT] -= passed;
    for (let k = 0, list = FIRST_NODE + SHOCKS * room; k < view[slots.SHOCK_COUNT]; k++)
      view[list + k] = view[list + k + passed] - count;
    view[slots.TOP] -= count;
    view[slots.HAS_EARLIER] = 1;
    this.base += count;
  }

  /** Moves the window to the place that the kernel wants. */
  private recall(): void {
    const { answer, workspace, frame } = this;
    const header = this.window.view().slice(0, FIRST_NODE);
    if (!header[slots.HAS_LATER]) this.store(this.held, false);
    const node = answer.nodeAt(header[slots.WANTED]);
    // One deep fold is walked through once, but rough data goes to and fro.
    if (node < this.base && this.allowance < 0) {
      this.allowance = 0;
      this.width *= 2;
      this.room = this.width + CHUNK + 2 * SPARE;
      this.window = this.allocate(header);
    }
    this.base = Math.max(0, PAGE * Math.floor(node / PAGE) - (this.width / 4 - PAGE));
    const count = Math.min(this.width + 1, answer.count - this.base);
    this.allowance -= count;
    const [xs, potentials, lefts, rights, shocks] = [0, POTENTIAL, LEFT, RIGHT, SHOCKS].map((k) =>
      this.column(k),
    );
    const view = this.window.view();
    view[slots.SHOCK_COUNT] = answer.read(
      this.base,
      count,
      xs.view(),
      lefts.view(),
      rights.view(),
      shocks.view(),
      FIRST_NODE,
    );
    view[slots.TOP] = FIRST_NODE + count - 1;
    view[slots.HAS_EARLIER] = Number(this.base > 0);
    view[slots.HAS_LATER] = Number(this.base + count < answer.count);

    workspace.run(
      massProgram(frame.flux, frame.reference),
      count - 1,
      [xs, xs.from(1), rights, lefts.from(1)],
      [potentials.from(1)],
    );
    inChunks(
      count,
      (start, size) =>
        workspace.scoped(() => {
          const kept = this.potentials[(this.base + start) / PAGE];
          const page = potentials.from(start);
          if (typeof kept !== 'number') return page.view().set(kept.subarray(0, size));
          page.view()[0] = 0;
          workspace.kernels.accumulate(page.handle, size, workspace.copy([kept, 0]).handle);
        }),
      PAGE,
    );
  }
}
