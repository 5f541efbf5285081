// Moves each shock to where the true data puts it, by Newton's method on the equal-area rule.
// On the arcs alone, the error in a young shock's states is many times the tolerance.
import type { Mesh } from '../approximation/fit-mesh';
import type { States } from '../approximation/states';
import { countUpTo } from '../core/arrays';
import { meanOver } from '../core/quadrature';
import { findRoot } from '../core/roots';
import type { Flux } from '../flux/flux';
import type { Sampler } from '../problem/data';
import { Profile } from '../solution/profile';
import type { Swept } from './swept';

/** The true data, with a mesh on which it is smooth and its mass at each node. */
export interface TrueData extends Mesh {
  readonly sampler: Sampler;
  /** Above `massReference`. */
  readonly masses: Float64Array;
  readonly massReference: number;
  readonly range: States;
  readonly periodic: boolean;
}

/** A point on the graph of the data, whose jumps are vertical lines. */
interface Foot {
  readonly y: number;
  readonly state: number;
  /** The node at or before it, counted on through the periods. */
  readonly node: number;
}

const NEWTON_STEPS = 3;

class Polisher {
  private readonly data: TrueData;
  private readonly flux: Flux;
  private readonly time: number;
  private readonly last: number;
  private readonly period: number;

  constructor(data: TrueData, flux: Flux, time: number) {
    this.data = data;
    this.flux = flux;
    this.time = time;
    this.last = data.positions.length - 1;
    this.period = data.positions[this.last] - data.positions[0];
  }

  /** The shock near `x`, or undefined where its feet cannot be followed. */
  shockNear(x: number, left: number, right: number): [x: number, left: number, right: number] | undefined {
    let alongs = [this.alongOf(x, left), this.alongOf(x, right)];
    for (let step = 0, place = x; ; step++) {
      alongs = alongs.map((along) => this.arriving(place, along));
      if (!(alongs[0] < alongs[1])) return undefined;
      const [behind, ahead] = alongs.map((along) => this.footAt(along));
      const jump = behind.state - ahead.state;
      if (!(jump / (left - right) > 0.5)) return undefined;
      const { massReference } = this.data;
      const masses = [this.massTo(behind), this.massTo(ahead)];
      const terms = [
        masses[1] - masses[0] - (behind.state - massReference) * (ahead.y - behind.y),
        jump * (this.time * this.flux.chord(behind.state, ahead.state) - (place - ahead.y)),
      ];
      const roundOff =
        4 *
        Number.EPSILON *
        (Math.abs(masses[0]) + Math.abs(masses[1]) + Math.abs(terms[0]) + Math.abs(jump * place));
      if (step === NEWTON_STEPS || Math.abs(terms[0] + terms[1]) <= roundOff)
        return [place, behind.state, ahead.state];
      place += (terms[0] + terms[1]) / jump;
    }
  }

  /** The position and the state of a node. In a periodic problem, the seam is one more cell. */
  private nodeAt(node: number): [number, number] {
    const { positions, states, periodic, range } = this.data;
    if (periodic) {
      const turns = Math.floor(node / (this.last + 1));
      const index = node - turns * (this.last + 1);
      return [positions[index] + turns * this.period, states[index]];
    }
    if (node <= 0) return [positions[0] + node * this.period, range.first];
    return node >= this.last
      ? [positions[this.last] + (node - this.last) * this.period, range.last]
      : [positions[node], states[node]];
  }

  private turnsTo(node: number): number {
    return this.data.periodic ? Math.floor(node / (this.last + 1)) : 0;
  }

  private valueIn(node: number, y: number): number {
    const { sampler, range } = this.data;
    return Math.min(Math.max(sampler.valueAt(y - this.turnsTo(node) * this.period), range.low), range.high);
  }

  /** `along` counts nodes, with a fraction for the way to the next. */
  private footAt(along: number): Foot {
    const node = Math.floor(along);
    const index = node - this.turnsTo(node) * (this.last + 1);
    const [[start, from], [end, to]] = [this.nodeAt(node), this.nodeAt(node + 1)];
    const y = start + (along - node) * (end - start);
    const isSampled = index >= 0 && index < this.last && start < y && y < end;
    return { node, y, state: isSampled ? this.valueIn(node, y) : from + (along - node) * (to - from) };
  }

  private massTo({ node, y, state }: Foot): number {
    const { masses, massReference } = this.data;
    const turns = this.turnsTo(node);
    const index = node - turns * (this.last + 1);
    if (index < 0 || index >= this.last) {
      const end = index < 0 ? 0 : this.last;
      return (
        turns * masses[this.last] +
        masses[end] +
        (state - massReference) * (y - this.nodeAt(node - index + end)[0])
      );
    }
    const [start] = this.nodeAt(node);
    const part =
      y > start ? (y - start) * (meanOver((at) => this.valueIn(node, at), start, y) - massReference) : 0;
    return turns * masses[this.last] + masses[index] + part;
  }

