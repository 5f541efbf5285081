// Which state a given flow stands for. It lies where the waves point into the domain: where f rises for the
// left end, and where it falls for the right.
import { extent, uniformEdges } from '../core/arrays';
import { ShockfrontError } from '../core/errors';
import { findRoot } from '../core/roots';
import { brief } from '../core/text';
import type { Interval } from '../core/types';
import type { FluxModel } from './model';
import { stretchesOn } from './stretches';

/** States on which f is monotone, by increasing f. */
export interface Branch {
  readonly states: Interval;
  readonly flows: Interval;
}

const SAMPLES = 2048;
/** An unbounded model is searched this many octaves past the data, at 16 points each; further if no branch is found. */
const [OCTAVES, MOST_OCTAVES] = [8, 64];

/** A function may throw, or be NaN, outside the states that it was written for. */
function tolerant(model: FluxModel): (u: number) => number {
  return (u) => {
    try {
      return model.valueAt(u);
    } catch {
      return Number.NaN;
    }
  };
}

/** The place of the largest sign × f in a bracket. */
function climb(f: (u: number) => number, sign: number, from: number, to: number): number {
  let [low, high] = [from, to];
  for (let round = 0; round < 90; round++) {
    const third = (high - low) / 3;
    if (sign * f(low + third) < sign * f(high - third)) low += third;
    else high -= third;
  }
  return (low + high) / 2;
}

/** Points from `start` outward, up to where f stops being finite or has a pole. */
function outward(
  f: (u: number) => number,
  start: number,
  scale: number,
  octaves: number,
  bound: number,
): number[] {
  const places = [start];
  for (let k = 1; k <= 16 * octaves + 16 && places.at(-1) !== bound; k++) {
    const reach = start + scale * (2 ** (k / 16) - 1);
    const u = scale > 0 ? Math.min(reach, bound) : Math.max(reach, bound);
    const [before, last] = [places.at(-2) ?? start, places[places.length - 1]];
    if (!Number.isFinite(f(u))) return last * u < 0 && Number.isFinite(f(0)) ? [...places, 0] : places;
    const turn = (f(last) - f(before)) * (f(u) - f(last)) < 0 ? Math.sign(f(last) - f(before)) : 0;
    const size = Math.max(...[before, last, u].map((state) => Math.abs(f(state))));
    if (turn !== 0 && !(Math.abs(f(climb(f, turn, before, u))) <= 1e3 * size)) return places.slice(0, -1);
    places.push(u);
  }
  return places;
}

function searchPoints(model: FluxModel, [low, high]: Interval, octaves: number): number[] {
  const [least, most] = model.states;
  if (most - least < Infinity) return Array.from(uniformEdges(least, most, SAMPLES));
  const f = tolerant(model);
  const scale = Math.max(high - low, -low, high) || 1;
  const inner = low < high ? Array.from(uniformEdges(low, high, SAMPLES / 8)) : [low];
  return [
    ...outward(f, low, -scale, octaves, least).slice(1).reverse(),
    ...inner,
    ...outward(f, high, scale, octaves, most).slice(1),
  ];
}

/** The extremum of f in a bracket, exactly: at a kink, or where f' is 0. */
function extremum(model: FluxModel, sign: number, bracket: Interval): number {
  const flux = model.on(bracket);
  const candidates = stretchesOn(flux, bracket).flatMap(({ from, to, speeds: [a, b] }) => [
    ...(a * b < 0 ? [findRoot((u) => flux.speedAt(u), from, a, to, b, 0)] : []),
    from,
    to,
  ]);
  return candidates.reduce((best, u) => (sign * model.valueAt(u) > sign * model.valueAt(best) ? u : best));
}

/** The runs of samples on which inward × f rises, each with the brackets of its two ends. */
function risingRuns(
  points: readonly number[],
  values: readonly number[],
  inward: number,
): [number, number][] {
  const runs: [number, number][] = [];
  let isOpen = false;
  for (let k = 1; k < points.length; k++) {
    const rise = inward * (values[k] - values[k - 1]);
    if (Math.abs(rise) <= 8 * Number.EPSILON * Math.abs(values[k])) continue;
    if (rise > 0 && isOpen) runs[runs.length - 1][1] = k;
    else if (rise > 0) runs.push([k - 1, k]);
    isOpen = rise > 0;
  }
  return runs;
}

