import { FLUX_ROUND_OFF } from '../../assembly/scalar/flux';
import { ShockfrontError } from '../core/errors';
import { brief } from '../core/text';
import type { Interval } from '../core/types';
import { differentiate } from '../formula/differentiate';
import { type Expression, polynomialDegree, postOrder, substitute } from '../formula/expression';
import { evaluateWithRoundOff } from '../formula/round-off';
import { Flux } from './flux';

export const ALL_STATES: Interval = [-Infinity, Infinity];

/** A flux as the user gave it, before the data's range is known. */
export interface FluxModel {
  /** The states for which the model means anything. */
  readonly states: Interval;
  valueAt(u: number): number;
  /** A flux that holds on this range, which must have some width. */
  on(range: Interval): Flux;
}

/** The model of −f. */
export function reversedModel(model: FluxModel): FluxModel {
  return {
    states: model.states,
    valueAt: (u) => -model.valueAt(u),
    on: (range) => model.on(range).mirrored(1, -1),
  };
}

export function fluxNotFinite(u: number, value: number | string): ShockfrontError {
  return new ShockfrontError(
    'not-finite',
    `flux is ${value} at u = ${u}, which is within the data's range. Change the flux, or keep the data where it is finite.`,
  );
}

/** The nearest of the model's states, if `u` is within `slack` and round-off of them. */
export function checkState(
  name: string,
  u: number,
  { states: [least, most] }: FluxModel,
  slack: number = 0,
): number {
  const bounded = Math.min(Math.max(u, least), most);
  if (Math.abs(u - bounded) <= slack + 4 * Number.EPSILON * Math.abs(u)) return bounded;
  throw new ShockfrontError(
    'out-of-range',
    `${name} reaches ${u}, but the flux is defined only from ${least} to ${most}. Check the data's units, or the flux's constants.`,
  );
}

export function fluxJumps(u: number): ShockfrontError {
  return new ShockfrontError(
    'invalid-input',
    `flux jumps at u = ${brief(u)}, which is within the data's range, and waves there would be infinitely fast. Join its two sides with a steep line.`,
  );
}

/** The round-off that cancellation adds to a formula, beyond a few ulps of its value. */
function noiseOn(f: Expression, [low, high]: Interval): number {
  if (postOrder([f]).some((node) => node.table)) return 0;
  const probes = [low, high, (low + high) / 2, low + 1e-3 * (high - low), high - 1e-3 * (high - low)];
  if (low < 0 && high > 0) probes.push(1e-3 * high);
  const excesses = probes.map((u) => {
    const { value, error } = evaluateWithRoundOff(f, u);
    return error > FLUX_ROUND_OFF * Math.abs(value) && error < Infinity ? error : 0;
  });
  return 4 * Math.max(...excesses);
}

/** Keeps the flux of the last range, since one range is often asked for again: at each time, or on each streamline. */
export function remembering(on: FluxModel['on']): FluxModel['on'] {
  let last: { range: Interval; flux: Flux } | undefined;
  return (range) => {
    if (last?.range[0] !== range[0] || last.range[1] !== range[1])
      last = { range: [...range], flux: on(range) };
    return last.flux;
  };
}

export function formulaModel(f: Expression, states: Interval = ALL_STATES): FluxModel {
  const speed = differentiate(f);
  const curvature = polynomialDegree(f) <= 2 ? substitute(differentiate(speed), 0).value : undefined;
  const plain = new Flux({ f, speed, noise: 0, curvature });
  return {
    states,
    valueAt: (u) => plain.valueAt(u),
    on: remembering((range) => {
      const [noise, speedNoise] = [noiseOn(f, range), noiseOn(speed, range)];
      return noise + speedNoise === 0 ? plain : new Flux({ f, speed, noise, speedNoise, curvature });
    }),
  };
}
