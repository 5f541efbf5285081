// Which state a given flow stands for. It lies where the waves point into the domain: where f rises for the
// left end, and where it falls for the right.
import { FLUX_OUTPUT } from '../../assembly/scalar/flux';
import { extent, joined, uniformEdges } from '../core/arrays';
import { bracketJump } from '../core/brackets';
import { NotFinite, ShockfrontError } from '../core/errors';
import { sampledMaximum } from '../core/maximum';
import { findRoot } from '../core/roots';
import { brief } from '../core/text';
import type { Interval } from '../core/types';
import type { Workspace } from '../kernels/workspace';
import { type FluxModel, fluxNotFinite, lastDefined, shownState, tolerant } from './model';

/** States on which f is monotone, by increasing f. */
export interface Branch {
  readonly states: Interval;
  readonly flows: Interval;
}

/** The cells on which a flux is searched for turns, where they cannot be proved. */
const SAMPLES = 2048;
/** An unbounded model is searched this many octaves past the data, at 16 points each; further if no branch is found. */
const [OCTAVES, MOST_OCTAVES] = [8, 64];

/** The search starts this many octaves nearer than its first step, at 4 points each, since the data may lie far from 0. */
const FINE_OCTAVES = 18;

/** The halvings by which samples close in on a place that f cannot pass. */
const APPROACH = 30;
/** Larger values of f would overflow in the search. */
const HUGE = 1e150;

/** Samples from `inside` toward a pole or an overflow. */
function approach(model: FluxModel, inside: number, barrier: number): number[] {
  const places = Array.from({ length: APPROACH }, (_, k) => barrier + (inside - barrier) / 2 ** (k + 1));
  return places.filter((u) => Math.abs(tolerant(model)(u)) < HUGE);
}

/** The last samples, between a state where f is finite and one where it is not. */
function upToEdge(model: FluxModel, inside: number, outside: number): number[] {
  const f = tolerant(model);
  if (!Number.isNaN(f(outside))) {
    const cell = extent(Float64Array.of(inside, outside));
    const bracket = bracketJump((u) => Number(Math.abs(f(u)) < HUGE), cell, cell);
    return bracket ? approach(model, inside, bracket[0]) : [];
  }
  const edge = lastDefined(model, inside, outside) ?? inside;
  // Beside a pole, f is far larger than it is halfway there.
  const hasLimit = Math.abs(f(edge) - f(inside)) <= 10 * Math.abs(f((inside + edge) / 2) - f(inside));
  return hasLimit ? [edge] : approach(model, inside, edge);
}

/** Points from `start` outward, up to where f stops being finite or has a pole. */
function outward(model: FluxModel, start: number, scale: number, octaves: number, bound: number): number[] {
  const f = tolerant(model);
  const places = [start];
  for (let k = -4 * FINE_OCTAVES; k <= 16 * octaves + 16 && places.at(-1) !== bound; k++) {
    const reach = start + scale * (k > 0 ? 2 ** (k / 16) - 1 : 2 ** (k / 4 - 5));
    const u = scale > 0 ? Math.min(reach, bound) : Math.max(reach, bound);
    const [before, last] = [places.at(-2) ?? start, places[places.length - 1]];
    if (!(Math.abs(f(u)) < HUGE)) return [...new Set([...places, ...upToEdge(model, last, u)])];
    const turn = (f(last) - f(before)) * (f(u) - f(last)) < 0 ? Math.sign(f(last) - f(before)) : 0;
    const size = Math.max(...[before, last, u].map((state) => Math.abs(f(state))));
    const peak =
      turn === 0 ? undefined : sampledMaximum((state) => turn * f(state), extent(Float64Array.of(before, u)));
    // A peak a thousand times as high as the samples beside it is a pole.
    if (peak && !(Math.abs(peak.value) <= 1e3 * size)) {
      const kept = places.filter((state) => (peak.place - state) * scale > 0);
      return kept.length > 0 ? [...kept, ...approach(model, kept[kept.length - 1], peak.place)] : [start];
    }
    places.push(u);
  }
  return places;
}