function branchesOf(model: FluxModel, points: readonly number[], inward: number, flows: Interval): Branch[] {
  const values = points.map(tolerant(model));
  const last = points.length - 1;
  const runs = risingRuns(points, values, inward);
  // Only the runs near the flows are worth placing exactly.
  const distanceOf = (run: readonly number[]): number => {
    const [low, high] = extent(Float64Array.from(run, (k) => values[k]));
    return Math.max(0, low - flows[1], flows[0] - high);
  };
  return runs
    .sort((p, q) => distanceOf(p) - distanceOf(q) || Math.abs(points[p[0]]) - Math.abs(points[q[0]]))
    .slice(0, 8)
    .map((run) => {
      const ends = run.map((k, end) =>
        k === 0 || k === last
          ? points[k]
          : extremum(model, end === 0 ? -inward : inward, [points[k - 1], points[k + 1]]),
      );
      const states: Interval = inward > 0 ? [ends[0], ends[1]] : [ends[1], ends[0]];
      return { states, flows: [model.valueAt(states[0]), model.valueAt(states[1])] };
    });
}

/**
 * The one branch that carries these flows, or as much of them as any can. `inward` is 1 at the left end and −1
 * at the right. `near` is the data's range. Throws if the flows do not determine a state.
 */
export function inflowBranch(
  name: string,
  model: FluxModel,
  inward: number,
  flows: Interval,
  near: Interval,
): Branch {
  const refuse = (code: 'invalid-input' | 'out-of-range', flow: number, reason: string): ShockfrontError =>
    new ShockfrontError(
      code,
      `${name} is ${brief(flow)}, which does not determine a state: ${reason}. Give the state just outside instead.`,
    );
  for (let octaves = OCTAVES; ; octaves *= 2) {
    const points = searchPoints(model, near, octaves);
    const branches = branchesOf(model, points, inward, flows);
    const slack = ({ flows: [least, most] }: Branch): number =>
      1e-12 * Math.min(most - least, Math.max(-flows[0], flows[1]) || Infinity);
    const meeting = branches.filter(
      (branch) => branch.flows[0] <= flows[1] + slack(branch) && branch.flows[1] >= flows[0] - slack(branch),
    );
    if (meeting.length > 1) {
      const shared = Math.min(Math.max(flows[0], meeting[0].flows[0], meeting[1].flows[0]), flows[1]);
      const [one, other] = meeting.map((branch) => brief(stateOnBranch(model, branch, shared)));
      throw refuse(
        'invalid-input',
        shared,
        `both u = ${one} and u = ${other} would send their waves into the domain`,
      );
    }
    const branch = meeting[0] ?? branches[0];
    const isCutShort = (end: number): boolean =>
      [points[0], points.at(-1)].includes(branch.states[end]) && !model.states.includes(branch.states[end]);
    const misses = branch
      ? [flows[0] < branch.flows[0] - slack(branch), flows[1] > branch.flows[1] + slack(branch)]
      : [];
    if (branch && misses.some((isMissed, end) => isMissed && isCutShort(end)) && octaves < MOST_OCTAVES)
      continue;
    if (!branch)
      throw refuse('invalid-input', flows[0], 'no state sends its waves into the domain at that end');
    // More than the branch can carry is turned away. A flow in the other direction has no such meaning.
    const wrong = misses.findIndex(
      (isMissed, end) => isMissed && (isCutShort(end) || (2 * end - 1) * branch.flows[end] <= 0),
    );
    if (wrong < 0) return branch;
    throw refuse(
      'out-of-range',
      flows[wrong],
      `where waves enter the domain, f(u) is ${wrong ? 'at most' : 'at least'} ${brief(branch.flows[wrong])}`,
    );
  }
}

/** The state with this flow, or the branch's nearer end. */
export function stateOnBranch(model: FluxModel, { states, flows }: Branch, flow: number): number {
  if (flow <= flows[0]) return states[0];
  if (flow >= flows[1]) return states[1];
  if (flow === 0 && states[0] * states[1] < 0 && model.valueAt(0) === 0) return 0;
  return findRoot((u) => model.valueAt(u) - flow, states[0], flows[0] - flow, states[1], flows[1] - flow, 0);
}
