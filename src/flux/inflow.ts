// Which state a given flow stands for. It lies where the waves point into the domain: where f rises for the
// left end, and where it falls for the right.

import { FLUX_OUTPUT } from '../../assembly/scalar/flux';
import { extent, joined, uniformEdges } from '../core/arrays';
import { ShockfrontError } from '../core/errors';
import { sampledMaximum } from '../core/maximum';
import { findRoot } from '../core/roots';
import { brief } from '../core/text';
import type { Interval } from '../core/types';
import type { Workspace } from '../kernels/workspace';
import { type FluxModel, shownState, tolerant } from './model';
import { MOST_OCTAVES, OCTAVES, risingRuns, searchPoints } from './monotone';

/** States on which f is monotone, by increasing f. */
export interface Branch {
  readonly states: Interval;
  readonly flows: Interval;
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
