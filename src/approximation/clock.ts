// The clock τ = ∫r dt, on which a law has no rate. It stands still where r = 0.
import { countUpTo, uniformEdges } from '../core/arrays';
import { fitPiecewise, fromInside, type Series, sumSeries } from '../core/chebyshev';
import { finiteOnly, ShockfrontError } from '../core/errors';
import { gaussRule } from '../core/quadrature';
import { findRoot } from '../core/roots';
import type { Interval } from '../core/types';
import { withWorkspace } from '../kernels/backends';
import type { DensityData, InitialData } from '../problem/data';
import { asFunction, callbackSampler } from '../problem/samplers';
import { mapSignals, type Setup } from '../problem/setup';
import { checkLimits, readingSignal, type SignalData } from '../problem/signal';
import { areSteps, Profile } from '../solution/profile';
import { inNewVariable } from './new-variable';

/** The rate between two times, as a Chebyshev series. A constant has one term. */
export type Period = Pick<Series, 'range' | 'coefficients'>;

export interface Clock {
  /** τ. It throws if the rate is not known, or not sound, up to that time. */
  at(time: number): number;
  /** The earliest time with this τ, or `Infinity` if there is none as far as the rate is known. */
  timeAt(tau: number): number;
  /** r, from the left where it jumps. */
  rateAt(time: number): number;
  /** The periods that start before a time. The last may reach past it. */
  periodsUpTo(time: number): Period[];
  /** The lesser of a time and the last at which the rate is known and sound. */
  reach(time: number): number;
}

/** A τ that has not come by this time never does. */
const NEVER = 1e30;
/** The last time is known to this share of itself, as a table's is. */
const AT_END = 1e-12;
/** The parts into which a rate that can only be sampled is first cut, so that a short pulse is seen. */
const BLIND_PARTS = 64;

function periodsOf(rate: SignalData, [from, to]: Interval): Period[] {
  const data = rate.upTo(to);
  if (data.kind === 'profile') {
    const { x, left, right } = data.profile.restrict([from, to]);
    return Array.from(x.subarray(1), (end, k) => {
      const [first, last] = [right[k], left[k + 1]];
      return {
        range: [x[k], end],
        coefficients: first === last ? [first] : [(last + first) / 2, (last - first) / 2],
      };
    });
  }
  const { breaks, panels, range } = withWorkspace('ts', (workspace) => data.structure(0, workspace));
  const cuts = [...breaks.map(({ x }) => x), ...panels.map((panel) => panel.to)].filter((t) => t > from);
  const edges = [...new Set([...cuts, ...uniformEdges(from, to, range ? 1 : BLIND_PARTS)])].sort(
    (p, q) => p - q,
  );
  const [times, values]: number[][] = [[], []];
  const valueAt = (time: number): number => {
    times.push(time);
    return values[values.push(finiteOnly(data.valueAt)(time)) - 1];
  };
  // A formula's least value is at one of these places.
  range?.places.forEach(valueAt);
  const periods = edges.slice(1).flatMap((end, k) => {
    const part: Interval = [edges[k], end];
    return fitPiecewise(rate.name, fromInside(valueAt, part), part, range ? 3 : 32).pieces;
  });
  checkLimits(rate, Profile.samples(Float64Array.from(times), Float64Array.from(values)));
  return periods;
}

