// The flux and the storage on a range of states. The unknown is w = m(u), which is conserved, and in which an infinite slope of m
// is only a diffusivity of 0.
import { extent } from '../../core/arrays';
import { ShockfrontError } from '../../core/errors';
import { brief } from '../../core/text';
import type { Interval } from '../../core/types';
import { Flux } from '../../flux/flux';
import { gridFluxOn } from '../../flux/grid-flux';
import { stateOnBranch } from '../../flux/inflow';
import { definedAround, type FluxModel } from '../../flux/model';
import { functionModel } from '../../flux/tabulate';
import {
  abs,
  add,
  clamp,
  input,
  less,
  multiply,
  select,
  substitute,
  subtract,
} from '../../formula/expression';
import type { Link } from '../../problem/setup';

export interface Cover {
  /** Of u, and of w. */
  readonly range: Interval;
  readonly stored: Interval;
  /** f(u) and u(w). Both go on beyond the range. */
  readonly flux: Flux;
  readonly inverse?: Flux;
  readonly turns: readonly number[];
  /** Bounds on df/dw. */
  readonly speeds: Interval;
  /** Of du/dw: the greatest and the mean. */
  readonly steepest: number;
  readonly slope: number;
}

/** The first step beyond a single state. */
export const stepFrom = (u: number): number => 1e-3 * (Math.abs(u) || 1);

function inverseOn(storage: FluxModel, range: Interval): Pick<Cover, 'inverse' | 'steepest' | 'slope'> {
  const { flux, intervals, speeds, extrema } = storage.on(range);
  const flat = intervals.find((each) => !(Math.min(...each.speeds) > 0));
  if (flat)
    throw new ShockfrontError(
      'invalid-input',
      `storage must increase with u, and with a viscosity its slope must be above 0, but it is not at u = ${brief(flat.speeds[0] > 0 ? (extrema.states[0] ?? flat.to) : flat.from)}. Correct it, or keep to the states where it is.`,
    );
  const flows: Interval = [flux.valueAt(range[0]), flux.valueAt(range[1])];
  const model = functionModel((w) => stateOnBranch(flux, { states: range, flows }, w));
  const { f, speed } = model.on(flows).flux;
  // Beyond the range it goes on as its own mirror image. Along a flat tangent, an undershoot would never diffuse.
  const inside = clamp(input(0), ...flows);
  const mirrored = subtract(multiply(2, inside), input(0));
  const image = clamp(mirrored, ...flows);
  const slope = (range[1] - range[0]) / (flows[1] - flows[0]);
  return {
    inverse: new Flux({
      f: subtract(
        multiply(2, substitute(f, inside)),
        add(substitute(f, image), multiply(slope, subtract(mirrored, image))),
      ),
      speed: select(less(0, abs(subtract(mirrored, image))), slope, substitute(speed, image)),
      noise: 0,
    }),
    steepest: 1 / speeds[0],
    slope,
  };
}

/** A single state is analysed only if it `mayGrow`. */
export function coverOf({ flux: model, storage }: Link, range: Interval, mayGrow: boolean): Cover {
  const [low, high] = range;
  const step = mayGrow ? stepFrom(low) : 0;
  const wide: Interval =
    low < high ? range : low + step > model.states[1] ? [low - step, low] : [low, low + step];
  const isWide = wide[0] < wide[1];
  const { flux, speeds, turns } = isWide
    ? gridFluxOn(model, wide, true)
    : { flux: Flux.ZERO, speeds: [0, 0], turns: [] };
  const slopes = storage && isWide ? inverseOn(storage, wide) : { steepest: 1, slope: 1 };
  return {
    ...slopes,
    range,
    stored: storage ? [storage.valueAt(low), storage.valueAt(high)] : range,
    flux,
    turns,
    speeds: storage
      ? extent(Float64Array.of(0, ...speeds.map((c) => c * slopes.steepest)))
      : [speeds[0], speeds[1]],
  };
}

/** The cover with up to as much again on one side. Undefined at the end of the states. */
export function widened(link: Link, { range }: Cover, side: number): Cover | undefined {
  const end = range[side];
  const limits = [link.flux, link.storage ?? link.flux].map((model) => definedAround(model, range)[side]);
  const outward = 2 * side - 1;
  // Many sources and fluxes mean nothing beyond 0, so it is passed only once it has been reached.
  if (end * outward < 0) limits.push(0);
  const [limit] = limits.sort((p, q) => outward * (p - q));
  if (limit === end) return undefined;
  for (let margin = range[1] - range[0] || stepFrom(end), tries = 0; ; margin /= 8) {
    const far = outward * (limit - end) > margin ? end + outward * margin : limit;
    try {
      return coverOf(link, side ? [range[0], far] : [far, range[1]], true);
    } catch (error) {
      // A pole, or a turn of the storage, counts only if the states come near it.
      if (++tries > 4) throw error;
    }
  }
}
