// Both S-summations as one loop each, from the data's formula to a newly allocated answer. They serve a convex flux and
// smooth data on [0, 1] that is 0 at both ends, with any number of shocks. They check nothing.
import { greater } from '../../assembly/scalar/numbers';
import type { Law } from './laws';

/** Nodes with an arc between each pair, from `right` at one to `left` at the next. */
export interface Answer {
  readonly x: Float64Array;
  readonly left: Float64Array;
  readonly right: Float64Array;
  readonly shocks: readonly number[];
}

/** The answer so far. While the chain of moved nodes runs forward, it needs no potential. */
class Stack {
  readonly shocks: number[] = [];
  readonly x: Float64Array;
  readonly left: Float64Array;
  readonly right: Float64Array;
  private readonly law: Law;
  private top: number = 0;
  private isFolded: boolean = false;
  /** The place of the chain's last node, and the state right of it. */
  private last: number = 0;
  private lastState: number = 0;
  /** After a fold: the node at or left of the chain's last place, and the chain's potential there less that node's. */
  private cursor: number = 0;
  private potential: number = 0;

  /** Without teeth, one array holds both states, and a shock is two nodes at one place. */
  constructor(law: Law, capacity: number, hasTeeth: boolean) {
    this.law = law;
    this.x = new Float64Array(capacity);
    this.left = new Float64Array(capacity);
    this.right = hasTeeth ? new Float64Array(capacity) : this.left;
  }

  /** Where the chain's next nodes are to be written. That is their final place, unless it folds. */
  get free(): number {
    return this.top + (this.isFolded ? 2 : 1);
  }

  /** Adds the `count` nodes that have been written. */
  add(count: number): void {
    const { x, left, right } = this;
    for (let i = this.free, end = i + count; i < end; ) {
      if (!this.isFolded) {
        const from = i;
        for (let last = this.last; i < end && x[i] > last; i++) last = x[i];
        if (from > this.top + 1)
          for (const array of new Set([x, left, right])) array.copyWithin(this.top + 1, from, i);
        this.cursor = this.top += i - from;
        this.last = x[this.top];
        this.lastState = right[this.top];
        this.potential = 0;
        this.isFolded = i < end;
      }
      for (; i < end && !this.follow(x[i], left[i]); i++) {
        this.last = x[i];
        this.lastState = right[i];
      }
    }
  }

  /** Follows a folded chain along one arc. Once that passes under the stack, it cuts in the shock and gives true. */
  private follow(to: number, b: number): boolean {
    const { law, x, left, right, top, last: from, lastState: a } = this;
    let cursor = this.cursor;
    let potential = this.potential + (to - from) * law.arcMean(a, b);
    for (; x[cursor] > to; cursor--)
      potential += (x[cursor] - x[cursor - 1]) * law.arcMean(right[cursor - 1], left[cursor]);
    for (; cursor < top && x[cursor + 1] <= to; cursor++)
      potential -= (x[cursor + 1] - x[cursor]) * law.arcMean(right[cursor], left[cursor + 1]);
    this.cursor = cursor;
    this.potential = potential;
    if (to <= from) return false;
    // The stack's mass up to `to` lies between 0 and that of its whole arc.
    if (cursor < top && potential > (x[cursor + 1] - x[cursor]) * left[cursor + 1]) return false;
    if (cursor < top && potential >= this.massUpTo(cursor, to)) return false;
    this.cut(to, b);
    return true;
  }

  private stateOn(from: number, a: number, to: number, b: number, place: number): number {
    const { law } = this;
    return law.state(law.speed(a) + ((place - from) / (to - from)) * (law.speed(b) - law.speed(a)));
  }

  private stateAt(node: number, place: number): number {
    return this.stateOn(this.x[node], this.right[node], this.x[node + 1], this.left[node + 1], place);
  }

  private massUpTo(node: number, place: number): number {
    return (place - this.x[node]) * this.law.arcMean(this.right[node], this.stateAt(node, place));
  }

  /** Finds where the two potentials are equal: first the stack's arc, and then the place on it, by bisection. */
  private cut(to: number, b: number): void {
    const { law, x, left, right, shocks, top, last: from, lastState: a } = this;
    let { cursor: node, potential } = this;
    const chainAt = (place: number): number =>
      potential - (to - place) * law.arcMean(this.stateOn(from, a, to, b, place), b);
    for (; node === top || (x[node] > from && chainAt(x[node]) < 0); node--)
      potential += (x[node] - x[node - 1]) * law.arcMean(right[node - 1], left[node]);
    let [low, high] = [Math.max(from, x[node]), Math.min(to, x[node + 1])];
    for (let middle = (low + high) / 2; low < middle && middle < high; middle = (low + high) / 2) {
      if (chainAt(middle) > this.massUpTo(node, middle)) low = middle;
      else high = middle;
    }
    while (shocks[shocks.length - 1] >= low) shocks.pop();
    shocks.push(low);
    left[node + 1] = this.stateAt(node, low);
    x[++node] = low;
    if (left === right) x[++node] = low;
    right[node] = this.stateOn(from, a, to, b, low);
    this.top = node;
    this.last = low;
    this.isFolded = false;
  }

