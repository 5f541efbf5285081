// A problem as the elements take it: data and signals as polynomial pieces, and a flux that is defined beyond their range.

import { clamp } from '../../../assembly/scalar/numbers';
import { type ErrorSize, scaledError, sumOfErrors } from '../../approximation/error';
import { statesOfProfile } from '../../approximation/nodes';
import { type States, settleStates } from '../../approximation/states';
import { conformed } from '../../convex/polynomials/polynomial-data';
import { extent, joined } from '../../core/arrays';
import type { Interval } from '../../core/types';
import { inflowBranch, stateOnBranch } from '../../flux/inflow';
import type { Job } from '../../kernels/job';
import { type Domain, endsOf, type Law, type Setup } from '../../problem/setup';
import { checkLimits, NOT_NEGATIVE, readingSignal, type SignalData } from '../../problem/signal';
import { PLACE, TIME } from '../../problem/source';
import { reduce } from '../../solution/periodic';
import type { Profile } from '../../solution/profile';
import { type Cover, coverOf } from './cover';
import { flowThrough, inlet, outlet } from './ends';
import { knotsOf } from './source';
import { type Fitted, fitted } from './start';
import { type End, HELD } from './step';

export interface ViscousProblem {
  readonly domain: Domain;
  readonly law: Law;
  readonly rate?: Profile;
  readonly initial: Profile;
  /** With those that the ends bring in. */
  readonly states: States;
  readonly error: ErrorSize;
  /** Whether a source, a wall, an outlet or a queue may take u beyond those states. */
  readonly mayGrow: boolean;
  readonly cover: Cover;
  /** The speed of the frame in which it is solved, and of the fastest wave in that frame. */
  readonly drift: number;
  readonly fastest: number;
  /** In that frame. On the line it holds every wave. */
  readonly window: Interval;
  /** Undefined in a period. */
  endsOn(cover: Cover, isWaiting: (side: number) => boolean): readonly End[] | undefined;
  /** With a source: the places at which elements must meet, and those at which the potential is kept. */
  readonly pins: ReadonlySet<number>;
  readonly places: readonly number[];
  /** The times at which a signal or the source may not be smooth, in order. */
  readonly breaks: Float64Array;
}

/** The heat kernel is below round-off this many times √(νt) away. */
const REACH = 13;

