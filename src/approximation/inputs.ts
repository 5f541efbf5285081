// The initial data and the boundary signals as straight lines of states, with the error of that fit.

import { countUpTo, extent, joined } from '../core/arrays';
import { findRoot } from '../core/roots';
import { brief } from '../core/text';
import type { Interval, Warning } from '../core/types';
import { type Branch, inflowBranch, statesOnBranch } from '../flux/inflow';
import type { FluxModel } from '../flux/model';
import { type Job, recalled } from '../kernels/job';
import type { Workspace } from '../kernels/workspace';
import type { DensityData } from '../problem/data';
import { type BoundaryCondition, type Domain, endsOf, lengthOf, type Setup } from '../problem/setup';
import { checkLimits, readingSignal, type SignalData } from '../problem/signal';
import { Profile } from '../solution/profile';
import { Budget } from './budget';
import { type ErrorSize, scaledError } from './error';
import { fewestLines, type LinesFit } from './lines';
import { statesOfProfile } from './nodes';
import { settleStates } from './states';

export interface Lines extends Pick<Profile, 'x' | 'left' | 'right'> {
  /** What is linear between breakpoints: the state, or its flow. */
  measure(u: number): number;
  /** The mass for each unit of that, and of place or time. */
  readonly rate: number;
  /** The L1 error that the fit causes. */
  readonly error: ErrorSize;
  /** For a flow: its integral, that of its size, and the part of that beyond the flux's capacity. */
  readonly offered?: { readonly net: number; readonly total: number; readonly excess: number };
}

export interface Inputs {
  readonly initial: Lines;
  readonly signals: readonly (Lines | undefined)[];
  readonly range: Interval;
  /** That of the true initial data. */
  readonly mean: number;
}

/** How closely to fit. A signal's error counts `speed` times, and may cause an error of `mass` × `precision`. A mass of 0 stands for the fit's own length × range. */
export interface Aim {
  readonly precision: number;
  readonly speed: number;
  readonly mass: number;
}

/** Clears the states of round-off, and checks them against the flux's range. */
export function settled(name: string, profile: Profile, model: FluxModel): Profile {
  const raw = statesOfProfile(profile);
  const { low, high } = settleStates(raw, model, name);
  const zero = low <= 0 && high >= 0 ? 1e-14 * (high - low) : -1;
  return profile.map((u) =>
    Math.abs(u) <= zero ? 0 : u <= raw.low ? low : u >= raw.high ? high : Math.min(Math.max(u, low), high),
  );
}

/** The flows as states. A line is broken where it passes the branch's capacity. */
function statesOfFlows(
  { x, left, right }: Profile,
  model: FluxModel,
  branch: Branch,
  workspace: Workspace,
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
  const states = statesOnBranch(model, branch, Float64Array.from(flows), workspace);
  return {
    ...Profile.samples(Float64Array.from(times), states),
    offered: {
      net: integral((flow) => flow),
      total: integral(Math.abs),
      excess: integral((flow) => Math.max(0, flow - most, least - flow)),
    },
  };
}

/** A signal as straight lines up to the horizon, which is above 0, within its limits. */
export function signalLines(signal: SignalData, horizon: number, budget: Budget, job: Job): LinesFit {
  const fitted = readingSignal(signal, () => fewestLines(signal.upTo(horizon), budget, job));
  // Nothing before time 0, or from the horizon on, has any effect.
  const profile = fitted.profile.map((value) => value);
  const { left, right } = profile;
  left[0] = right[0];
  right[right.length - 1] = left[left.length - 1];
  return { ...fitted, profile: checkLimits(signal, profile) };
}

