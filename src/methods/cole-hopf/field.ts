// A viscous problem on the line or in a period, at any places and times, in the user's own variables.
import { settleMean } from '../../convex/periodic';
import { countUpTo } from '../../core/arrays';
import type { Interval } from '../../core/types';
import type { Flux } from '../../flux/flux';
import type { Workspace } from '../../kernels/workspace';
import type { BasesData } from '../../problem/data';
import { pointMasses } from '../../problem/masses';
import { periodOf, type Setup } from '../../problem/setup';
import { Profile } from '../../solution/profile';
import { boundsOf, deviationOf, type Heat, NEGLIGIBLE, potentialOf } from './heat';
import { ladderOf } from './levels';
import { Pieces } from './pieces';
import { Sums } from './sums';

/** The sums' L1 error, as a multiple of e^−cutoff × the problem's size. It covers both sums of every level. */
const SUMS_ERROR = 100;
/** The parts of the budget for that error, and for the round-off of the levels. */
const [SUMS_SHARE, LEVELS_SHARE] = [0.01, 0.2];
/** Below the first, the bounds on the rules are not yet sharp. The second is round-off. */
const [LEAST_CUTOFF, MOST_CUTOFF] = [14, 41];

/** The solution at one time. */
export interface Field {
  /** Replaces places by their states. */
  evaluate(places: Float64Array, workspace: Workspace, potentials?: Float64Array): void;
  /** The L1 error of those states, if the solution has this variation over this length. */
  errorOf(variation: number, length: number): number;
  /** The round-off in a potential, and so about that in the mass of any part of the solution. */
  readonly blur: number;
  /** The round-off in a state. */
  readonly roundOff: number;
  /** The error of `potentials`, beyond that of the states. */
  readonly potentialError: number;
  /** σ, the least width of any feature but a shock. */
  readonly deviation: number;
  /** How far the frame has moved. */
  readonly travel: number;
}

/** `size` is the scale of the L1 error, of which `allowed` may be made. A time has no field if doubles cannot tell it from the inviscid law. */
export function fieldsOf(
  { law: { viscosity }, domain, data }: Setup,
  flux: Flux,
  size: number,
  allowed: number,
  workspace: Workspace,
): (time: number, workspace: Workspace) => Field | undefined {
  const [curvature, period] = [flux.curvature as number, periodOf(domain)];
  const points = data.kind === 'profile' ? undefined : pointMasses(data as BasesData, domain);
  const x = Float64Array.from(points ? [...data.domain, ...points.map(({ center }) => center)] : []).sort();
  const profile = data.kind === 'profile' ? data.profile : Profile.steps(x, new Float64Array(x.length - 1));
  const masses = points && Array.from(x, () => 0);
  for (const { center, mass } of points ?? []) (masses as number[])[countUpTo(x, center) - 1] = mass;

  const [[a, b], [low, high], [first, last]] = [profile.span, profile.range, profile.outerStates];
  const mean = (): number =>
    masses
      ? masses.reduce((sum, mass) => sum + mass) / period
      : settleMean(first + profile.massAbove(first, workspace) / period, { low, high });
  const reference = period ? mean() : (first + last) / 2;
  const pieces = new Pieces(profile, reference, period, masses);
  const [least, most] = masses ? [-Infinity, Infinity] : [low, high];
  // A point mass is summed by parts, and there an error in φ is one of this size in the potential.
  const unit = (2 * viscosity) / Math.abs(curvature);
  const sizeAt = (time: number): number =>
    size + (masses ? unit : (high - low) * Math.sqrt(2 * viscosity * time));
  const heat: Heat = {
    curvature,
    viscosity,
    span: [a, b],
    period,
    outer: period ? [0, 0] : [first - reference, last - reference],
    potential: pieces.potential,
    cutoffAt: (time) =>
      Math.min(
        Math.max(Math.log((SUMS_ERROR * sizeAt(time)) / (SUMS_SHARE * allowed)), LEAST_CUTOFF),
        MOST_CUTOFF,
      ),
  };
  const ladder = ladderOf(heat, pieces, profile.x.length, LEVELS_SHARE * allowed);
  // By then every wave of a period has decayed, since the longest does so as exp(−νk²t).
  const settled = period ? (NEGLIGIBLE * (period / (2 * Math.PI)) ** 2) / viscosity : Infinity;

  return (asked, workspace) => {
    const time = Math.min(asked, settled);
    const [deviation, potential] = [deviationOf(heat, time), potentialOf(heat, time)];
    if (deviation <= 90 * Number.EPSILON * Math.max(-a, b) || unit < 8 * Number.EPSILON * potential)
      return undefined;
    const [source, noise] = ladder(time, workspace);
    const sums = new Sums(heat, source, time);
    const travel = asked * flux.speedAt(reference);
    const shift = period ? travel % period : travel;
    const [from, to]: Interval = boundsOf(heat, pieces, time);
    const precision = SUMS_ERROR * Math.exp(-heat.cutoffAt(time));
    return {
      deviation,
      travel: time < asked ? 0 : travel,
      roundOff: Number.EPSILON * (Math.abs(reference) + Math.abs(heat.outer[0])),
      blur: Number.EPSILON * (potential + (masses ? 8 * unit : 0)),
      potentialError: Math.min(
        (precision + 64 * Number.EPSILON) * unit,
        precision * potential + (8 * potential ** 2) / unit,
      ),
      // Round-off in E, which is that in U ÷ `unit`, counts for as much as the states under one peak differ.
      errorOf: (variation, length) =>
        precision * sizeAt(time) +
        noise +
        Number.EPSILON * (8 * potential + (masses ? 32 * unit : 0)) +
        (Number.EPSILON / 4) * heat.potential * Math.min((variation * deviation) / unit, length / deviation),
      evaluate: (places, workspace, potentials) => {
        const given = potentials && places.slice();
        for (let k = 0; k < places.length; k++) {
          const y = places[k] - shift;
          places[k] =
            y >= from && y <= to
              ? y
              : period
                ? y - period * Math.floor((y - a) / period)
                : y < from
                  ? from
                  : to;
        }
        const inner = potentials && places.slice();
        workspace.scoped(() => sums.evaluate(places, workspace, potentials));
        for (let k = 0; k < places.length; k++) {
          const state = time < asked ? reference : reference + places[k];
          places[k] = state < least ? least : state > most ? most : state;
        }
        given?.forEach((place, k) => {
          const beyond = place - shift - (inner as Float64Array)[k];
          (potentials as Float64Array)[k] +=
            beyond * heat.outer[beyond < 0 ? 0 : 1] +
            reference * (place - a) -
            asked * flux.valueAt(reference);
        });
      },
    };
  };
}
