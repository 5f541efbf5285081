// The initial data and the boundary signals as straight lines of states, with the error of that fit.
import { countUpTo, extent } from '../../core/arrays';
import { ShockfrontError } from '../../core/errors';
import { findRoot } from '../../core/roots';
import { brief } from '../../core/text';
import type { Interval, Warning } from '../../core/types';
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

/** How closely to fit. A signal's error counts `speed` times, and may cause an error of `mass` × `precision`. A mass of 0 stands for the fit's own length × range. */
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
    fitted = linesOf(
      signal.upTo(horizon),
      (range) => aim.precision * (aim.mass / rate || horizon * range),
      job,
    );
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

/** `near` is the range of the initial data. An open end has no lines. */
export function fitSignals(
  { model, sides = [] }: Setup,
  near: Interval,
  horizon: number,
  aim: Aim,
  job: Job,
): (Lines | undefined)[] {
  return sides.map((drive, side) =>
    drive && horizon > 0 ? fitSignal(drive, side, model, near, horizon, aim, job) : undefined,
  );
}

export function fitInputs(setup: Setup<ProfileData>, horizon: number, aim: Aim, job: Job): Inputs {
  const { model, data, periodic, sides = [] } = setup;
  const length = data.domain[1] - data.domain[0];
  const { pieces, error } = linesOf(data, (range) => aim.precision * (aim.mass || length * range), job);
  const { x, left, right } = settled('initial', pieces, model);
  const last = x.length - 1;
  // Only the line has states beyond the domain's ends. A period's seam is one jump, at its start.
  if (periodic || sides.length > 0) [left[0], right[last]] = [periodic ? left[last] : right[0], left[last]];
  const near = extent(left, right);
  const signals = fitSignals(setup, near, horizon, aim, job);
  return {
    initial: { x, left, right, measure: (u) => u, rate: 1, error },
    signals,
    range: extent(left, right, ...signals.flatMap((lines) => (lines ? [lines.left, lines.right] : []))),
  };
}

/** The state at a place within the lines. */
export function stateOfLines({ x, left, right, measure }: Lines, place: number): number {
  const k = Math.min(Math.max(countUpTo(x, place), 1), x.length - 1);
  const [from, to] = [right[k - 1], left[k]];
  if (from === to) return from;
  const [start, end] = [measure(from), measure(to)];
  const wanted = start + ((place - x[k - 1]) / (x[k] - x[k - 1])) * (end - start);
  return findRoot(
    (u) => measure(u) - wanted,
    from,
    start - wanted,
    to,
    end - wanted,
    1e-13 * Math.abs(to - from),
  );
}

/** `refused` is the part of a flow, within the flux's capacity, that the interior has not taken by `time`. */
export function blockedWarning(
  { data, sides }: Setup,
  side: number,
  lines: Lines | undefined,
  refused: number,
  time: number,
  [low, high]: Interval,
): Warning[] {
  if (lines?.offered === undefined) return [];
  const { total, excess } = lines.offered;
  if (excess + refused <= 1e-9 * total + 1e-12 * (data.domain[1] - data.domain[0]) * (high - low)) return [];
  const cause = excess > refused ? "is above the flux's capacity" : 'is not what the interior can take';
  const outcome =
    excess + refused > (1 + 1e-9) * total
      ? `the mass that has passed differs from its total of ${brief(total)} by ${brief(excess + refused)}`
      : `${brief(excess + refused)} of its total of ${brief(total)} has been turned away`;
  const message = `${sides?.[side]?.signal.name} ${cause}: by t = ${brief(time)}, ${outcome}.`;
  return [{ code: 'boundary-blocked', message }];
}
