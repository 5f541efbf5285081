// The error that arithmetic adds to a profile of arcs.
import { arcState } from '../../assembly/scalar/arc';
import { FLAT_SPEEDS, FLUX_ROUND_OFF } from '../../assembly/scalar/flux';
import { type ErrorSize, roundOffIn } from '../approximation/error';
import type { Flux } from '../flux/flux';
import type { Profile } from '../solution/profile';
import type { Swept } from './swept';

/** An arc is long if it rises by this share of the largest state. On a shorter one, Simpson's rule gives the chord exactly. */
const LONG_ARC = 0.01;

/**
 * The mass that long arcs may misplace in each unit of time. The mass under one is a difference of two values of f, and has
 * their round-off. Near an end at which f' has all but stopped changing, a part of one is taken for a straight line.
 */
function chordRoundOff({ left, right, range }: Profile, flux: Flux): number {
  const size = Math.max(-range[0], range[1]);
  let sum = 0;
  for (let k = 1; k < left.length; k++) {
    // An arc that a shock has cut was longer when its potential was taken.
    const least = left[k] === right[k] && left[k - 1] === right[k - 1] ? LONG_ARC : LONG_ARC ** 2;
    if (!(Math.abs(left[k] - right[k - 1]) > least * size)) continue;
    for (const [near, far] of [
      [right[k - 1], left[k]],
      [left[k], right[k - 1]],
    ]) {
      const speed = flux.speedAt(near);
      const rise = Math.abs(flux.speedAt(far) - speed);
      const flat = Math.min(rise, 2 * FLAT_SPEEDS * Math.abs(speed));
      sum +=
        FLUX_ROUND_OFF * Math.abs(flux.valueAt(near)) +
        flat * Math.abs(arcState(flux.buffer, near, far, flat / rise || 0) - near);
    }
  }
  return sum;
}

/** The error that arithmetic adds at this time: in positions and states, and in f'. That of a tabulated f' is only sampled. */
export function arithmeticError({ profile, flux, reach = 0 }: Swept, time: number): ErrorSize {
  const { error, variation } = roundOffIn(profile, reach);
  const chords = profile.flux ? time * chordRoundOff(profile, profile.flux) : 0;
  return { size: error + chords + time * flux.meanSpeedNoise * variation, isProved: !flux.isSampled };
}

/** Where f' hardly changes along an arc, its round-off blurs the arc's shape. This is the L1 size of that. */
export function blurOf({ x, left, right, flux }: Profile): number {
  let sum = 0;
  for (let k = 1; flux && k < x.length; k++) {
    const [from, to] = [flux.speedAt(right[k - 1]), flux.speedAt(left[k])];
    const roundOff = Number.EPSILON * (Math.abs(from) + Math.abs(to));
    // An arc that is flatter still is a straight line.
    if (Math.abs(to - from) > (FLAT_SPEEDS / Number.EPSILON) * roundOff)
      sum += ((x[k] - x[k - 1]) * Math.abs(left[k] - right[k - 1]) * roundOff) / Math.abs(to - from);
  }
  return sum;
}

/** The mass that a shock's speed may misplace in each unit of time. It is a difference of two values of f, or else Simpson's rule. */
export function chordError(flux: Flux, left: number, right: number): number {
  const [a, middle, b] = [left, (left + right) / 2, right].map((u) => flux.speedAt(u));
  const [rise, bend] = [Math.abs(b - a), Math.abs(a - 2 * middle + b)];
  const quotient =
    2 * Number.EPSILON * (Math.abs(flux.valueAt(left)) + Math.abs(flux.valueAt(right))) + flux.noise;
  return Math.min(quotient, Math.abs(right - left) * bend * (bend < rise ? (bend / rise) ** 2 : 1));
}