/** A formula's turns and breaks are added to the samples, which end before any pole. */
function withProvedTurns(
  model: FluxModel,
  samples: number[],
  [low, high]: Interval,
  tries: number = 4,
): number[] | undefined {
  try {
    const proved = model.monotoneBetween?.([samples[0], samples[samples.length - 1]]);
    return proved && [...new Set(Float64Array.from([...samples, ...proved]).sort())];
  } catch (error) {
    if (!(error instanceof NotFinite)) throw error;
    const { place, value } = error;
    if (place >= low && place <= high) throw fluxNotFinite(place, value);
    const nearer = samples.filter((u) => (place < low ? u > place : u < place));
    if (nearer.length === 0 || nearer.length === samples.length) return undefined;
    // Half the halvings stay well clear of the place's own uncertainty.
    const closer = approach(model, place < low ? nearer[0] : nearer[nearer.length - 1], place).slice(
      0,
      APPROACH / 2,
    );
    return withProvedTurns(
      model,
      Array.from(joined(nearer, tries > 0 ? closer : []).sort()),
      [low, high],
      tries - 1,
    );
  }
}

/** States in order, and whether f is proved monotone between them. */
export function searchPoints(
  model: FluxModel,
  near: Interval,
  octaves: number = OCTAVES,
): [number[], boolean] {
  const [[least, most], [low, high]] = [model.states, near];
  const isBounded = most - least < Infinity;
  const scale = Math.max(high - low, -low, high) || 1;
  const [below, above] = isBounded
    ? [[], []]
    : [
        outward(model, low, -scale, octaves, least).slice(1).reverse(),
        outward(model, high, scale, octaves, most).slice(1),
      ];
  const [from, to] = isBounded ? model.states : near;
  const samples = (cells: number): number[] => [
    ...below,
    ...(from < to ? uniformEdges(from, to, cells) : [from]),
    ...above,
  ];
  const proved = withProvedTurns(model, samples(1), near);
  return proved ? [proved, true] : [samples(isBounded ? SAMPLES : SAMPLES / 8), false];
}

/** Whether f falls and then rises, among its states; or, if those have no lower end, from 0 or the data upward. */
export function hasLocalMinimum(model: FluxModel, [low, high]: Interval): boolean {
  const least = model.states[0] > -Infinity ? model.states[0] : Math.min(0, low);
  const [points] = searchPoints({ ...model, states: [least, model.states[1]] }, [low, high], OCTAVES);
  const values = points.map(tolerant(model));
  const [falls, rises] = [-1, 1].map((sign) => risingRuns(points, values, sign));
  return falls.length > 0 && rises.some(([start]) => start > falls[0][0]);
}

/** Whether f nowhere moves against this sign, however far from the data. */
export function isMonotone(model: FluxModel, sign: number, near: Interval): boolean {
  const [points] = searchPoints(model, near, MOST_OCTAVES);
  return risingRuns(points, points.map(tolerant(model)), -sign).length === 0;
}

/** The state in a bracket at which sign × f is greatest. */
function extremum(model: FluxModel, sign: number, bracket: Interval): number {
  const height = (u: number): number => sign * tolerant(model)(u);
  try {
    const { extrema, intervals } = model.on(bracket);
    return [...extrema.states, ...intervals.map(({ to }) => to)].reduce(
      (best, u) => (height(u) > height(best) ? u : best),
      bracket[0],
    );
  } catch (error) {
    // Far from the data a function may underflow or jump, and cannot be tabulated.
    if (!(error instanceof ShockfrontError)) throw error;
    return sampledMaximum(height, bracket).place;
  }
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

function branchesOf(
  model: FluxModel,
  [points, areProved]: [number[], boolean],
  inward: number,
  flows: Interval,
): Branch[] {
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
        areProved || k === 0 || k === last
          ? points[k]
          : extremum(model, end === 0 ? -inward : inward, [points[k - 1], points[k + 1]]),
      );
      const states: Interval = inward > 0 ? [ends[0], ends[1]] : [ends[1], ends[0]];
      return { states, flows: [model.valueAt(states[0]), model.valueAt(states[1])] };
    });
}

