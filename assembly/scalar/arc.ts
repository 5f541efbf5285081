// A piece runs from state a to state b with f'(u) linear in x: Kim's similarity profile (3.1).
import { CURVED, chordSpeed, FLAT_SPEEDS, SPEED_NOISE, speedOf, stateWithSpeed } from './flux';
import { clamp } from './numbers';

function isFlat(flux: F64Buffer, speedA: f64, speedB: f64): bool {
  return Math.abs(speedB - speedA) <= FLAT_SPEEDS * (Math.abs(speedA) + Math.abs(speedB)) + flux[SPEED_NOISE];
}

/** The state at a fraction of the way along a piece. */
export function arcState(flux: F64Buffer, a: f64, b: f64, fraction: f64): f64 {
  if (flux[CURVED] !== 0 && a !== b) {
    const speedA = speedOf(flux, a);
    const speedB = speedOf(flux, b);
    if (!isFlat(flux, speedA, speedB)) {
      return stateWithSpeed(flux, speedA + fraction * (speedB - speedA), a, speedA, b, speedB);
    }
  }
  return a + fraction * (b - a);
}

/** The state at x, measured from the nearer end: a piece may be 1e12 long and matter only near one. */
export function stateAt(flux: F64Buffer, start: f64, end: f64, a: f64, b: f64, x: f64): f64 {
  if (x >= end) return b;
  if (x <= start) return a;
  if (x - start <= end - x) return arcState(flux, a, b, (x - start) / (end - start));
  return arcState(flux, b, a, (end - x) / (end - start));
}

/** A piece's mean, less `reference`. This is Δf* ÷ Δf', in a form that does not cancel. */
export function arcMean(flux: F64Buffer, a: f64, b: f64, reference: f64): f64 {
  let fraction: f64 = 0.5;
  if (flux[CURVED] !== 0 && a !== b) {
    const speedA = speedOf(flux, a);
    const speedB = speedOf(flux, b);
    if (!isFlat(flux, speedA, speedB))
      fraction = clamp((speedB - chordSpeed(flux, a, b)) / (speedB - speedA), 0, 1);
  }
  return a - reference + fraction * (b - a);
}