/** It grows in steps that do not depend on what is asked, so neither does any answer. */
export function clockOf(rate: SignalData): Clock {
  const { places, weights } = gaussRule(8);
  const periods: Period[] = [];
  const [times, taus] = [[0], [0]];
  let [end, step, lost] = [0, rate.isConstant ? NEVER : rate.end < Infinity ? rate.end : 1, 0];
  let failure: unknown;

  const rateIn = ({ range: [from, to], coefficients }: Period, elapsed: number): number => {
    const [[middle, rise = 0], z] = [coefficients, (2 * elapsed) / (to - from)];
    return Math.max(0, coefficients.length < 3 ? middle - rise + rise * z : sumSeries(coefficients, z - 1));
  };
  // Gauss's rule is exact on the series, and unlike its antiderivative it keeps the digits of a short time.
  const gain = (period: Period, time: number): number => {
    const elapsed = time - period.range[0];
    return (
      elapsed *
      (period.coefficients.length < 3
        ? rateIn(period, elapsed / 2)
        : places.reduce((sum, place, j) => sum + weights[j] * rateIn(period, place * elapsed), 0))
    );
  };
  const examine = (to: number): Period[] => readingSignal(rate, () => periodsOf(rate, [end, to]));
  const growWhile = (isShort: () => boolean): void => {
    while (isShort() && end < rate.end && step > (AT_END / 8) * (end || 1e-30))
      try {
        for (const period of examine(Math.min(end + step, rate.end))) {
          const [last, term] = [taus[periods.length], gain(period, period.range[1])];
          const next = term > 0 ? Math.max(last, last + (term - lost)) : last;
          lost += next - last - term;
          end = period.range[1];
          periods.push(period);
          times.push(end);
          taus.push(next);
        }
        if (!failure) step = end;
      } catch (error) {
        // The trouble may lie beyond any time that is wanted.
        [failure, step] = [error, step / 2];
      }
  };
  const reach = (time: number): number => {
    growWhile(() => end < time || end === 0);
    return Math.min(time, end);
  };
  /** The number of the first period that ends at or after a value of the list. */
  const find = (list: readonly number[], value: number): number =>
    Math.max(0, countUpTo(list, value * (1 - Number.EPSILON / 2)) - 1);
  const periodAt = (time: number): number => {
    if (!(time <= reach(time) * (1 + AT_END) && end > 0)) {
      examine(time);
      throw failure;
    }
    return find(times, Math.min(time, end));
  };
  return {
    reach,
    at: (time) => {
      const k = periodAt(time);
      return time >= times[k + 1] ? taus[k + 1] : Math.min(taus[k] + gain(periods[k], time), taus[k + 1]);
    },
    rateAt: (time) => {
      const k = periodAt(time);
      return rateIn(periods[k], time - times[k]);
    },
    periodsUpTo: (time) => periods.slice(0, periodAt(time) + 1),
    timeAt: (tau) => {
      if (tau === 0 || tau === Infinity) return tau;
      growWhile(() => taus[periods.length] < tau && end < NEVER);
      const k = find(taus, tau);
      if (k === periods.length) return Infinity;
      const [from, to, wanted, { coefficients }] = [times[k], times[k + 1], tau - taus[k], periods[k]];
      if (tau === taus[k + 1]) return to;
      return coefficients.length === 1
        ? Math.min(from + wanted / coefficients[0], to)
        : findRoot((time) => gain(periods[k], time) - wanted, from, -wanted, to, taus[k + 1] - tau);
    },
  };
}

/** A signal's values up to `time`, against τ. What falls in a pause becomes one jump. */
function movedData(data: DensityData, { at, timeAt, periodsUpTo }: Clock, tau: number): DensityData {
  const time = data.domain[1];
  const periods = periodsUpTo(time);
  const moved = (t: number): number => (t < time ? Math.min(at(t), tau) : tau);
  const starts = periods.map(({ range }) => range[0]);
  if (data.kind === 'profile') {
    const { profile } = data;
    const isLevel = areSteps(profile);
    if (isLevel || periods.every(({ coefficients }) => coefficients.length === 1)) {
      const edges = Float64Array.from(
        [...profile.x, ...(isLevel ? [] : starts)].flatMap((t) => [t, t]),
      ).sort();
      const values = edges.map((t, k) => (t === edges[k - 1] ? profile.rightLimit(t) : profile.leftLimit(t)));
      return { kind: 'profile', domain: [0, tau], profile: Profile.samples(edges.map(moved), values) };
    }
  }
  const whole = asFunction(data);
  const pauses = periods
    .flatMap(({ range }) => (at(range[0]) === at(range[1]) ? range : []))
    .filter((t) => t < time);
  const structure: typeof whole.structure = (cells, workspace) => {
    const own = whole.structure(cells, workspace);
    const known = new Set(own.breaks.map(({ x }) => x));
    const more = pauses
      .filter((x) => !known.has(x))
      .map((x) => ({ x, left: whole.valueAt(x), right: whole.valueAt(x) }));
    return { ...own, breaks: [...own.breaks, ...more].sort((p, q) => p.x - q.x) };
  };
  const back = callbackSampler('', (place) => Math.min(timeAt(place), time));
  return inNewVariable({ ...whole, structure }, moved, back, starts.map(moved));
}

function movedSignal(signal: SignalData, clock: Clock, lastRate: number): SignalData {
  const userTime = clock.timeAt;
  if (signal.isConstant) return { ...signal, userTime };
  const known = Math.min(signal.end, lastRate);
  const end = known < Infinity ? clock.at(clock.reach(known)) : Infinity;
  let last: DensityData | undefined;
  const dataUpTo = (tau: number): DensityData => {
    const time = Math.min(userTime(tau), tau <= end ? signal.end : Infinity);
    if (time === Infinity)
      throw new ShockfrontError(
        'out-of-range',
        `rate stops, or is not known, before ${signal.name} has been followed far enough. Give the last time wanted as until.`,
      );
    const data = signal.upTo(time);
    // A formula is examined while its places are still the user's times.
    if (data.kind === 'function' && data.formula) readingSignal(signal, () => data.valueAt(0));
    return movedData(data, clock, tau);
  };
  return {
    ...signal,
    end,
    userTime,
    upTo: (tau) => {
      if (last?.domain[1] !== tau) last = dataUpTo(tau);
      return last;
    },
  };
}

/** The problem with no rate, and with its signals against τ. A source is left as it is. */
export function onClock<Data extends InitialData>(setup: Setup<Data>, clock: Clock): Setup<Data> {
  return mapSignals({ ...setup, law: { ...setup.law, rate: undefined, userTime: clock.timeAt } }, (signal) =>
    movedSignal(signal, clock, setup.law.rate?.end ?? Infinity),
  );
}
