// The law along one streamline, where it is u_t + f(u)_τ = 0 in the time of flight τ (Kim §5.3).
import { subdivide } from '../../core/subdivide';
import type { BackendName, Interval, Warning } from '../../core/types';
import { requestFor, solveRequest } from '../../evolution/run';
import type { FluxModel } from '../../flux/model';
import type { Setup } from '../../problem/setup';
import { constantSignal, type SignalData } from '../../problem/signal';
import { Profile } from '../../solution/profile';
import type { Scalar } from './fields';
import type { Resolution } from './resolution';
import type { Streamline } from './streamline';

export interface Transport {
  readonly model: FluxModel;
  readonly initial: Scalar;
  /** Of the initial data. */
  readonly resolution: Resolution;
  readonly inflow?: (p: number, q: number) => SignalData;
  readonly time: number;
  readonly n: number;
  readonly backend: BackendName;
  /** How far straight lines may stray from the initial data. */
  readonly deviation: number;
  readonly warnings: Map<string, Warning>;
}

/** The extra samples allowed for each of a streamline's own points. */
const EXTRA_SAMPLES = 16;

/** Only the ends of a plateau are kept, and a jump that has been closed in on becomes a true one. */
function sampleAlong(
  { p, q, flight }: Streamline,
  { initial, deviation, resolution }: Transport,
): [Float64Array, Float64Array] {
  const [places, values] = [[flight[0]], [initial(p[0], q[0])]];
  const budget = { samples: EXTRA_SAMPLES * (p.length + 16) };
  /** The straight part in hand, which runs on from the last. */
  const part = { p: p[0], q: q[0], start: flight[0], toP: p[0], toQ: q[0], stop: flight[0], isTight: false };
  const add = (fraction: number, value: number): void => {
    const span = part.stop - part.start;
    const last = values.length - 1;
    const place = fraction === 1 ? part.stop : part.start + fraction * span;
    if (value === values[last] && value === values[last - 1]) places[last] = place;
    else {
      places.push(part.isTight || place - places[last] < 2e-9 * span ? places[last] : place);
      values.push(value);
    }
  };
  const valueAt = (fraction: number): number =>
    initial(part.p + fraction * (part.toP - part.p), part.q + fraction * (part.toQ - part.q));
  /** Halves a step until no feature can lie between its samples, or it is too tight to look inside. */
  const sampleTo = (toP: number, toQ: number, stop: number): void => {
    const isResolved = !resolution.watches(part.p, part.q) || resolution.resolves(part.p, part.q, toP, toQ);
    if (!isResolved && Math.abs(toP - part.p) + Math.abs(toQ - part.q) > resolution.finest) {
      sampleTo((part.p + toP) / 2, (part.q + toQ) / 2, (part.start + stop) / 2);
      sampleTo(toP, toQ, stop);
      return;
    }
    part.toP = toP;
    part.toQ = toQ;
    part.stop = stop;
    part.isTight = !isResolved;
    const end = initial(toP, toQ);
    if (isResolved) subdivide(valueAt, [values[values.length - 1], end], deviation, budget, add);
    add(1, end);
    part.p = toP;
    part.q = toQ;
    part.start = stop;
  };
  for (let k = 1; k < p.length; k++) sampleTo(p[k], q[k], flight[k]);
  return [Float64Array.from(places), Float64Array.from(values)];
}

/** u against the time of flight. */
export function solveAlong(line: Streamline, law: Transport): (flight: number) => number {
  const isEnclosed = law.resolution.startStreamline();
  const samples = sampleAlong(line, law);
  // The many samples that used up the budget would only slow the solve.
  const [places, values] = isEnclosed && law.resolution.isSpent ? sampleAlong(line, law) : samples;
  const domain: Interval = [places[0], places[places.length - 1]];
  const isClosed = line.source === 'closed';
  const signal = line.source === 'inflow' ? law.inflow?.(line.p[0], line.q[0]) : undefined;
  const isConstant = signal === undefined && values.every((value) => value === values[0]);
  if (!(domain[0] < domain[1]) || isConstant) return () => values[0];
  const inlet = { signal: signal ?? constantSignal('initial', values[0]) };
  const setup: Setup = {
    law: { flux: law.model, viscosity: 0 },
    domain: isClosed
      ? { kind: 'periodic', interval: domain }
      : { kind: 'bounded', interval: domain, ends: [inlet, undefined] },
    data: { kind: 'profile', domain, profile: Profile.samples(places, values) },
  };
  const request = requestFor(setup, { n: law.n, backend: law.backend });
  // The user has not asked 'auto' for anything, and a raster has no estimate to miss.
  const solution = solveRequest({ ...request, isAutomatic: false }, law.time);
  for (const warning of solution.warnings) law.warnings.set(warning.code, warning);
  return (flight) => solution.valueAt(Math.min(Math.max(flight, domain[0]), domain[1]));
}
