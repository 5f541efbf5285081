// What comes before and after the sums of assembly/simd/heat.ts, for a run of places that share one rule.
import { clamp } from './numbers';

/** The sums take this many places at once. */
export const RUN_STEP: i32 = 8;

/** Writes the tilts of the first place, and of the next ones that are within `half` of `center`. Returns how many. */
export function openRun(
  places: F64Buffer,
  count: i32,
  center: f64,
  half: f64,
  factor: f64,
  tilts: F64Buffer,
): i32 {
  let run = 0;
  for (; run === 0 || (run < count && Math.abs(places[run] - center) < half); run++)
    tilts[run] = (places[run] - center) * factor;
  // Garbage in the last step might be slow.
  for (let k = 1; k < RUN_STEP; k++) tilts[run + k - 1] = 0;
  return run;
}

/** Replaces the places by their states. */
export function closeRun(
  places: F64Buffer,
  count: i32,
  center: f64,
  state: f64,
  slope: f64,
  low: f64,
  high: f64,
  means: F64Buffer,
): void {
  for (let k = 0; k < count; k++)
    places[k] = clamp(state + (slope * (places[k] - center) + means[k]), low, high);
}
