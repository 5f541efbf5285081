// The staircases that front tracking starts from: the levels of the flux, and the steps of the data.
import { FLUX_ROUND_OFF } from '../../../assembly/scalar/flux';
import { CHANGE_SIZE } from '../../../assembly/scalar/fronts/fans';
import {
  GOES_ON,
  HAS_STRAIGHTS,
  LEAST_FLOW,
  LEAST_GAP,
  LEVEL_COUNT,
  LEVEL_SIZE,
  LEVELS,
  RUN_SIZE,
  STANDSTILL,
  TURN_SIZE,
  TURNS,
} from '../../../assembly/scalar/fronts/polygon';
import { JUMP } from '../../../assembly/scalar/fronts/track';
import { clamp } from '../../../assembly/scalar/numbers';
import type { Lines } from '../../approximation/inputs';
import { countUpTo } from '../../core/arrays';
import { LIMITS } from '../../core/limits';
import { checkHeap } from '../../core/memory';
import type { Column } from '../../kernels/kernels';
import type { Workspace } from '../../kernels/workspace';
import type { DiscreteLink } from './discretised';
import type { LevelDistribution } from './level-distribution';
import { TooMuchWork } from './work';

/** There are about `base` × `splits` levels. With 2 splits, each step of the same base is cut in two. */
export interface Resolution {
  readonly base: number;
  readonly splits: number;
}

export interface Staircase {
  /** In the kernels' layout, and ended by an infinite place. */
  readonly changes: Float64Array;
  /** The most mass that any one step misplaces. */
  readonly largestStep: number;
  /** The real jumps that are lower than a level, and so may pass for steps. */
  readonly lowJumps: number;
}

type Spacing = Pick<LevelDistribution, 'range' | 'anchors' | 'coordinateOf' | 'stateAt'>;

/** Δf/Δu is used while its round-off is below about this fraction of the spread of the speeds. */
const CHORD_PRECISION = 1e-11;

function partsFor(weight: number, { base, splits }: Resolution): number {
  return splits * Math.max(1, Math.ceil(base * weight - 0.25));
}

/** The states of the levels, and the sign of f'' above each. */
export function levelsOf(
  distribution: LevelDistribution,
  resolution: Resolution,
): [states: number[], curvatures: number[]] {
  const { anchors, curvatures } = distribution;
  const states = [anchors[0]];
  const above: number[] = [];
  for (let k = 1; k < anchors.length; k++) {
    const [from, to] = [distribution.coordinateOf(anchors[k - 1]), distribution.coordinateOf(anchors[k])];
    const parts = curvatures[k - 1] === 0 ? 1 : partsFor(to - from, resolution);
    // Two lists of doubles, each of which is copied as it grows.
    checkHeap(40 * (states.length + parts));
    for (let part = 1; part <= parts; part++) {
      const u = part === parts ? anchors[k] : distribution.stateAt(from + ((to - from) * part) / parts);
      if (u <= states[states.length - 1] || (part < parts && u >= anchors[k])) continue;
      states.push(u);
      above.push(curvatures[k - 1]);
    }
  }
  return [states, above];
}

/** The room that a polygon needs. */
export function polygonSize({ anchors }: LevelDistribution, levels: number): number {
  return LEVELS + (LEVEL_SIZE + RUN_SIZE) * levels + TURN_SIZE * (anchors.length + 2);
}

/** `defined` are the states on which the flux is. */
export function buildPolygon(
  polygon: Column,
  { distribution, defined }: DiscreteLink,
  [states, above]: ReturnType<typeof levelsOf>,
  workspace: Workspace,
): void {
  const { curvatures, flux, speeds, range, analysis } = distribution;
  const levels = states.length;
  const nearest = (u: number): number => {
    const k = Math.min(Math.max(countUpTo(states, u), 1), levels - 1);
    return u - states[k - 1] < states[k] - u ? k - 1 : k;
  };
  const turns = [...new Set([0, ...analysis.extrema.states.map(nearest), levels - 1])];
  workspace.scoped(() => {
    const [slopes, values] = [workspace.copy(states), workspace.allocate(levels)];
    workspace.run(flux.buffer, levels, [workspace.copy(states)], [slopes, values]);
    const buffer = workspace.upload(flux.buffer);
    const view = polygon.view();
    view[LEVEL_COUNT] = levels;
    view[LEAST_GAP] = Number.EPSILON / (CHORD_PRECISION * (speeds[1] - speeds[0]));
    view[HAS_STRAIGHTS] = Number(curvatures.includes(0));
    view[STANDSTILL] = 16 * Number.EPSILON * Math.max(-speeds[0], speeds[1]) + flux.speedNoise;
    const largest = Math.max(...turns.map((level) => Math.abs(values.view()[level])));
    view[LEAST_FLOW] =
      FLUX_ROUND_OFF * (largest + Math.max(-range[0], range[1]) * Math.max(-speeds[0], speeds[1])) +
      flux.noise;
    // Demand is sought down to 0, and no further.
    view.set([Number(range[0] > defined[0] && range[0] !== 0), Number(range[1] < defined[1])], GOES_ON);
    const table = turns.flatMap((level) => [states[level], values.view()[level], level]);
    const first = LEVELS + (LEVEL_SIZE + RUN_SIZE) * levels;
    view.set([first, first + table.length - TURN_SIZE], TURNS);
    view.set(table, first);
    for (let k = 0; k < levels; k++) {
      view[LEVELS + LEVEL_SIZE * k] = states[k];
      view[LEVELS + LEVEL_SIZE * k + 2] = above[k] ?? 0;
    }
    workspace.kernels.finishPolygon(polygon.handle, buffer.handle, values.handle);
  });
}

