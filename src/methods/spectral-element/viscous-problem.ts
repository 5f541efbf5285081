// A problem as the elements take it: data and signals as polynomial pieces, and a flux that is defined beyond their range.
import { type ErrorSize, scaledError, sumOfErrors } from '../../approximation/error';
import { statesOfProfile } from '../../approximation/nodes';
import { type States, settleStates } from '../../approximation/states';
import { conformed } from '../../convex/polynomials/polynomial-data';
import { extent, joined } from '../../core/arrays';
import type { Interval } from '../../core/types';
import { Flux } from '../../flux/flux';
import { gridFluxOn } from '../../flux/grid-flux';
import { inflowBranch, stateOnBranch } from '../../flux/inflow';
import type { Job } from '../../kernels/job';
import { type Domain, endsOf, type Setup } from '../../problem/setup';
import type { Profile } from '../../solution/profile';
import { type Fitted, fitted } from './start';
import { type End, HELD } from './step';

export interface ViscousProblem {
  readonly domain: Domain;
  readonly viscosity: number;
  readonly initial: Profile;
  /** With those that the ends bring in. */
  readonly states: States;
  readonly error: ErrorSize;
  readonly flux: Flux;
  /** The speed of the frame in which it is solved, and of the fastest wave in that frame. */
  readonly drift: number;
  readonly fastest: number;
  /** In that frame. On the line it holds every wave. */
  readonly window: Interval;
  readonly ends?: readonly End[];
  /** The times at which a signal may not be smooth, in order. */
  readonly breaks: Float64Array;
}

/** The heat kernel is below round-off this many times √(νt) away. */
const REACH = 13;

/** Godunov's flux between the state outside and the one inside is the whole flux, diffusion included. */
function flowThrough(
  flux: Flux,
  turns: readonly number[],
  side: number,
  outside: number,
  u: number,
): ReturnType<End> {
  const sign = outside < u === (side === 0) ? 1 : -1;
  let trace = u;
  for (const state of [outside, ...turns])
    if ((state - outside) * (state - u) <= 0 && sign * flux.valueAt(state) < sign * flux.valueAt(trace))
      trace = state;
  const flow = flux.valueAt(trace);
  return [flow, trace === u ? flux.speedAt(u) : 0, Math.abs(flux.valueAt(outside) - flow)];
}

export function viscousProblem(
  { law, domain }: Setup,
  { profile: raw, error }: Fitted,
  horizon: number,
  job: Job,
): ViscousProblem {
  const { flux: model, viscosity } = law;
  const [a, b] = domain.interval;
  // Only the line has states beyond the domain's ends. In a period, the state left of the seam is that at its end.
  const [first, last] =
    domain.kind === 'line'
      ? raw.outerStates
      : [domain.kind === 'periodic' ? raw.leftLimit(b) : raw.rightLimit(a), raw.leftLimit(b)];
  const own = settleStates({ ...statesOfProfile(raw), first, last }, model);
  const initial = conformed(raw, own).profile;
  const near: Interval = [own.low, own.high];
  const signals = endsOf(domain).map((end, side) => {
    if (end === undefined || horizon === 0) return undefined;
    const { signal, flowSign } = end;
    const fit = fitted(signal.name, signal.upTo(horizon), job);
    const profile = fit.profile.map((value) => (flowSign ?? 1) * value);
    // Nothing before time 0, or from the horizon on, has any effect.
    const values = extent(profile.left.subarray(1), profile.right.subarray(0, -1));
    const branch = flowSign && inflowBranch(signal.name, model, 1 - 2 * side, values, near);
    const { low, high } = branch
      ? { low: stateOnBranch(model, branch, values[0]), high: stateOnBranch(model, branch, values[1]) }
      : settleStates({ ...own, low: values[0], high: values[1] }, model, signal.name);
    return { ...fit, profile, flowSign, states: [low, high] as const };
  });
  const given = signals.filter((signal) => signal !== undefined);
  const [low, high] = extent(joined(near, ...given.map(({ states }) => states)));
  const { flux, speeds, turns } =
    low < high ? gridFluxOn(model, [low, high], true) : { flux: Flux.ZERO, speeds: [0, 0], turns: [] };

  // A frame that moves with the waves takes far longer steps.
  const drift =
    domain.kind === 'line'
      ? flux.chord(own.first, own.last)
      : domain.kind === 'periodic'
        ? flux.speedAt(initial.integral(a, b) / (b - a))
        : 0;
  const fastest = Math.max(drift - speeds[0], speeds[1] - drift);
  const reach = fastest * horizon + REACH * Math.sqrt(viscosity * horizon);
  const [from, to] = initial.span;
  const ends = [own.first, own.last].map((outer, side): End => {
    const signal = signals[side];
    if (signal?.flowSign) {
      const { profile, states } = signal;
      const branch = { states, flows: [flux.valueAt(states[0]), flux.valueAt(states[1])] } as const;
      return (time, u) =>
        flowThrough(flux, turns, side, stateOnBranch(flux, branch, profile.leftLimit(time)), u);
    }
    if (!signal && domain.kind === 'bounded') return (_, u) => [flux.valueAt(u), flux.speedAt(u), 0];
    const slope = side ? HELD : -HELD;
    return (time, u) => [slope * (u - (signal?.profile.leftLimit(time) ?? outer)), slope, 0];
  });
  return {
    domain,
    viscosity,
    initial,
    states: { ...own, low, high },
    error: sumOfErrors(
      error,
      ...given.map((signal) => scaledError(signal.error, signal.flowSign ? 1 : fastest)),
    ),
    flux,
    drift,
    fastest,
    window: domain.kind === 'line' ? [from - reach, to + reach] : [a, b],
    ends: domain.kind === 'periodic' ? undefined : ends,
    breaks: joined(...given.map(({ profile }) => profile.x)).sort(),
  };
}
