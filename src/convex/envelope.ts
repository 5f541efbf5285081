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

/** Nodes within this many ulps are one: round-off folds a ramp that focuses into dozens of shocks. */
const RESOLUTION = 16 * Number.EPSILON;
/** Nodes leave the window in pages of this many. A page keeps only its first potential, since the others are integrals of its states. */
const PAGE = 512;
/** The nodes that are called in at once, at first. */
const LEAST_WIDTH = 4 * PAGE;
/** Besides a block's nodes, a call of the kernel may write a shock, and a piece that waits above the stack. */
const SPARE = 8;
/** The share of the nodes that may be called in again before a wider window is cheaper. */
const RECALLED_SHARE = 0.5;

export interface EnvelopeSettings {
  readonly frame: Frame;
  /** The number of sources, and about the most nodes that the stack will hold. */
  readonly count: number;
  readonly expected: number;
  /** The places have the round-off of numbers this large. */
  readonly reach: number;
  /** How long ago the characteristics left. */
  readonly age: number;
  /** Whether each node has one state. */
  readonly isContinuous: boolean;
  /** Whether potentials may be found by integrating over any length of the answer. */
  readonly mayIntegrate: boolean;
}

export class Envelope {
  window: Column;
  readonly flux: Handle;
  readonly answer: Answer;
  private readonly settings: EnvelopeSettings;
  private readonly workspace: Workspace;
  private readonly carry: Column;
  /** For each page that has left, its first potential, or all of them. They hold from page `known` on. */
  private readonly potentials: (number | Float64Array)[] = [];
  private known: number = 0;
  /** Whether nodes have passed the window by, so that it is out of date. */
  private hasPassed: boolean = false;
  private width: number = LEAST_WIDTH;
  /** The length of the window's columns, and the number of its first node in the whole stack. */
  private room: number;
  private base: number = 0;
  /** The nodes that may still be called in at this width. */
  private allowance: number = 0;

  constructor(settings: EnvelopeSettings, workspace: Workspace) {
    const { frame, count } = settings;
    this.settings = settings;
    this.workspace = workspace;
    this.answer = new Answer(settings.expected, settings.isContinuous);
    this.flux = workspace.upload(frame.flux.buffer).handle;
    this.carry = workspace.allocate(2);
    // A tooth gives at most four nodes.
    this.room = Math.min(4 * count, this.width + CHUNK) + 2 * SPARE;
    const header = new Float64Array(FIRST_NODE);
    header[slots.REFERENCE] = frame.reference;
    // A linear flux never folds, and its shift would only blur pieces that are exact.
    header[slots.RESOLUTION] = frame.flux.curvature === 0 ? 0 : RESOLUTION;
    header[slots.MAGNITUDE] = settings.reach;
    this.window = this.allocate(header);
  }

  get mayPass(): boolean {
    return this.settings.mayIntegrate && this.width === LEAST_WIDTH;
  }

  /** Whether the next nodes may pass, as far as the last one shows. */
  get isOpen(): boolean {
    return this.mayPass && this.window.view()[slots.ATTACHED] !== 0;
  }

  /** Hands a block of nodes straight out, if they simply extend the stack. Those need no potentials. */
  pass(xs: Column, lefts: Column, rights: Column, count: number): boolean {
    if (count < CHUNK / 2 || !this.isOpen) return false;
    const header = this.window.view();
    const [x, left, right] = [xs.view(), lefts.view(), rights.view()];
    const gap = 2 * header[slots.RESOLUTION] * (Math.max(-x[0], x[count - 1]) + header[slots.MAGNITUDE]);
    const follows =
      x[0] - header[slots.LAST_X] > gap && left[0] !== header[slots.LAST_STATE] && left[0] !== 0;
    if (!(follows && this.workspace.kernels.areRising(xs.handle, lefts.handle, rights.handle, count, gap)))
      return false;
    if (!this.hasPassed) this.store(this.held, false);
    this.hasPassed = true;
    this.allowance += RECALLED_SHARE * count;
    this.answer.append(x.subarray(0, count), left.subarray(0, count), right.subarray(0, count));
    header[slots.LAST_X] = header[slots.WANTED] = x[count - 1];
    header[slots.LAST_STATE] = right[count - 1];
    return true;
  }

