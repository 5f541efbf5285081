// Whether a flux is smooth and convex or concave on a range, and if not, where it fails.
import { FLUX_ROUND_OFF } from '../../assembly/scalar/flux';
import { extent, uniformEdges } from '../core/arrays';
import { brief } from '../core/text';
import type { Interval } from '../core/types';
import type { Workspace } from '../kernels/workspace';
import { Flux, type Sign } from './flux';
import { fluxNotFinite } from './model';

/** `sign` is 1 for a convex or linear flux, and −1 for a concave one. */
export type Shape = { readonly flux: Flux; readonly sign: Sign } | { readonly obstacle: string };

const CELLS = 1024;
/** Extra samples that halve their way toward each end, to see a turn just inside it. */
const GRADED = 10;

/** The noise in f' is greater on a table's short pieces than on the whole. Tuned. */
export const PATIENCE = 40;

interface Samples {
  readonly states: Float64Array;
  readonly speeds: Float64Array;
  readonly values: Float64Array;
  /** The uncertainty in a speed. */
  readonly doubt: number;
}

function sample(flux: Flux, [low, high]: Interval, workspace: Workspace): Samples {
  const states = new Float64Array(CELLS + 1 + 2 * GRADED);
  const last = states.length - 1;
  states.set(uniformEdges(low, high, CELLS), GRADED);
  for (let k = 0; k <= GRADED; k++) {
    const inset = k === 0 ? 0 : ((high - low) / CELLS) * 2 ** (k - 1 - GRADED);
    states[k] = low + inset;
    states[last - k] = high - inset;
  }
  const [speeds, values] = workspace.scoped(() => {
    const outputs = [workspace.allocate(states.length), workspace.allocate(states.length)];
    workspace.run(flux.buffer, states.length, [workspace.upload(states)], outputs);
    return outputs.map((column) => column.view().slice());
  });
  const [slowest, fastest] = extent(speeds);
  return {
    states,
    speeds,
    values,
    doubt: 64 * Number.EPSILON * Math.max(-slowest, fastest) + PATIENCE * flux.speedNoise,
  };
}

function place(u: number, { states }: Samples): string {
  return `u = ${Math.abs(u) < 1e-7 * (states[states.length - 1] - states[0]) ? 0 : brief(u)}`;
}

/** Closes in on the steepest change of `g` in a cell, to a billionth of its width. Throws at a pole of f. */
function closeIn(
  flux: Flux,
  samples: Samples,
  cell: number,
  g: (u: number) => number,
): { at: number; change: number; persists: boolean } {
  let [low, high] = samples.states.subarray(cell, cell + 2);
  const change = (a: number, b: number): number => Math.abs(g(b) - g(a));
  let earlier = 0;
  for (let round = 0; round < 30; round++) {
    if (round === 10) earlier = change(low, high);
    const middle = (low + high) / 2;
    if (!Number.isFinite(flux.valueAt(middle))) throw fluxNotFinite(middle, flux.valueAt(middle));
    if (change(low, middle) > change(middle, high)) high = middle;
    else low = middle;
  }
  const [lowest, highest] = extent(samples.values);
  if (Math.abs(flux.valueAt(low)) > 1e4 * Math.max(-lowest, highest))
    throw fluxNotFinite(Number(brief(low)), 'unbounded');
  return { at: high, change: change(low, high), persists: change(low, high) > earlier / 2 };
}

function findRoughness(flux: Flux, samples: Samples): string | undefined {
  const { states, speeds, values, doubt } = samples;
  const [slowest, fastest] = extent(speeds);
  const last = states.length - 2;
  const bend = (cell: number): number =>
    cell < 0 || cell > last
      ? 0
      : Math.abs(speeds[cell + 1] - speeds[cell]) / (states[cell + 1] - states[cell]);
  const least = 1e-5 * (fastest - slowest) + doubt;
  for (let cell = 0; cell <= last; cell++) {
    const width = states[cell + 1] - states[cell];
    const change = Math.abs(speeds[cell + 1] - speeds[cell]);
    if (change > least && bend(cell) > 1.3 * Math.max(bend(cell - 2), bend(cell + 2))) {
      const kink = closeIn(flux, samples, cell, (u) => flux.speedAt(u));
      if (kink.persists && kink.change > least) return `its slope jumps at ${place(kink.at, samples)}`;
    }
    // The mean value theorem: where f' is monotone, the chord's slope lies between those at its ends.
    const stray = Math.abs(values[cell + 1] - values[cell] - (width * (speeds[cell] + speeds[cell + 1])) / 2);
    const roundOff =
      4 * FLUX_ROUND_OFF * (Math.abs(values[cell]) + Math.abs(values[cell + 1])) + 4 * flux.noise;
    if (stray > width * (change + least) + roundOff) {
      const { at, persists } = closeIn(flux, samples, cell, (u) => flux.valueAt(u));
      return `it ${persists ? 'jumps at' : 'wiggles near'} ${place(at, samples)}`;
    }
  }
  return undefined;
}