function fitSignal(
  { signal, flowSign }: BoundaryCondition,
  side: number,
  model: FluxModel,
  near: Interval,
  horizon: number,
  aim: Aim,
  job: Job,
): Lines {
  const rate = flowSign ? 1 : aim.speed;
  const fitted = signalLines(
    signal,
    horizon,
    new Budget((size) => aim.precision * (aim.mass / rate || size)),
    job,
  );
  const profile = fitted.profile.map((value) => (flowSign ?? 1) * value + 0);
  const { left, right } = profile;
  const error = scaledError(fitted.error, rate);
  if (!flowSign) return { ...settled(signal.name, profile, model), measure: (u) => u, rate, error };
  const branch = inflowBranch(signal.name, model, side === 0 ? 1 : -1, extent(left, right), near);
  return { ...statesOfFlows(profile, model, branch, job.workspace), measure: model.valueAt, rate, error };
}

/** `near` is the range of the initial data. An open end has no lines, and nor has one that is a junction. */
export function fitSignals(
  { law, domain }: Setup,
  near: Interval,
  horizon: number,
  aim: Aim,
  job: Job,
): (Lines | undefined)[] {
  return endsOf(domain).map((condition, side) =>
    condition && !condition.kind && horizon > 0
      ? fitSignal(condition, side, ((side && law.interfaces?.at(-1)) || law).flux, near, horizon, aim, job)
      : undefined,
  );
}

export function fitInitial({ data }: Setup<DensityData>, aim: Aim, job: Job): LinesFit {
  return recalled(
    job,
    ['fit', aim.precision, aim.mass],
    () => fewestLines(data, new Budget((size) => aim.precision * (aim.mass || size)), job),
    ({ profile }) => 3 * profile.x.length,
  );
}

/** Only the line has states beyond the domain's ends. A period's seam is one jump, at its start, unless these are the ends of a `link`. */
export function closeEnds(
  { left, right }: Pick<Profile, 'left' | 'right'>,
  { kind, interval }: Domain,
  link?: Interval,
): void {
  const last = left.length - 1;
  const isOuter = (side: number): boolean => kind === 'line' && (link ?? interval)[side] === interval[side];
  if (!isOuter(0)) left[0] = kind === 'periodic' && !link ? left[last] : right[0];
  if (!isOuter(1)) right[last] = left[last];
}

export function fitInputs(setup: Setup<DensityData>, horizon: number, aim: Aim, job: Job): Inputs {
  const { x, left, right, error, mean, near } = recalled(
    job,
    ['lines', aim.precision, aim.mass],
    () => {
      const { profile, error, mean } = fitInitial(setup, aim, { ...job, memo: undefined });
      const { x, left, right } = settled('initial', profile, setup.law.flux);
      closeEnds({ left, right }, setup.domain);
      return { x, left, right, error, mean, near: extent(left, right) };
    },
    (lines) => 3 * lines.x.length,
  );
  const signals = fitSignals(setup, near, horizon, aim, job);
  return {
    initial: { x, left, right, measure: (u) => u, rate: 1, error },
    signals,
    mean,
    range: extent(joined(near), ...signals.flatMap((lines) => (lines ? [lines.left, lines.right] : []))),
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
  { domain }: Setup,
  side: number,
  lines: { readonly offered?: { readonly total: number; readonly excess: number } } | undefined,
  refused: number,
  time: number,
  [low, high]: Interval,
): Warning[] {
  if (lines?.offered === undefined) return [];
  const { total, excess } = lines.offered;
  if (excess + refused <= 1e-9 * total + 1e-12 * lengthOf(domain) * (high - low)) return [];
  const cause = excess > refused ? "is above the flux's capacity" : 'is not what the interior can take';
  const outcome =
    excess + refused > (1 + 1e-9) * total
      ? `the mass that has passed differs from its total of ${brief(total)} by ${brief(excess + refused)}`
      : `${brief(excess + refused)} of its total of ${brief(total)} has been turned away`;
  const signal = endsOf(domain)[side]?.signal;
  const message = `${signal?.name} ${cause}: by t = ${brief(signal?.userTime?.(time) ?? time)}, ${outcome}.`;
  return [{ code: 'boundary-blocked', message }];
}
