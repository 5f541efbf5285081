// The staircases that front tracking starts from: the levels of the flux, and the steps of the data.
import { CHANGE_SIZE } from '../../../assembly/scalar/fronts/fans';
import {
  HAS_STRAIGHTS,
  LEAST_GAP,
  LEVEL_COUNT,
  LEVEL_SIZE,
  LEVELS,
  RUN_SIZE,
  STANDSTILL,
} from '../../../assembly/scalar/fronts/ladder';
import { JUMP } from '../../../assembly/scalar/fronts/track';
import { countUpTo } from '../../core/arrays';
import { LIMITS } from '../../core/limits';
import type { Column } from '../../kernels/kernels';
import type { Workspace } from '../../kernels/workspace';
import type { Lines } from './inputs';
import type { Scale } from './scale';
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
}

/** Δf/Δu is used while its round-off is below about this fraction of the spread of the speeds. */
const CHORD_PRECISION = 1e-11;

function partsFor(weight: number, { base, splits }: Resolution): number {
  return splits * Math.max(1, Math.ceil(base * weight - 0.25));
}

export function buildLadder(
  scale: Scale,
  resolution: Resolution,
  workspace: Workspace,
): { ladder: Column; levels: number } {
  const { anchors, bends, flux, speeds } = scale;
  const states = [anchors[0]];
  const above: number[] = [];
  for (let k = 1; k < anchors.length; k++) {
    const [from, to] = [scale.coordinateOf(anchors[k - 1]), scale.coordinateOf(anchors[k])];
    const parts = bends[k - 1] === 0 ? 1 : partsFor(to - from, resolution);
    for (let part = 1; part <= parts; part++) {
      const u = part === parts ? anchors[k] : scale.stateAt(from + ((to - from) * part) / parts);
      if (u <= states[states.length - 1] || (part < parts && u >= anchors[k])) continue;
      states.push(u);
      above.push(bends[k - 1]);
    }
  }
  const levels = states.length;
  const ladder = workspace.allocate(LEVELS + (LEVEL_SIZE + RUN_SIZE) * levels);
  workspace.scoped(() => {
    const [slopes, values] = [workspace.copy(states), workspace.allocate(levels)];
    workspace.run(flux.buffer, levels, [workspace.copy(states)], [slopes, values]);
    const buffer = workspace.upload(flux.buffer);
    const view = ladder.view();
    view[LEVEL_COUNT] = levels;
    view[LEAST_GAP] = Number.EPSILON / (CHORD_PRECISION * (speeds[1] - speeds[0]));
    view[HAS_STRAIGHTS] = Number(bends.includes(0));
    view[STANDSTILL] = 16 * Number.EPSILON * Math.max(-speeds[0], speeds[1]) + flux.speedNoise;
    for (let k = 0; k < levels; k++) {
      view[LEVELS + LEVEL_SIZE * k] = states[k];
      view[LEVELS + LEVEL_SIZE * k + 2] = above[k] ?? 0;
    }
    workspace.kernels.finishLadder(ladder.handle, buffer.handle, values.handle);
  });
  return { ladder, levels };
}

/**
 * Cuts straight lines into steps that keep their mass. No step passes an anchor or is taller than a level, and
 * none misplaces much more than `mass` ÷ the levels². `start` is the state before the first place.
 */
export function buildStaircase(
  { x, left, right, measure, rate }: Lines,
  start: number,
  scale: Scale,
  resolution: Resolution,
  mass: number,
): Staircase {
  const { anchors, range } = scale;
  const negligible = 1e-14 * (range[1] - range[0]);
  let changes = new Float64Array(CHANGE_SIZE * (x.length + 64));
  let [end, state, largestStep] = [0, start, 0];
  const add = (place: number, u: number, halfWidth: number): void => {
    if (u === state) return;
    if (end + 2 * CHANGE_SIZE > changes.length) {
      if (end > CHANGE_SIZE * LIMITS.size) throw new TooMuchWork('steps', LIMITS.size);
      const larger = new Float64Array(2 * changes.length);
      larger.set(changes);
      changes = larger;
    }
    changes[end++] = place;
    changes[end++] = state = u;
    changes[end++] = halfWidth;
  };
  const addLine = (from: number, to: number, target: number): void => {
    const rises = target > state;
    const origin = measure(state);
    const slope = (to - from) / (measure(target) - origin);
    let place = from;
    for (let next = countUpTo(anchors, state) - Number(!rises); state !== target; next += rises ? 1 : -1) {
      const stop = rises ? Math.min(anchors[next], target) : Math.max(anchors[next], target);
      if (stop === state) continue;
      const [first, last] = [scale.coordinateOf(state), scale.coordinateOf(stop)];
      const change = measure(stop) - measure(state);
      const area = rate * Math.abs(change * change * slope) || 0;
      const parts = partsFor(Math.max(Math.abs(last - first), Math.sqrt(area / mass)), resolution);
      largestStep = Math.max(largestStep, area / parts ** 2);
      for (let part = 1; part <= parts; part++) {
        const u = part === parts ? stop : scale.stateAt(first + ((last - first) * part) / parts);
        if (part < parts && !((u - state) * (stop - u) > 0)) continue;
        const reached =
          u === target ? to : Math.min(Math.max(from + slope * (measure(u) - origin) || place, place), to);
        add((place + reached) / 2, u, (reached - place) / 2);
        place = reached;
      }
    }
  };
  for (let k = 0; k < x.length; k++) {
    if (k > 0 && left[k] !== right[k - 1] && left[k] !== state) addLine(x[k - 1], x[k], left[k]);
    // A jump of round-off, as at a kink, is left to the next line.
    const isLeftToLine =
      k > 0 && Math.abs(right[k] - state) <= negligible && k + 1 < x.length && left[k + 1] !== right[k];
    if (!isLeftToLine) add(x[k], right[k], JUMP);
  }
  changes[end] = Infinity;
  return { changes: changes.subarray(0, end + 1), largestStep };
}