/** The state at which sign × f' peaks, by ternary search. */
function findPeak(flux: Flux, sign: number, from: number, to: number): number {
  let [low, high] = [from, to];
  for (let round = 0; round < 60; round++) {
    const third = (high - low) / 3;
    if (sign * flux.speedAt(low + third) < sign * flux.speedAt(high - third)) low += third;
    else high -= third;
  }
  return (low + high) / 2;
}

/** How f' moves from the left end, and where it first turns back. */
function followSpeed(flux: Flux, samples: Samples): { sign: number; turn?: number } {
  const { states, speeds, doubt } = samples;
  let sign = 0;
  let peak = 0;
  for (let i = 1; i < speeds.length; i++) {
    const change = speeds[i] - speeds[peak];
    if (sign === 0 && Math.abs(change) > doubt) sign = Math.sign(change);
    if (sign * change > 0) peak = i;
    else if (sign * change < -doubt)
      return { sign, turn: findPeak(flux, sign, states[peak - 1], states[peak + 1]) };
  }
  return { sign };
}

/** A stretch where f is exactly straight holds contacts, which arcs cannot represent. */
function findStraightStretch(flux: Flux, { states, speeds }: Samples): number | undefined {
  const range = states[states.length - 1] - states[0];
  let start = 0;
  for (let i = 1; i <= speeds.length; i++) {
    if (speeds[i] === speeds[start]) continue;
    // A high power flattens f' gently, over many cells. A straight stretch ends at once.
    const isSharp = (end: number, step: number): boolean =>
      Math.abs((speeds[end + 4 * step] ?? speeds[end]) - speeds[end]) >
      1e-11 * Math.abs(speeds[end]) + PATIENCE * flux.speedNoise + 1e-100;
    if (states[i - 1] - states[start] > (2 * range) / CELLS && (isSharp(start, -1) || isSharp(i - 1, 1))) {
      return (states[start] + states[i - 1]) / 2;
    }
    start = i;
  }
  return undefined;
}

export function shapeOn(flux: Flux, range: Interval, workspace: Workspace): Shape {
  for (const u of range) if (!Number.isFinite(flux.valueAt(u))) throw fluxNotFinite(u, flux.valueAt(u));
  if (flux.curvature !== undefined) return { flux, sign: flux.curvature < 0 ? -1 : 1 };

  const samples = sample(flux, range, workspace);
  const { states, speeds, values } = samples;
  const broken = values.findIndex((value) => !Number.isFinite(value));
  if (broken >= 0) throw fluxNotFinite(states[broken], values[broken]);
  const steep = speeds.findIndex((speed) => !Number.isFinite(speed));
  if (steep >= 0) return { obstacle: `its slope is not finite at ${place(states[steep], samples)}` };

  const roughness = findRoughness(flux, samples);
  if (roughness !== undefined) return { obstacle: roughness };
  const { sign, turn } = followSpeed(flux, samples);
  if (turn !== undefined) {
    return {
      obstacle: `it turns from ${sign > 0 ? 'convex to concave' : 'concave to convex'} at ${place(turn, samples)}`,
    };
  }
  if (sign === 0)
    return { flux: Flux.quadratic(range[0], values[0], speeds[speeds.length >> 1], 0), sign: 1 };
  const straight = findStraightStretch(flux, samples);
  if (straight !== undefined) return { obstacle: `it is straight around ${place(straight, samples)}` };
  return { flux, sign: sign as Sign };
}
