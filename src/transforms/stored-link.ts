// The flux and the source of a link, as functions of w = m(u).
import { Op } from '../../assembly/scalar/operations';
import { extent } from '../core/arrays';
import type { Interval } from '../core/types';
import type { ProvedBreak } from '../enclosure/breaks';
import { FluxAnalysis } from '../flux/analysis';
import { convexityIntervals } from '../flux/convexity';
import { Flux } from '../flux/flux';
import { formulaModel } from '../flux/formula-model';
import { type FluxModel, remembering } from '../flux/model';
import { functionModel } from '../flux/tabulate';
import {
  abs,
  add,
  apply,
  divide,
  input,
  less,
  postOrder,
  select,
  substitute,
  subtract,
} from '../formula/expression';
import { changedSource, type Source, STATE } from '../problem/source';
import type { StorageMap } from './storage-map';

/** Where f'/m' is 0/0 or ∞/∞, it is taken this share of the range away, at which no power up to the ninth underflows. */
const BESIDE = 1e-30;

/** F(w) = f(u) and F'(w) = f'(u)/m'(u). The shape of F is that of the second in u, where both are the user's own formulas. */
function analyse(f: FluxAnalysis, m: FluxAnalysis, map: StorageMap, range: Interval): FluxAnalysis {
  const [low, high] = f.range;
  const breaks: ProvedBreak[] = [...f.breaks, ...m.breaks];
  const joints = [low, ...m.intervals.map(({ to }) => to)];
  const [u, chord] = [input(0), (range[1] - range[0]) / (high - low)];
  let state = u;
  for (const x of joints) {
    const slope = m.flux.speedAt(x);
    // A storage may pause at an inflection, as u³ does.
    if (slope > 1e-14 * chord && slope < Infinity) continue;
    const gap = BESIDE * (high - low) + 4 * Number.EPSILON * Math.abs(x);
    breaks.unshift({
      x,
      left: 0,
      right: 0,
      bracket: [Math.max(low, x - gap), Math.min(high, x + gap)],
      isRemovable: false,
    });
    if (Number.isNaN(f.flux.speedAt(x) / slope))
      state = select(less(abs(subtract(u, x)), gap), x === high ? x - gap : x + gap, state);
  }
  const speed = substitute(divide(f.flux.speed, m.flux.speed), state);
  const size = Math.max(...[low, (low + high) / 2, high].map((each) => Math.abs(f.flux.valueAt(each))));
  const typical =
    Math.max(...[0.3, 0.7].map((share) => Math.abs(f.flux.speedAt(low + share * (high - low))))) / chord;
  const speedNoise = (f.flux.speedNoise + typical * m.flux.speedNoise) / chord;
  // The sum only shows the search where the rows of both tables are.
  const intervals = convexityIntervals(
    new Flux({ f: add(f.flux.f, apply(Op.Scale, 0, m.flux.f)), speed, noise: 0, speedNoise }),
    f.range,
    breaks,
  );
  const toInner = (each: number): number =>
    each === low ? range[0] : each === high ? range[1] : map.toInner(each);
  const inverse = map.inverseOn(
    range,
    [...joints, ...m.breaks.map(({ x }) => x)],
    [range[1] - range[0], high - low],
  );
  const inside = apply(Op.Min, apply(Op.Max, inverse, map.outer[0]), map.outer[1]);
  const flux = new Flux({
    f: substitute(f.flux.f, inside),
    speed: substitute(speed, inside),
    // The inverse is good to a few ulps of u, and of w.
    noise:
      f.flux.noise +
      typical * m.flux.noise +
      8 * Number.EPSILON * (size + typical * Math.max(-range[0], range[1], -chord * low, chord * high)),
    speedNoise: speedNoise + (map.corners ? 0 : 16 * Number.EPSILON * typical),
    isSampled: !map.corners,
  });
  return new FluxAnalysis(
    flux,
    range,
    [],
    intervals
      .map((each) => ({ ...each, from: toInner(each.from), to: toInner(each.to) }))
      .filter(({ from, to }) => from < to),
  );
}

export function storedFlux(model: FluxModel, map: StorageMap): FluxModel {
  const { formula, monotoneBetween } = model;
  const { states, inner, toOuter, toUser: userState } = map;
  const outerRange = (range: Interval): Interval => extent(Float64Array.from(range, userState));
  const valueAt = (w: number): number =>
    w >= inner[0] && w <= inner[1] ? model.valueAt(toOuter(w)) : Number.NaN;
  const direct =
    map.isLinear && formula && !postOrder([formula]).some(({ table }) => table)
      ? formulaModel(substitute(formula, map.inverseOn(inner, [], inner)), states)
      : undefined;
  return {
    isQuadratic: false,
    valueAt,
    monotoneBetween:
      monotoneBetween &&
      ((range) =>
        monotoneBetween(outerRange(range))?.map((u) =>
          Math.min(Math.max(map.toInner(u), range[0]), range[1]),
        )),
    ...direct,
    states,
    isConfined: model.isConfined,
    userState,
    on: remembering((range) => {
      const outer = outerRange(range);
      if (outer[0] === outer[1])
        return new FluxAnalysis(Flux.quadratic(range[0], valueAt(range[0]), 0, 0), range);
      // Each is examined in u first, so that an error speaks of that.
      const [m, f] = [map.on(outer), model.on(outer)];
      if (direct) return direct.on(range);
      return f.flux.isSampled || m.flux.isSampled
        ? functionModel((w) => (w < range[0] || w > range[1] ? valueAt(w) : model.valueAt(toOuter(w)))).on(
            range,
          )
        : analyse(f, m, map, range);
    }),
  };
}

export function storedSource(source: Source, map: StorageMap): Source {
  return changedSource(source, STATE, map.toOuter, map.toInner, map.inverse, map.corners?.[1] ?? []);
}
