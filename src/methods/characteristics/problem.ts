// A problem as the characteristics take it: data and signals as polynomial pieces, and a flux whose range grows with the states.
import { clamp } from '../../../assembly/scalar/numbers';
import { type ErrorSize, proved, scaledError, sumOfErrors } from '../../approximation/error';
import { fitPolynomials, piecesOf } from '../../approximation/fit-polynomials';
import { statesOfProfile } from '../../approximation/nodes';
import { settleStates } from '../../approximation/states';
import { extent, joined } from '../../core/arrays';
import { ShockfrontError } from '../../core/errors';
import type { Interval } from '../../core/types';
import type { Oriented } from '../../flux/analysis';
import { inflowBranch, stateOnBranch } from '../../flux/inflow';
import { definedAround, type FluxModel } from '../../flux/model';
import type { Job } from '../../kernels/job';
import { TooMuchWork } from '../../plan/plan';
import type { DensityData } from '../../problem/data';
import { asFunction } from '../../problem/samplers';
import { type Domain, endsOf, type Setup } from '../../problem/setup';
import { checkLimits, readingSignal, type SignalData } from '../../problem/signal';
import { type Source, TIME } from '../../problem/source';
import type { Profile } from '../../solution/profile';

export function givesUp(reason: string): TooMuchWork {
  return new TooMuchWork(
    `"characteristics" cannot follow this problem: ${reason}. Use "auto" or "front-tracking".`,
  );
}

export interface Fitted {
  readonly profile: Profile;
  readonly error: ErrorSize;
}

export function fitted(name: string, data: DensityData, job: Job): Fitted {
  if (data.profile) return { profile: data.profile, error: proved(0) };
  const fit = fitPolynomials(asFunction(data), job.workspace);
  if (fit === undefined) throw givesUp(`${name} is too rough`);
  return { profile: piecesOf(fit, job.workspace), error: fit.error };
}

/** The flux on a range that holds every state so far. */
export interface Motion extends Oriented {
  readonly range: Interval;
  /** The state at which f' = 0, if the range holds one. */
  readonly sonic?: number;
}

/** An end that is not open. */
export interface End {
  stateAt(time: number): number;
  /** f(u), if a flow is given. */
  readonly flowAt?: (time: number) => number;
}

export interface CarriedProblem {
  readonly domain: Domain;
  readonly source: Source;
  readonly horizon: number;
  readonly initial: Profile;
  readonly error: ErrorSize;
  /** Of the data and the ends. */
  readonly range: Interval;
  /** The states that u must keep. */
  readonly bounds: Interval;
  readonly ends: readonly (End | undefined)[];
  /** The times that a step must not pass, in order. */
  readonly stops: Float64Array;
  motion: Motion;
  rateAt(time: number): number;
  /** Renews `motion`, for states that have left its range. */
  widen(range: Interval): void;
}

/** How far a flux is analysed past the states that occur, relative to their range. The first margin that has no kink or inflection is taken. */
const MARGINS = [1, 1 / 32, 0];

function analysed(model: FluxModel, [least, most]: Interval, [low, high]: Interval, known: Interval): Motion {
  const width = high - low || 1e-3 * (Math.abs(low) || 1);
  let reason = '';
  for (const margin of MARGINS) {
    // A single state needs some room, on either side.
    const [below, above] = low < high ? [low < known[0], high > known[1]] : [margin < 1, margin === 1];
    const range: Interval = [
      below ? Math.max(least, low - margin * width) : low,
      above ? Math.min(most, high + margin * width) : high,
    ];
    try {
      const analysis = range[0] < range[1] && model.on(range);
      if (!analysis) continue;
      const { orientation } = analysis;
      if (typeof orientation !== 'string')
        return { ...orientation, range, sonic: analysis.extrema.states[0] };
      reason = orientation;
    } catch (error) {
      if (!(error instanceof ShockfrontError)) throw error;
      reason = 'it is not continuous';
    }
  }
  throw givesUp(`the flux must be smooth, and convex or concave, but ${reason}`);
}

export function carriedProblem(setup: Setup, start: Fitted, horizon: number, job: Job): CarriedProblem {
  const { law, domain } = setup;
  const [model, source] = [law.flux, law.source as Source];
  const settled = (profile: Profile, name?: string): Profile => {
    const { low, high } = settleStates(statesOfProfile(profile), model, name);
    return profile.map((u) => clamp(u, low, high));
  };
  const initial = settled(start.profile);
  const [stops, states]: ArrayLike<number>[][] = [
    [source.knotsIn(TIME, [0, horizon]).edges],
    [initial.range],
  ];
  const errors: ErrorSize[] = [];
  const read = (signal: SignalData): Profile => {
    const fit = readingSignal(signal, () => fitted(signal.name, signal.upTo(horizon), job));
    // Nothing before time 0, or from the horizon on, has any effect.
    const profile = fit.profile.map((value) => value);
    const { x, left, right } = profile;
    [left[0], right[x.length - 1]] = [right[0], left[x.length - 1]];
    stops.push(x);
    errors.push(fit.error);
    return checkLimits(signal, profile);
  };
  const rate = law.rate && horizon ? read(law.rate) : undefined;
  const ends = endsOf(domain).map((end, side): End | undefined => {
    if (!(end && horizon)) return undefined;
    const { signal, flowSign } = end;
    const values = flowSign
      ? read(signal).map((flow) => flowSign * flow)
      : settled(read(signal), signal.name);
    const branch = flowSign && inflowBranch(signal.name, model, 1 - 2 * side, values.range, initial.range);
    let [flow, state] = [Number.NaN, 0];
    const stateOf = (value: number): number => {
      if (value !== flow) [flow, state] = [value, branch ? stateOnBranch(model, branch, value) : value];
      return state;
    };
    const valueAt = (time: number): number => values.leftLimit(time);
    states.push(values.range.map(stateOf));
    return { stateAt: (time) => stateOf(valueAt(time)), flowAt: flowSign && valueAt };
  });
  const range = extent(joined(...states));
  const bounds = definedAround(model, range);
  const motion = analysed(model, bounds, range, range);
  const [speeds, flows] = [
    range.map((u) => motion.flux.speedAt(u)),
    range.map((u) => motion.flux.valueAt(u)),
  ];
  const weight = Math.max(1, ...[...speeds, ...flows].map(Math.abs)) * (rate?.range[1] ?? 1);
  const problem: CarriedProblem = {
    domain,
    source,
    horizon,
    initial,
    error: sumOfErrors(start.error, ...errors.map((error) => scaledError(error, weight))),
    range,
    bounds,
    ends,
    stops: joined(...stops).sort(),
    motion,
    rateAt: (time) => rate?.leftLimit(time) ?? 1,
    widen: (wider) => {
      problem.motion = analysed(model, bounds, wider, range);
    },
  };
  return problem;
}