/** `reached` holds the states that a first run has met. `places` are as in `MarchingPlan.follow`. */
export function viscousProblem(
  { law, domain }: Setup,
  { profile: raw, error }: Fitted,
  horizon: number,
  job: Job,
  reached: readonly number[],
  places: readonly number[],
): ViscousProblem {
  const { flux: model, viscosity, storage, source } = law;
  const [a, b] = domain.interval;
  // Only the line has states beyond the domain's ends. In a period, the state left of the seam is that at its end.
  const [first, last] =
    domain.kind === 'line'
      ? raw.outerStates
      : [domain.kind === 'periodic' ? raw.leftLimit(b) : raw.rightLimit(a), raw.leftLimit(b)];
  const own = settleStates({ ...statesOfProfile(raw), first, last }, model);
  const initial = conformed(raw, own).profile;
  const near: Interval = [own.low, own.high];
  const fitSignal = (signal: SignalData): Fitted => {
    const fit = readingSignal(signal, () => fitted(signal.name, signal.upTo(horizon), job));
    return { ...fit, profile: checkLimits(signal, fit.profile) };
  };
  const rate = law.rate && horizon > 0 ? fitSignal(law.rate) : undefined;
  const signals = endsOf(domain).map((end, side) => {
    if (end === undefined || horizon === 0) return undefined;
    const { signal, flowSign, kind } = end;
    const fit = fitSignal(
      kind === 'queue' ? { ...signal, limits: side ? [-Infinity, 0] : NOT_NEGATIVE } : signal,
    );
    if (kind && kind !== 'queue') return { ...fit, flowSign, kind, states: near, branch: undefined };
    const profile = fit.profile.map((value) => (flowSign ?? 1) * value);
    // Nothing before time 0, or from the horizon on, has any effect.
    const values = extent(profile.left.subarray(1), profile.right.subarray(0, -1));
    const branch = flowSign && inflowBranch(signal.name, model, 1 - 2 * side, values, near);
    const { low, high } = branch
      ? { low: stateOnBranch(model, branch, values[0]), high: stateOnBranch(model, branch, values[1]) }
      : settleStates({ ...own, low: values[0], high: values[1] }, model, signal.name);
    return { ...fit, profile, flowSign, kind, branch, states: kind ? near : ([low, high] as const) };
  });
  const given = signals.filter((signal) => signal !== undefined);
  const [low, high] = extent(joined(near, ...given.map(({ states }) => states)));
  const mayGrow = horizon > 0 && (source !== undefined || given.some(({ kind }) => kind));
  const cover = coverOf(law, extent(joined([low, high], reached)), mayGrow);
  const { flux, speeds, slope, steepest } = cover;
  const storedAt = (u: number): number => storage?.valueAt(clamp(u, low, high)) ?? u;

  // A frame that moves with the waves takes far longer steps. A source stays where it is.
  const rates = rate?.profile.range ?? [1];
  const drift =
    source || domain.kind === 'bounded'
      ? 0
      : (rate ? rate.profile.integral(0, horizon) / horizon : 1) *
        slope *
        (domain.kind === 'line'
          ? flux.chord(own.first, own.last)
          : flux.speedAt(initial.integral(a, b) / (b - a)));
  const fastest = Math.max(...rates.flatMap((r) => speeds.map((speed) => Math.abs(r * speed - drift))));
  const reach = fastest * horizon + REACH * Math.sqrt(viscosity * steepest * horizon);
  const kept = source
    ? places.map((x) => (domain.kind === 'periodic' ? reduce(x, domain.interval)[1] : x))
    : [];
  const [from, to] = extent(joined(initial.span, source ? [a, b, ...kept] : []));
  const window: Interval = domain.kind === 'line' ? [from - reach, to + reach] : [a, b];
  const [knots, switches] = [PLACE, TIME].map((variable) =>
    source
      ? knotsOf(
          source,
          variable,
          [
            [low, high],
            [a, b],
            [0, horizon],
          ],
          job,
        )
      : [],
  );
  // An element as narrow as round-off would spoil the solve.
  const pins = [...window];
  for (const x of [...knots, ...kept])
    if (pins.every((pin) => Math.abs(x - pin) > 1e-11 * (b - a))) pins.push(x);

  const endOn = (on: Cover, side: number, isWaiting: (side: number) => boolean): End => {
    const { flux, turns, inverse } = on;
    const signal = signals[side];
    let flowAt: End = (_, u) => [flux.valueAt(u), flux.speedAt(u), 0];
    if (signal?.kind && signal.branch) flowAt = inlet(flux, signal.branch, side, signal.profile, isWaiting);
    else if (signal?.kind)
      flowAt = signal.kind === 'wall' ? () => [0, 0, 0] : outlet(model, on, side, signal.profile);
    else if (signal?.flowSign) {
      const { profile, states } = signal;
      const branch = { states, flows: [flux.valueAt(states[0]), flux.valueAt(states[1])] } as const;
      flowAt = (time, u) =>
        flowThrough(flux, turns, side, stateOnBranch(flux, branch, profile.leftLimit(time)), u);
    } else if (signal || (domain.kind === 'line' && !source)) {
      const held = side ? HELD : -HELD;
      const outer = side ? own.last : own.first;
      return (time, w) => [held * (w - storedAt(signal?.profile.leftLimit(time) ?? outer)), held, 0];
    }
    if (!rate && !inverse) return flowAt;
    return (time, w) => {
      const r = rate?.profile.leftLimit(time) ?? 1;
      const [flow, speed, refused] = flowAt(time, inverse?.valueAt(w) ?? w);
      return [r * flow, r * speed * (inverse?.speedAt(w) ?? 1), signal?.kind ? r * refused : r && refused];
    };
  };
  return {
    domain,
    law,
    rate: rate?.profile,
    initial,
    states: { ...own, low, high },
    error: sumOfErrors(
      error,
      ...given.map((signal) =>
        scaledError(signal.error, signal.flowSign ? steepest * (rates[1] ?? 1) : fastest),
      ),
      ...(rate ? [scaledError(rate.error, Math.max(-speeds[0], speeds[1]) * (high - low))] : []),
    ),
    mayGrow,
    cover,
    drift,
    fastest,
    window,
    endsOn: (on, isWaiting) =>
      domain.kind === 'periodic' ? undefined : [0, 1].map((side) => endOn(on, side, isWaiting)),
    pins: new Set(joined(pins).sort()),
    places: kept,
    breaks: joined(...given.map(({ profile }) => profile.x), rate?.profile.x ?? [], switches).sort(),
  };
}
