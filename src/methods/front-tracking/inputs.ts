// The initial data and the boundary signals as straight lines of states, with the error of that fit.
import { extent } from '../../core/arrays';
import { ShockfrontError } from '../../core/errors';
import type { Interval } from '../../core/types';
import { type Branch, inflowBranch, stateOnBranch } from '../../flux/inflow';
import type { FluxModel } from '../../flux/model';
import type { Drive } from '../../problem/boundary';
import { DataNotFinite, type ProfileData } from '../../problem/data';
import type { Setup } from '../../problem/read-problem';
import { type Pieces, sampledPieces } from '../../solution/pieces';
import { statesOfPieces } from '../convex/nodes';
import { settleStates } from '../convex/states';
import type { Job } from '../method';
import { type Fit, linesOf } from './fit';

export interface Lines extends Omit<Pieces, 'flux'> {
  /** What is linear between breakpoints: the state, or its flow. */
  measure(u: number): number;
  /** The mass for each unit of that, and of place or time. */
  readonly rate: number;
  /** A bound on the L1 error that the fit causes. */
  readonly error: number;
  /** For a flow: its integral, and the part of that beyond the flux's capacity. */
  readonly offered?: { readonly total: number; readonly excess: number };
}

export interface Inputs {
  readonly initial: Lines;
  readonly signals: readonly (Lines | undefined)[];
  readonly range: Interval;
}

/** How closely to fit. A signal's error counts `speed` times, and may cause an error of `mass` × `precision`. */
export interface Aim {
  readonly precision: number;
  readonly speed: number;
  readonly mass: number;
}

/** Clears the states of round-off, and checks them against the flux's range. */
function settled(name: string, pieces: Pieces, model: FluxModel): Omit<Pieces, 'flux'> {
  const raw = statesOfPieces(pieces);
  const { low, high } = settleStates(raw, model, name);
  const zero = low <= 0 && high >= 0 ? 1e-14 * (high - low) : -1;
  const settle = (u: number): number =>
    Math.abs(u) <= zero ? 0 : u <= raw.low ? low : u >= raw.high ? high : Math.min(Math.max(u, low), high);
  const [left, right] = [pieces.left.slice(), pieces.right.slice()];
  for (let k = 0; k < left.length; k++) {
    left[k] = settle(left[k]);
    right[k] = settle(right[k]);
  }
  return { x: pieces.x, left, right };
}

/** The flows as states. A line is broken where it passes the branch's capacity. */
function statesOfFlows(
  { x, left, right }: Pieces,
  model: FluxModel,
  branch: Branch,
): Pick<Lines, 'x' | 'left' | 'right' | 'offered'> {
  const [least, most] = branch.flows;
  const [times, flows]: number[][] = [[], []];
  const add = (time: number, flow: number): void => {
    times.push(time);
    flows.push(flow);
  };
  for (let k = 0; k < x.length; k++) {
    const [from, to] = [right[k - 1], left[k]];
    for (const bound of from < to ? [least, most] : [most, least])
      if ((bound - from) * (to - bound) > 0)
        add(x[k - 1] + ((bound - from) / (to - from)) * (x[k] - x[k - 1]), bound);
    add(x[k], left[k]);
    if (right[k] !== left[k]) add(x[k], right[k]);
  }
  const integral = (of: (flow: number) => number): number =>
    times.reduce(
      (sum, time, k) => (k === 0 ? 0 : sum + ((time - times[k - 1]) * (of(flows[k]) + of(flows[k - 1]))) / 2),
      0,
    );
  const known = new Map<number, number>();
  const states = Float64Array.from(flows, (flow) => {
    if (!known.has(flow)) known.set(flow, stateOnBranch(model, branch, flow));
    return known.get(flow) as number;
  });
  return {
    ...sampledPieces(Float64Array.from(times), states),
    offered: {
      total: integral(Math.abs),
      excess: integral((flow) => Math.max(0, flow - most, least - flow)),
    },
  };
}

function fitSignal(
  { signal, flowSign }: Drive,
  side: number,
  model: FluxModel,
  near: Interval,
  horizon: number,
  aim: Aim,
  job: Job,
): Lines {
  const rate = flowSign ? 1 : aim.speed;
  let fitted: Fit;
  try {
    fitted = linesOf(signal.upTo(horizon), () => (aim.precision * aim.mass) / rate, job);
  } catch (error) {
    if (!(error instanceof DataNotFinite)) throw error;
    throw new ShockfrontError(
      'not-finite',
      `${signal.name} is ${error.value} at t = ${error.place}. Give it a finite value there.`,
    );
  }
  // Nothing before time 0, or from the horizon on, has any effect.
  const [left, right] = [fitted.pieces.left, fitted.pieces.right].map((values) =>
    values.map((value) => (flowSign ?? 1) * value + 0),
  );
  left[0] = right[0];
  right[right.length - 1] = left[left.length - 1];
  const pieces = { ...fitted.pieces, left, right };
  const error = rate * fitted.error;
  if (!flowSign) return { ...settled(signal.name, pieces, model), measure: (u) => u, rate, error };
  const branch = inflowBranch(signal.name, model, side === 0 ? 1 : -1, extent(left, right), near);
  return { ...statesOfFlows(pieces, model, branch), measure: model.valueAt, rate, error };
}

export function fitInputs(
  { model, data, periodic, sides = [] }: Setup<ProfileData>,
  horizon: number,
  aim: Aim,
  job: Job,
): Inputs {
  const length = data.domain[1] - data.domain[0];
  const { pieces, error } = linesOf(data, (range) => aim.precision * (aim.mass || length * range), job);
  const { x, left, right } = settled('initial', pieces, model);
  const last = x.length - 1;
  // Only the line has states beyond the domain's ends. A period's seam is one jump, at its start.
  if (periodic || sides.length > 0) [left[0], right[last]] = [periodic ? left[last] : right[0], left[last]];
  const near = extent(left, right);
  const signals = sides.map((drive, side) =>
    drive && horizon > 0 ? fitSignal(drive, side, model, near, horizon, aim, job) : undefined,
  );
  return {
    initial: { x, left, right, measure: (u) => u, rate: 1, error },
    signals,
    range: extent(left, right, ...signals.flatMap((lines) => (lines ? [lines.left, lines.right] : []))),
  };
}

/** The pairs of states whose fans are most likely to matter: the first jumps, and those between constant states. */
export function mainJumps({ initial, signals, range }: Inputs): Interval[] {
  const jumps = new Map<string, Interval>();
  const constants = new Set<number>(range);
  for (const { left, right } of [initial, ...signals.filter((lines) => lines !== undefined)]) {
    for (let k = 0; k < left.length && jumps.size < 16; k++) {
      if (left[k] !== right[k]) jumps.set(`${left[k]} ${right[k]}`, [left[k], right[k]]);
      if (constants.size < 5 && (k === 0 || right[k - 1] === left[k])) constants.add(left[k]);
    }
  }
  for (const a of constants) for (const b of constants) if (a !== b) jumps.set(`${a} ${b}`, [a, b]);
  return [...jumps.values()];
}