  /** Ends the chain with the outer state. */
  close(): Answer {
    if (this.isFolded) this.followOuterState();
    const [x, left, right] = [this.x, this.left, this.right].map((array) => array.subarray(0, this.top + 1));
    return { x, left, right, shocks: this.shocks };
  }

  private followOuterState(): void {
    const { law, x, left, right, top } = this;
    // The chain's potential stays level from here on, so the shock is on the arc where the stack's reaches it.
    let { cursor, potential } = this;
    for (let mass = 0; cursor < top; cursor++, potential -= mass) {
      mass = (x[cursor + 1] - x[cursor]) * law.arcMean(right[cursor], left[cursor + 1]);
      if (mass > potential) break;
    }
    this.cursor = cursor;
    this.potential = potential;
    this.lastState = 0;
    this.cut(x[top], 0);
  }
}

/** Half of the largest t0 that Kim's (4.6) allows, from a coarse look at the data. */
function timeIndexOf(law: Law): number {
  let steepest = 0;
  for (let j = 0; j < 1024; j++)
    steepest = Math.max(steepest, law.speed(law.initial((j + 1) / 1024)) - law.speed(law.initial(j / 1024)));
  return 0.5 / (1024 * steepest);
}

/** The cells that go through the passes of `firstOrder` together. One loop would be more than an engine inlines. */
const BLOCK = 512;
const [samples, speeds, means] = [3, 1, 0].map((more) => new Float64Array(BLOCK + more));

/** At the ends of `size` cells, and of one more on each side. */
function sample(law: Law, start: number, size: number, width: number): void {
  for (let i = 0; i < size + 3; i++) samples[i] = law.initial((start + i - 1) * width);
}

/** Kim's (4.10) over Δc. `steepness` is t0/h. */
function findMeans(law: Law, size: number, steepness: number): void {
  let before = samples[0];
  let state = samples[1];
  let next = samples[2];
  let speed = law.speed(state);
  speeds[0] = speed;
  for (let i = 0; i < size; i++) {
    const after = samples[i + 3];
    const nextSpeed = law.speed(next);
    const average = (state + next) * (13 / 24) - (before + after) * (1 / 24);
    const arcMean = law.arcMean(state, next);
    means[i] = arcMean + (average - arcMean) / (1 - steepness * (nextSpeed - speed));
    speeds[i + 1] = speed = nextSpeed;
    before = state;
    state = next;
    next = after;
  }
}

const meeting = new Float64Array(3);

function findMeetings(
  law: Law,
  { x, left, right, free }: Stack,
  start: number,
  size: number,
  width: number,
  index: number,
  age: number,
): void {
  const perAge = 1 / age;
  for (let i = 0; i < size; i++) {
    law.meet(means[i], (width - index * (speeds[i + 1] - speeds[i])) * perAge, meeting);
    x[free + i] = (start + i) * width - index * speeds[i] + age * meeting[0];
    left[free + i] = meeting[1];
    // Next to the data's ends, a tooth meets its floor.
    right[free + i] = greater(meeting[2], 0);
  }
}

/** Kim's §4: a tooth through each sample, and a node where two teeth meet. A cell's mass is that of the cubic through four samples. */
export function firstOrder(law: Law, n: number, time: number): Answer {
  const stack = new Stack(law, n + 8, true);
  const timeIndex = timeIndexOf(law);
  for (let start = 0; start < n; start += BLOCK) {
    const size = Math.min(BLOCK, n - start);
    sample(law, start, size, 1 / n);
    findMeans(law, size, timeIndex * n);
    findMeetings(law, stack, start, size, 1 / n, timeIndex, timeIndex + time);
    stack.add(size);
  }
  return stack.close();
}

function move(
  law: Law,
  { x, left, free }: Stack,
  start: number,
  size: number,
  width: number,
  time: number,
): void {
  for (let i = 0; i < size; i++) {
    const foot = (start + i) * width;
    const state = law.initial(foot);
    x[free + i] = foot + time * law.speed(state);
    left[free + i] = state;
  }
}

/** Kim's §6: move each sample along its characteristic. */
export function secondOrder(law: Law, n: number, time: number): Answer {
  const stack = new Stack(law, n + 8, false);
  for (let start = 1; start <= n; start += BLOCK) {
    const size = Math.min(BLOCK, n + 1 - start);
    move(law, stack, start, size, 1 / n, time);
    stack.add(size);
  }
  return stack.close();
}
