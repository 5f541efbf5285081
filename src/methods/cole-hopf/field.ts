// A viscous problem on the line or in a period, at any places and times, in the user's own variables.
import { clamp } from '../../../assembly/scalar/numbers';
import type { States } from '../../approximation/states';
import { settleMean } from '../../convex/periodic';
import { countUpTo } from '../../core/arrays';
import type { Flux } from '../../flux/flux';
import type { Workspace } from '../../kernels/workspace';
import type { Snapshot } from '../../plan/plan';
import type { StoredData } from '../../problem/data';
import { pointMasses } from '../../problem/masses';
import { periodOf, type Setup } from '../../problem/setup';
import { Profile } from '../../solution/profile';
import { boundsOf, DEVIATIONS, type Heat } from './heat';
import { sourcesOf } from './levels';
import { piecesSource } from './pieces';
import { sumsOf } from './sums';

/** The sums' L1 error, as a multiple of e^−cutoff × the problem's size. It covers both sums of every level. */
const SUMS_ERROR = 25;
/** The parts of the budget for that error, and for the round-off of the levels. */
const SUMS_SHARE = 0.05;
const LEVELS_SHARE = 0.2;
/** Below the first, the bounds on the rules are not yet sharp. The second is round-off. */
const LEAST_CUTOFF = 14;
const MOST_CUTOFF = 41;
/** Diffusion that has reached no further than this, relative to the places, is not resolved. */
const LEAST_DEVIATION = 2e-14;
/** Past this, the round-off in E is that of the weights themselves. */
const MOST_EXPONENT = 5e14;

/** The solution at one time. */
export interface Field extends Required<Omit<Snapshot, 'waitingAt'>> {
  /** σ, the least width of any feature but a shock. */
  readonly deviation: number;
  /** How far the frame has moved. */
  readonly travel: number;
  /** The round-off in the mean of u over this width. */
  noiseIn(width: number): number;
  /** The L1 error of its states, if they have this variation over this length. */
  errorOf(variation: number, length: number): number;
  /** The error of its potentials, beyond that. */
  readonly uncertainty: number;
}

/**
 * Values are kept within `states`. `size` is the scale of the L1 error, of which `allowed` may be made. A time has no field if
 * doubles cannot tell the law from the inviscid one.
 */
export function fieldsOf(
  { law: { viscosity }, domain, data }: Setup,
  flux: Flux,
  states: States,
  size: number,
  allowed: number,
  workspace: Workspace,
): (time: number) => Field | undefined {
  const [curvature, period] = [flux.curvature as number, periodOf(domain)];
  let [profile, masses, mass] = [(data as StoredData).profile, undefined as number[] | undefined, 0];
  if (data.kind === 'bases') {
    const points = pointMasses(data, domain);
    const x = Float64Array.from(new Set([...data.domain, ...points.map(({ center }) => center)])).sort();
    [profile, masses] = [Profile.steps(x, new Float64Array(x.length - 1)), []];
    for (const point of points) mass += masses[countUpTo(x, point.center) - 1] = point.mass;
    if (period) masses[x.length - 1] = masses[0];
  }
  const [[a, b], [low, high], [first, last]] = [profile.span, profile.range, profile.outerStates];
  const reference = period
    ? mass / period + settleMean(first + profile.massAbove(first, workspace) / period, { low, high })
    : (first + last) / 2;
  // On the line, the outer states are opposite in the frame.
  const outer = period ? 0 : first - reference;
  const [pieces, greatest] = piecesSource(profile, reference, period, masses);
  const unit = (2 * viscosity) / Math.abs(curvature);
  // A point mass is summed by parts, where a relative error in φ is that many units of potential.
  const extra = masses ? unit : 0;
  const sizeAt = (time: number): number => size + extra + (high - low) * Math.sqrt(2 * viscosity * time);
  const heat: Heat = {
    backend: workspace.backend,
    curvature,
    viscosity,
    span: [a, b],
    period,
    outer: [outer, period ? 0 : last - reference],
    potentialAt: (time) => greatest + time * Math.abs(curvature) * outer ** 2,
    cutoffAt: (time) =>
      clamp(Math.log(((SUMS_ERROR / SUMS_SHARE) * sizeAt(time)) / allowed), LEAST_CUTOFF, MOST_CUTOFF),
  };
  const sourceAt = sourcesOf(heat, pieces, profile.x.length, LEVELS_SHARE * allowed);
  // By then every wave of a period has decayed, since the longest does so as exp(−νk²t).
  const settled = ((DEVIATIONS * period) / Math.PI) ** 2 / (8 * viscosity) || Infinity;

  return (asked) => {
    const time = Math.min(asked, settled);
    const [deviation, potential] = [Math.sqrt(2 * viscosity * time), heat.potentialAt(time)];
    if (deviation <= LEAST_DEVIATION * Math.max(-a, b) || potential > MOST_EXPONENT * unit) return undefined;
    const source = sourceAt(time);
    const travel = asked * flux.speedAt(reference);
    const shift = travel % (period || Infinity);
    const [from, to] = boundsOf(heat, pieces, time);
    const [least, most] = time < asked ? [reference, reference] : [states.low, states.high];
    const precision = SUMS_ERROR * Math.exp(-heat.cutoffAt(time));
    const blur = (Number.EPSILON / 2) * (potential + 8 * extra);
    const innerOf = (x: number): number =>
      clamp(x - shift - (period && period * Math.floor((x - shift - a) / period)), from, to);
    const sample = sumsOf(heat, source, time, [innerOf, reference, least, most]);
    return {
      sample,
      valueAt: (x) => sample(Float64Array.of(x))[0],
      potentialAt: (x) =>
        sample(Float64Array.of(x), Float64Array.of(0))[0] -
        outer * Math.abs(x - shift - innerOf(x)) +
        reference * (x - a) -
        asked * flux.valueAt(reference),
      deviation,
      travel: time < asked ? 0 : travel,
      noiseIn: (width) => Number.EPSILON * (Math.abs(reference) + Math.abs(outer)) + blur / width,
      // Round-off in E, which is that in U ÷ `unit`, counts for as much as the states under one peak differ.
      errorOf: (variation, length) =>
        precision * sizeAt(time) +
        source.noise +
        16 * blur +
        (Number.EPSILON / 4) * greatest * Math.min((variation * deviation) / unit, length / deviation),
      uncertainty: Math.min(
        precision * unit + 64 * Number.EPSILON * unit,
        precision * potential + (8 * potential ** 2) / unit,
      ),
    };
  };
}
