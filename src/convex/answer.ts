// The nodes that a sweep has handed out, in the arrays that will be its profile.
import { countLevel } from '../../assembly/scalar/pieces';
import { countUpTo } from '../core/arrays';
import { checkMemory } from '../core/memory';
import { CHUNK } from '../kernels/workspace';
import { ContinuousProfile } from '../solution/continuous-profile';
import { Profile } from '../solution/profile';
import type { Frame } from './frame';
import { checkShockCount, type Swept } from './swept';

export class Answer {
  count: number = 0;
  private readonly expected: number;
  private readonly isContinuous: boolean;
  /** x, the left states and, unless they differ from those only at shocks, the right ones. */
  private arrays: Float64Array[] = [];
  private readonly shocks: number[] = [];
  private readonly shockRights: number[] = [];
  /** The first and the end of each range of nodes that may end level pieces. */
  private readonly unchecked: number[] = [];

  constructor(expected: number, isContinuous: boolean) {
    this.expected = expected;
    this.isContinuous = isContinuous;
  }

  /** Adds nodes that are no shocks, and end no level piece. */
  append(x: Float64Array, left: Float64Array, right: Float64Array): void {
    this.copy(this.count, x, left, right, false);
  }

  /** Replaces the nodes from number `start` on. `shocks` counts them from `origin`. */
  write(
    start: number,
    x: Float64Array,
    left: Float64Array,
    right: Float64Array,
    shocks: Float64Array,
    origin: number,
    isLast: boolean,
  ): void {
    this.copy(start, x, left, right, isLast);
    this.shocks.length = this.shockRights.length = countUpTo(this.shocks, start - 1);
    for (const node of shocks) {
      this.shocks.push(start + node - origin);
      this.shockRights.push(right[node - origin]);
    }
    checkShockCount(this.shocks.length);
    const { unchecked } = this;
    unchecked.length = countUpTo(unchecked, start - 1);
    if (unchecked.length % 2 === 0) unchecked.push(start);
    unchecked.push(this.count);
  }

  private copy(
    start: number,
    x: Float64Array,
    left: Float64Array,
    right: Float64Array,
    isLast: boolean,
  ): void {
    this.count = start + x.length;
    const old = this.arrays;
    if (!(this.count <= old[0]?.length)) {
      // Pages that are never written take no memory.
      const length = isLast
        ? this.count
        : Math.ceil(Math.max(1.02 * this.expected + CHUNK, 1.5 * this.count));
      const columns = old.length || (this.isContinuous && !isLast ? 2 : 3);
      checkMemory(8 * columns * length);
      this.arrays = [0, 1, 2].slice(0, columns).map(() => new Float64Array(length));
      for (let k = 0; k < old.length; k++) this.arrays[k].set(old[k].subarray(0, start));
    }
    this.arrays[0].set(x, start);
    this.arrays[1].set(left, start);
    this.arrays[2]?.set(right, start);
  }

  /** The reverse of `write`, for `count` nodes. Returns the number of shocks. */
  read(
    start: number,
    count: number,
    x: Float64Array,
    left: Float64Array,
    right: Float64Array,
    shocks: Float64Array,
    origin: number,
  ): number {
    [x, left, right].forEach((target, k) => {
      target.set((this.arrays[k] ?? this.arrays[1]).subarray(start, start + count));
    });
    let found = 0;
    for (let k = countUpTo(this.shocks, start - 1); this.shocks[k] < start + count; k++) {
      shocks[found++] = origin + this.shocks[k] - start;
      right[this.shocks[k] - start] = this.shockRights[k];
    }
    return found;
  }

  leftAt(node: number): number {
    return this.arrays[1][node];
  }

  /** The last node at or left of x, or else the first. */
  nodeAt(x: number): number {
    return Math.max(0, countUpTo(this.arrays[0].subarray(0, this.count), x) - 1);
  }

  /** The first and the last node only marked the outer states. */
  finish({ sign, first, userFlux }: Frame, shift: number): Pick<Swept, 'profile' | 'shockNodes' | 'arcs'> {
    const end = this.count - 1;
    if (end === 1) return { profile: Profile.constant(shift, sign * first + 0), shockNodes: [] };
    const [x, left, right] = this.arrays.map((values) =>
      2 * this.count < values.length ? values.slice(1, end) : values.subarray(1, end),
    );
    if (shift !== 0) rescale(x, 1, shift);
    const [from, to] = [countUpTo(this.shocks, 0), countUpTo(this.shocks, end - 1)];
    const shockNodes = this.shocks.slice(from, to).map((node) => node - 1);
    const rights = right ?? Float64Array.from(this.shockRights.slice(from, to));
    if (sign < 0) for (const states of [left, rights]) rescale(states, sign, 0);
    const profile = right
      ? new Profile(x, left, right, userFlux)
      : new ContinuousProfile(x, left, Float64Array.from(shockNodes), rights, userFlux);
    if (this.isContinuous) return { profile, shockNodes };
    let arcs = x.length - 1;
    for (let k = 0; k < this.unchecked.length; k += 2)
      arcs -= countLevel(
        left,
        right,
        Math.max(this.unchecked[k] - 1, 1),
        Math.min(this.unchecked[k + 1] - 1, x.length),
      );
    return { profile, shockNodes, arcs };
  }
}

/** A shift of 0 turns −0 into 0. */
function rescale(values: Float64Array, factor: number, shift: number): void {
  for (let k = 0; k < values.length; k++) values[k] = factor * values[k] + shift;
}