  /** Must come before `add`, where nodes may have passed. `potential` is that at the last one's source, as the next ones count it. */
  resume(potential: number): void {
    if (!this.hasPassed) return;
    this.hasPassed = false;
    const { frame, age } = this.settings;
    const { flux, reference } = frame;
    const top = this.answer.count - 1;
    const u = this.answer.leftAt(top);
    const own = potential + age * (u - reference) * (flux.speedAt(u) - flux.chord(reference, u));
    this.known = Math.floor(top / PAGE) + 1;
    this.potentials[this.known] = own;
    this.moveTo(top - 1);
    this.window.view()[slots.LAST_POTENTIAL] = own;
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

  /** Hands out all that is left. */
  close(): void {
    this.store(this.held, true);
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
    const { low, high, reference } = this.settings.frame;
    const height = Math.max(high - reference, reference - low);
    for (let node = 0; node < count && !isLast; node += PAGE) {
      const [at, size] = [FIRST_NODE + node, Math.min(PAGE, count - node)];
      const first = view[at + POTENTIAL * room];
      // An integral would lose digits where the potential comes near 0.
      const isSafe =
        this.settings.mayIntegrate || 2 * height * (view[at + size - 1] - view[at]) <= Math.abs(first);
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
    const header = this.window.view().slice(0, FIRST_NODE);
    if (!header[slots.HAS_LATER]) this.store(this.held, false);
    const node = this.answer.nodeAt(header[slots.WANTED]);
    // One deep fold is walked through once, but rough data goes to and fro.
    if (node < this.base && this.allowance < 0) {
      this.allowance = 0;
      this.width *= 2;
      this.room = this.width + CHUNK + 2 * SPARE;
      this.window = this.allocate(header);
    }
    this.moveTo(node);
  }

  /** Fills the window from `base` on, with each piece's mass in place of the potential at its end. */
  private load(base: number, count: number): Column {
    const { answer, settings, workspace } = this;
    const [xs, masses, lefts, rights, shocks] = [0, POTENTIAL, LEFT, RIGHT, SHOCKS].map((k) =>
      this.column(k),
    );
    const header = this.window.view();
    header[slots.SHOCK_COUNT] = answer.read(
      base,
      count,
      xs.view(),
      lefts.view(),
      rights.view(),
      shocks.view(),
      FIRST_NODE,
    );
    header[slots.TOP] = FIRST_NODE + count - 1;
    header[slots.HAS_EARLIER] = Number(base > 0);
    header[slots.HAS_LATER] = Number(base + count < answer.count);
    this.base = base;
    this.allowance -= count;
    const program = massProgram(settings.frame.flux, settings.frame.reference);
    workspace.run(program, count - 1, [xs, xs.from(1), rights, lefts.from(1)], [masses.from(1)]);
    return masses;
  }

  private integrate(masses: Column, count: number, first: number): void {
    const carry = this.carry.view();
    carry[0] = first;
    carry[1] = masses.view()[0] = 0;
    this.workspace.kernels.accumulate(masses.handle, count, this.carry.handle);
  }

  private moveTo(node: number): void {
    const { potentials, width, answer } = this;
    const base = Math.max(0, PAGE * Math.floor(node / PAGE) - (width / 4 - PAGE));
    while (this.known * PAGE > base) {
      const from = Math.max(base, this.known * PAGE - width);
      const last = Math.min(this.known * PAGE, answer.count - 1) - from;
      const sums = this.load(from, last + 1);
      this.integrate(sums, last + 1, 0);
      const [view, end] = [sums.view(), potentials[this.known] as number];
      for (let page = from / PAGE; page < this.known; page++)
        potentials[page] = end - (view[last] - view[page * PAGE - from]);
      this.known = from / PAGE;
    }
    const count = Math.min(width + 1, answer.count - base);
    const masses = this.load(base, count);
    inChunks(
      count,
      (start, size) => {
        const kept = potentials[(base + start) / PAGE];
        if (typeof kept === 'number') this.integrate(masses.from(start), size, kept);
        else masses.view().set(kept.subarray(0, size), start);
      },
      PAGE,
    );
  }
}