/** A staircase as it grows. Its numbers are fields, since a closure would box each one that it changes. */
class Stairs {
  changes: Float64Array;
  end: number = 0;
  state: number = Number.NaN;
  largestStep: number = 0;
  private readonly lines: Lines;
  private readonly distribution: Spacing;
  private readonly resolution: Resolution;
  private readonly mass: number;

  constructor(lines: Lines, distribution: Spacing, resolution: Resolution, mass: number) {
    this.lines = lines;
    this.distribution = distribution;
    this.resolution = resolution;
    this.mass = mass;
    this.changes = new Float64Array(CHANGE_SIZE * (3 * lines.x.length + 64));
  }

  add(place: number, u: number, halfWidth: number): void {
    if (u === this.state) return;
    const { end } = this;
    if (end + 2 * CHANGE_SIZE > this.changes.length) this.grow();
    this.changes[end] = place;
    this.changes[end + 1] = this.state = u;
    this.changes[end + 2] = halfWidth;
    this.end = end + CHANGE_SIZE;
  }

  addLine(from: number, to: number, target: number): void {
    const { distribution, lines } = this;
    const rises = target > this.state;
    const origin = lines.measure(this.state);
    const slope = (to - from) / (lines.measure(target) - origin);
    let place = from;
    for (
      let next = countUpTo(distribution.anchors, this.state) - (rises ? 0 : 1);
      this.state !== target;
      next += rises ? 1 : -1
    ) {
      const anchor = distribution.anchors[next];
      const stop = anchor < target === rises ? anchor : target;
      if (stop === this.state) continue;
      const first = distribution.coordinateOf(this.state);
      const last = distribution.coordinateOf(stop);
      const change = lines.measure(stop) - lines.measure(this.state);
      const area = lines.rate * Math.abs(change * change * slope) || 0;
      const parts = partsFor(Math.max(Math.abs(last - first), Math.sqrt(area / this.mass)), this.resolution);
      if (area > this.largestStep * parts * parts) this.largestStep = area / (parts * parts);
      for (let part = 1; part <= parts; part++) {
        const u = part === parts ? stop : distribution.stateAt(first + ((last - first) * part) / parts);
        if (part < parts && !((u - this.state) * (stop - u) > 0)) continue;
        const along = u === target ? to : from + slope * (lines.measure(u) - origin);
        const reached = Number.isNaN(along) ? place : clamp(along, place, to);
        this.add((place + reached) / 2, u, (reached - place) / 2);
        place = reached;
      }
    }
  }

  private grow(): void {
    if (this.end > CHANGE_SIZE * LIMITS.size) throw new TooMuchWork('steps', LIMITS.size);
    const larger = new Float64Array(2 * this.changes.length);
    larger.set(this.changes);
    this.changes = larger;
  }
}

/**
 * Cuts straight lines into steps that keep their mass. No step passes an anchor or is taller than a level, and
 * none misplaces much more than `mass` ÷ the levels². `start` is the state before the first place.
 */
export function buildStaircase(
  lines: Lines,
  start: number,
  distribution: Spacing,
  resolution: Resolution,
  mass: number,
): Staircase {
  const { x, left, right } = lines;
  const negligible = 1e-14 * (distribution.range[1] - distribution.range[0]);
  const stairs = new Stairs(lines, distribution, resolution, mass);
  stairs.state = start;
  const level = (2 * (distribution.range[1] - distribution.range[0])) / resolution.base;
  let lowJumps = 0;
  for (let k = 0; k < x.length; k++) {
    if (k > 0 && left[k] !== right[k - 1] && left[k] !== stairs.state)
      stairs.addLine(x[k - 1], x[k], left[k]);
    // A jump of round-off, as at a kink, is left to the next line.
    const isLeftToLine =
      k > 0 &&
      Math.abs(right[k] - stairs.state) <= negligible &&
      k + 1 < x.length &&
      left[k + 1] !== right[k];
    const rise = Math.abs(right[k] - stairs.state);
    if (rise > negligible && rise < level) lowJumps++;
    if (!isLeftToLine) stairs.add(x[k], right[k], JUMP);
  }
  const { changes, end, largestStep } = stairs;
  changes[end] = Infinity;
  return { changes: changes.subarray(0, end + 1), largestStep, lowJumps };
}
