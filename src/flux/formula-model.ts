// A flux that is a formula, a catalogue entry or a table. Enclosures prove that it is finite and continuous.
import { FLUX_ROUND_OFF } from '../../assembly/scalar/flux';
import { Op } from '../../assembly/scalar/operations';
import { restating } from '../core/errors';
import type { Interval } from '../core/types';
import { type ProvedBreak, proveBreaks, smoothParts } from '../enclosure/breaks';
import { Enclosure } from '../enclosure/enclosure';
import { limitAt } from '../enclosure/limits';
import { turningPlaces } from '../enclosure/signs';
import { differentiate } from '../formula/differentiate';
import {
  type Expression,
  input,
  less,
  multiply,
  polynomialDegree,
  postOrder,
  select,
  substitute,
} from '../formula/expression';
import { FluxAnalysis } from './analysis';
import { Flux, type FluxDefinition } from './flux';
import { ALL_STATES, FluxJumps, type FluxModel, fluxNotFinite, remembering } from './model';
import { functionModel } from './tabulate';

/** The round-off that cancellation adds to a formula, beyond a few ulps of its value. */
function noiseOn(formula: Enclosure, [low, high]: Interval): number {
  // The ends are left out: where the slope is infinite at one, the round-off there says nothing of the rest.
  const probes = [(low + high) / 2, low + 1e-3 * (high - low), high - 1e-3 * (high - low)];
  if (low < 0 && high > 0) probes.push(1e-3 * high);
  const excesses = probes.map((u) => {
    const { value, noise } = formula.at(u);
    return noise > 2 * FLUX_ROUND_OFF * Math.abs(value) && noise < Infinity ? noise : 0;
  });
  return 2 * Math.max(...excesses);
}

/** A jump keeps its size under a closer look. A steep slope, as of sign(u) × √|u| at 0, does not. */
function checkContinuous(
  f: Enclosure,
  { x, left, right, bracket }: ProvedBreak,
  [low, high]: Interval,
): void {
  if (left === right) return;
  const step = 1e-9 * (high - low) + 1e3 * (bracket[1] - bracket[0]);
  const [before, after] = [Math.max(low, x - step), Math.min(high, x + step)];
  const change = (after > x ? f.at(after).value : right) - (before < x ? f.at(before).value : left);
  const size = Math.max(
    ...[low, high, (low + high) / 2].map((u) => Math.abs(f.at(u).value) || 0),
    Math.abs(left),
  );
  const roundOff = 1e-12 * size + 8 * noiseOn(f, [low, high]);
  if (Math.abs(right - left) > Math.max(Math.abs(change) / 2, roundOff)) throw new FluxJumps(x);
}

/** In the bracket of a removable singularity, f is its limit, and f' is taken just outside. */
function withLimits(
  definition: FluxDefinition,
  breaks: readonly ProvedBreak[],
  range: Interval,
): FluxDefinition {
  const u = input(0);
  let [f, state] = [definition.f, u];
  for (const { x, left, bracket } of breaks) {
    // Round-off may put a state just beyond the range.
    const [from, to] = [x === range[0] ? -Infinity : bracket[0], x === range[1] ? Infinity : bracket[1]];
    const isInside = multiply(less(from, u), less(u, to));
    f = select(isInside, left, f);
    state = select(isInside, x === range[1] ? from : to, state);
  }
  return { ...definition, f, speed: substitute(definition.speed, state) };
}

export function formulaModel(f: Expression, states: Interval = ALL_STATES): FluxModel {
  const speed = differentiate(f);
  const curvature = polynomialDegree(f) <= 2 ? substitute(differentiate(speed), 0).value : undefined;
  const plain = new Flux({ f, speed, noise: 0, curvature });
  const hasTable = postOrder([f]).some(({ table }) => table);
  const [values, speeds] = [new Enclosure(f), new Enclosure(speed)];

  const isFiniteParabola = (range: Interval): boolean =>
    curvature !== undefined && range.every((u) => Math.abs(plain.valueAt(u)) < 1e300);

  const valueAt = (u: number): number => {
    const value = plain.valueAt(u);
    if (!Number.isNaN(value)) return value;
    // The wider look lets a limit that cancels, as that of (1 − cos u)/u does, be judged against a larger size.
    for (const reach of [1e-3, -1e-3, 1, -1]) {
      const limit = limitAt(values, u, u + reach * (Math.abs(u) || 1));
      if (limit) return limit.value;
    }
    return value;
  };

  const analyse = (range: Interval): FluxAnalysis => {
    const breaks = restating(
      ({ place, value }) => fluxNotFinite(place, value),
      () => (f.op === Op.Table || isFiniteParabola(range) ? [] : proveBreaks(values, range)),
    );
    // A choice that is never settled, as in min(u², u × u), leaves only samples.
    if (breaks === undefined) return functionModel(valueAt).on(range);
    for (const found of breaks) checkContinuous(values, found, range);
    const [noise, speedNoise] = hasTable ? [0, 0] : [noiseOn(values, range), noiseOn(speeds, range)];
    // A mirrored state may be −0, at which exp(−1/u) is not what it is at 0.
    const failing = breaks.filter(({ x, isRemovable }) =>
      (x === 0 ? [0, -0] : isRemovable ? [x] : []).some((u) => !Number.isFinite(plain.valueAt(u))),
    );
    const isPlain = noise + speedNoise === 0 && failing.length === 0;
    const flux = isPlain
      ? plain
      : new Flux(withLimits({ f, speed, noise, speedNoise, curvature }, failing, range));
    return new FluxAnalysis(flux, range, breaks);
  };
  return {
    states,
    formula: f,
    isQuadratic: curvature !== undefined,
    valueAt,
    on: remembering(analyse),
    monotoneBetween: remembering((range) => {
      const breaks = proveBreaks(values, range);
      const turns = breaks && smoothParts(breaks, range).map((part) => turningPlaces(speeds, part, 0));
      if (!breaks || !turns?.every((places) => places !== undefined)) return undefined;
      return [...values.edgesWithin(range), ...breaks.map(({ x }) => x), ...turns.flat()];
    }),
  };
}
