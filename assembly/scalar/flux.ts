// A flux buffer is a program whose outputs are f'(u) and f(u), with three notes.
import { EPSILON, lesser } from './numbers';
import { evaluate, NOTES } from './program';
import { invert } from './roots';

const SPEED_OUTPUT: i32 = 0;
export const FLUX_OUTPUT: i32 = 1;

/** 1 where pieces are similarity arcs; 0 where they are straight, as for any quadratic flux. */
export const CURVED: i32 = NOTES;
/** The round-off in f that does not shrink with f, as in exp(u) − 1. */
export const NOISE: i32 = NOTES + 1;
/** The same in f', as in the table of a JS function. */
export const SPEED_NOISE: i32 = NOTES + 2;

/** The relative round-off allowed for in f. */
export const FLUX_ROUND_OFF: f64 = 16 * EPSILON;
/** Speeds closer than this, relatively, or than their noise, no longer define an arc. Tuned. */
export const FLAT_SPEEDS: f64 = 4096 * EPSILON;

export function speedOf(flux: F64Buffer, u: f64): f64 {
  return evaluate(flux, SPEED_OUTPUT, u);
}

export function fluxOf(flux: F64Buffer, u: f64): f64 {
  return evaluate(flux, FLUX_OUTPUT, u);
}

/** f' at u, on the side that faces `other`. It is one-sided at a kink, and finite where f' is infinite at u. */
export function speedToward(flux: F64Buffer, u: f64, other: f64): f64 {
  const inset = lesser(4 * EPSILON * (Math.abs(u) + Math.abs(other - u)), 0.5 * Math.abs(other - u));
  return speedOf(flux, other > u ? u + inset : u - inset);
}

/**
 * The Rankine–Hugoniot speed Δf/Δu. The quotient cancels for close states, where Simpson's rule on f'
 * is exact, so the rule's value is kept if it is within the quotient's round-off.
 */
export function chordSpeed(flux: F64Buffer, a: f64, b: f64): f64 {
  const speedA = speedOf(flux, a);
  if (a === b) return speedA;
  const middle = speedOf(flux, 0.5 * (a + b));
  const simpson = middle + (speedA - middle + (speedOf(flux, b) - middle)) / 6;
  const fluxA = fluxOf(flux, a);
  const fluxB = fluxOf(flux, b);
  const quotient = (fluxB - fluxA) / (b - a);
  const roundOff = (FLUX_ROUND_OFF * (Math.abs(fluxA) + Math.abs(fluxB)) + flux[NOISE]) / Math.abs(b - a);
  const gap = Math.abs(simpson - quotient);
  if (!(gap <= roundOff)) return quotient;
  if (16 * gap <= roundOff) return simpson;
  // More than the quotient's usual round-off may be Simpson's own error, which Boole's rule removes.
  const quarters =
    speedOf(flux, 0.75 * a + 0.25 * b) - middle + (speedOf(flux, 0.25 * a + 0.75 * b) - middle);
  const boole = middle + (21 * (simpson - middle) + 16 * quarters) / 45;
  return Math.abs(boole - quotient) < gap ? boole : simpson;
}

/** The state between `from` and `to` whose speed is `speed`, given the speeds at both; or the nearer state. */
export function stateWithSpeed(
  flux: F64Buffer,
  speed: f64,
  from: f64,
  speedFrom: f64,
  to: f64,
  speedTo: f64,
): f64 {
  return invert(flux, SPEED_OUTPUT, speed, from, speedFrom, to, speedTo);
}