/**
 * Whether f nears its capacity so slowly, as u/(1 + u) does, that it has all but reached it a thousandth of the way to the
 * branch's end. The levels would then be spent on states that never occur. That of tanh ends within twenty of its own scales.
 */
function isAsymptote(
  model: FluxModel,
  { states, flows }: Branch,
  end: number,
  [low, high]: Interval,
): boolean {
  const start = states[end] > high ? high : low;
  const early = tolerant(model)(start + 1e-3 * (states[end] - start));
  return (
    Math.abs(states[end]) > 1e3 * Math.max(-low, high) &&
    Math.abs(early - flows[end]) <= 1e-6 * Math.abs(flows[end] - model.valueAt(start))
  );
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
    const search = searchPoints(model, near, octaves);
    const [points] = search;
    const branches = branchesOf(model, search, inward, flows);
    const slack = ({ flows: [least, most] }: Branch): number =>
      1e-12 * Math.min(most - least, Math.max(-flows[0], flows[1]) || Infinity);
    const meeting = branches.filter(
      (branch) => branch.flows[0] <= flows[1] + slack(branch) && branch.flows[1] >= flows[0] - slack(branch),
    );
    if (meeting.length > 1) {
      const shared = Math.min(Math.max(flows[0], meeting[0].flows[0], meeting[1].flows[0]), flows[1]);
      const [one, other] = meeting.map((branch) => shownState(model, stateOnBranch(model, branch, shared)));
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
    if ((!branch || misses.some((isMissed, end) => isMissed && isCutShort(end))) && octaves < MOST_OCTAVES)
      continue;
    if (!branch)
      throw refuse('invalid-input', flows[0], 'no state sends its waves into the domain at that end');
    // More than the branch can carry is turned away. A flow in the other direction has no such meaning.
    const wrong = misses.findIndex(
      (isMissed, end) => isMissed && (isCutShort(end) || (2 * end - 1) * branch.flows[end] <= 0),
    );
    // A capacity that f only approaches would stand for a state as good as infinite.
    const endless = misses.findIndex((isMissed, end) => isMissed && isAsymptote(model, branch, end, near));
    if (wrong < 0 && endless >= 0)
      throw refuse(
        'out-of-range',
        flows[endless],
        `f(u) only approaches ${brief(branch.flows[endless])}, as u grows without bound`,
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
export function stateOnBranch(
  model: Pick<FluxModel, 'valueAt'>,
  { states, flows }: Branch,
  flow: number,
): number {
  if (flow <= flows[0]) return states[0];
  if (flow >= flows[1]) return states[1];
  if (flow === 0 && states[0] * states[1] < 0 && model.valueAt(0) === 0) return 0;
  return findRoot((u) => model.valueAt(u) - flow, states[0], flows[0] - flow, states[1], flows[1] - flow);
}

/** The brackets from which the kernel starts. With this many, a search takes about five evaluations. */
const BRACKETS = 32;

/** `stateOnBranch` for a whole record of flows. */
export function statesOnBranch(
  model: FluxModel,
  branch: Branch,
  flows: Float64Array,
  workspace: Workspace,
): Float64Array {
  const [least, most] = extent(flows);
  const ends = [least, most].map((flow) => stateOnBranch(model, branch, flow));
  if (ends[0] === ends[1] || flows.every((flow) => flow === least || flow === most))
    return flows.map((flow) => ends[Number(flow === most)]);
  const range = extent(Float64Array.from(ends));
  const { flux } = model.on(range);
  // A flow of f(0) must give exactly 0.
  const knots = joined(uniformEdges(...range, BRACKETS), range[0] * range[1] < 0 ? [0] : []).sort();
  if (ends[0] > ends[1]) knots.reverse();
  const values = knots.map((u) => flux.valueAt(u));
  [values[0], values[knots.length - 1]] = [Math.max(least, branch.flows[0]), Math.min(most, branch.flows[1])];
  return workspace.scoped(() => {
    const states = workspace.copy(flows);
    workspace.invert(flux.buffer, FLUX_OUTPUT, knots, values, states, flows.length);
    return states.view().slice();
  });
}