  /** A first guess at the foot of the characteristic that brings `state` to x. */
  private alongOf(x: number, state: number): number {
    const { positions, periodic } = this.data;
    const y = x - this.time * this.flux.speedAt(state);
    const offset = (y - positions[0]) / this.period;
    if (!periodic && (offset < -1e-9 || offset > 1 + 1e-9))
      return offset < 0 ? offset : this.last + offset - 1;
    const turns = periodic ? Math.floor(offset) : 0;
    const near = turns * (this.last + 1) + countUpTo(positions, y - turns * this.period) - 1;
    // Several cells meet at a jump, so the state must choose among them.
    let [best, least] = [near, Infinity];
    for (let node = near - 4; node <= near + 4; node++) {
      const [[start, from], [end, to]] = [this.nodeAt(node), this.nodeAt(node + 1)];
      const fraction = Math.min(
        Math.max((start < end ? (y - start) / (end - start) : (state - from) / (to - from)) || 0, 0),
        1,
      );
      const miss =
        Math.abs(start + fraction * (end - start) - y) / this.period +
        Math.abs(from + fraction * (to - from) - state) / (this.data.range.high - this.data.range.low);
      if (miss < least) [best, least] = [node + fraction, miss];
    }
    return best;
  }

  /** The foot near `along` whose characteristic arrives at x; NaN if the graph folds first. */
  private arriving(x: number, along: number): number {
    const miss = (at: number): number => {
      const { y, state } = this.footAt(at);
      return y - x + this.time * this.flux.speedAt(state);
    };
    let [from, atFrom] = [along, miss(along)];
    if (Math.abs(atFrom) <= 2 * Number.EPSILON * Math.abs(x)) return along;
    for (let step = atFrom > 0 ? -1e-3 : 1e-3; Math.abs(step) < 100; step *= 4) {
      const atTo = miss(from + step);
      if (atTo > 0 !== atFrom > 0)
        return findRoot(miss, from, atFrom, from + step, atTo, 4 * Number.EPSILON * (1 + Math.abs(from)));
      if (Math.abs(atTo) > Math.abs(atFrom) * (1 + 1e-9)) break;
      [from, atFrom] = [from + step, atTo];
    }
    return Number.NaN;
  }
}

function withoutNodes(swept: Swept, dropped: ReadonlySet<number>): Swept {
  if (dropped.size === 0) return swept;
  const { x, left, right, flux } = swept.profile;
  const sorted = [...dropped].sort((a, b) => a - b);
  const [newX, newLeft, newRight] = [x, left, right].map((values) =>
    values.filter((_, node) => !dropped.has(node)),
  );
  const shockNodes = swept.shockNodes
    .filter((node) => !dropped.has(node))
    .map((node) => node - countUpTo(sorted, node));
  return { ...swept, profile: new Profile(newX, newLeft, newRight, flux), shockNodes };
}

/** The nearest nodes that a shock at `place` leaves on each side, unless it would pass another jump. */
function neighboursOf(
  { x, left, right }: Profile,
  node: number,
  place: number,
  dropped: ReadonlySet<number>,
): [number, number] | undefined {
  let [before, after] = [node - 1, node + 1];
  for (; before >= 0 && (x[before] >= place || dropped.has(before)); before--)
    if (left[before] !== right[before]) return undefined;
  for (; after < x.length && x[after] <= place; after++) if (left[after] !== right[after]) return undefined;
  return [before, after];
}

/**
 * Polishes the profile in place. `offset` is what must be added to its positions to undo any whole periods. `added` is what
 * the pieces beside the shocks may add to the error, and stays within `budget`. Moving a shock should only lessen the
 * error, but that is not proved, so where the error `isProved` each move is counted too.
 */
export function polishShocks(
  swept: Swept,
  data: TrueData,
  time: number,
  offset: number,
  budget: number,
  isProved: boolean,
): { swept: Swept; added: number } {
  const { profile, flux, shockNodes } = swept;
  const { x, left, right } = profile;
  const polisher = new Polisher(data, flux, time);
  const dropped = new Set<number>();
  let added = 0;
  for (const node of shockNodes) {
    const shock =
      left[node] === right[node] ? undefined : polisher.shockNear(x[node] + offset, left[node], right[node]);
    if (shock === undefined) continue;
    const place = x[node] + (shock[0] - (x[node] + offset));
    const [before, after] = neighboursOf(profile, node, place, dropped) ?? [Number.NaN, Number.NaN];
    // An outer state has no neighbour to bend toward, and must stay as it is.
    const bend = (neighbour: number, outer: number, old: number, state: number): number =>
      neighbour < 0 || neighbour >= x.length
        ? state === outer
          ? 0
          : Infinity
        : 0.5 * Math.abs((state - old) * (place - x[neighbour]));
    const cost =
      bend(before, left[0], left[node], shock[1]) +
      bend(after, right[x.length - 1], right[node], shock[2]) +
      (isProved ? Math.abs((place - x[node]) * (left[node] - right[node])) : 0);
    if (!(added + cost <= budget)) continue;
    added += cost;
    for (let other = before + 1; other < after; other++) if (other !== node) dropped.add(other);
    [x[node], left[node], right[node]] = [place, shock[1], shock[2]];
  }
  return { swept: withoutNodes(swept, dropped), added };
}
