// The checks that a velocity is finite and has no sources but points.
import { ShockfrontError } from '../../core/errors';
import { brief } from '../../core/text';
import { Enclosure } from '../../enclosure/enclosure';
import { differentiate } from '../../formula/differentiate';
import { add, type Expression, multiply } from '../../formula/expression';
import { closeIn, encloseBox, OFF_LATTICE, SQUARE } from './boxes';
import { DIFFERENCE, type Motion, type Rectangle, type Scalar, scalarOf, type Velocity } from './fields';
import { velocityFailure } from './singularities';
import { CIRCLE, isWellAt, type Speeds } from './wells';

const SAMPLES = 64;
/** The divergence allowed, relative to the velocity's gradient, and to its size over the domain's. */
const ALLOWED = 1e-4;
/** Away from the survey's samples, where a formula with rounded constants must pass too. */
const ALLOWED_NARROW = 100 * ALLOWED;
const STEP = 10 * DIFFERENCE;
/** The square of a smaller speed underflows. */
const UNDERFLOW = 1e-150;
/** In steps: well beyond the one that met a jump. */
const RADIUS = 100;

export interface Field extends Speeds {
  /** For two formulas with a divergence to check: each one's exact slopes along p and q. */
  readonly slopes?: readonly Scalar[];
  /** A stream function's flow has no divergence to check. */
  readonly isStream: boolean;
}

export function fieldOf({ velocity, formulas }: Motion, area: Rectangle, isStream: boolean): Field {
  const areFormulas = formulas.length === 2;
  const slopesOf = (formula: Expression): Scalar[] =>
    [area.width, area.height].map((side, k) => scalarOf(multiply(side, differentiate(formula, k)), area));
  return {
    area,
    velocity,
    isStream,
    components: areFormulas ? formulas.map((formula) => new Enclosure(formula)) : undefined,
    slopes: areFormulas && !isStream ? formulas.flatMap(slopesOf) : undefined,
  };
}

function reader(velocity: Velocity): (p: number, q: number) => [number, number] {
  const out = new Float64Array(2);
  return (p, q) => {
    velocity(p, q, out);
    return [out[0], out[1]];
  };
}

export function speedAt(velocity: Velocity, p: number, q: number): number {
  return Math.hypot(...reader(velocity)(p, q));
}

function refusal(finding: string): ShockfrontError {
  return new ShockfrontError(
    'invalid-input',
    `velocity must be divergence-free, but ${finding}. Correct it, or give a streamFunction. A well must be a single point.`,
  );
}

/** The divergence, where it passes `allowed` of the gradient and the speed; otherwise 0. */
function sourceAt(velocity: Velocity, p: number, q: number, allowed: number): number {
  const at = reader(velocity);
  const [east, west, north, south] = [at(p + STEP, q), at(p - STEP, q), at(p, q + STEP), at(p, q - STEP)];
  const [ax, bx, ay, by] = [
    east[0] - west[0],
    east[1] - west[1],
    north[0] - south[0],
    north[1] - south[1],
  ].map((change) => change / (2 * STEP));
  const [speed, gradient] = [Math.hypot(...east), Math.hypot(ax, bx, ay, by)];
  // So steep a change is a jump, which the tracing checks.
  return Math.abs(ax + by) > allowed * (gradient + speed) && gradient * STEP < 0.01 * speed ? ax + by : 0;
}

/** Beyond the edge the velocity is only continued. */
const isNearEdge = (p: number, q: number): boolean => Math.min(p, q, 1 - p, 1 - q) < 1e-3;

/** A typical speed. The samples lie off every lattice on which a well might. */
export function surveyVelocity({ velocity, area, isStream }: Field): number {
  const speeds: number[] = [];
  let worst = { divergence: 0, p: 0, q: 0 };
  for (let k = 0; k < SAMPLES ** 2; k++) {
    const [p, q] = [
      ((k % SAMPLES) + OFF_LATTICE[0]) / SAMPLES,
      (Math.floor(k / SAMPLES) + OFF_LATTICE[1]) / SAMPLES,
    ];
    const speed = speedAt(velocity, p, q);
    if (!Number.isFinite(speed)) {
      const place = area.place(p, q, (...near) => Object.is(speedAt(velocity, ...near), speed));
      throw velocityFailure(isStream, `${speed} at ${place}`);
    }
    if (speed > UNDERFLOW) speeds.push(speed);
    const divergence = isStream || speed <= UNDERFLOW ? 0 : sourceAt(velocity, p, q, ALLOWED);
    if (Math.abs(divergence) > Math.abs(worst.divergence)) worst = { divergence, p, q };
  }
  if (worst.divergence !== 0)
    throw refusal(`its divergence is ${brief(worst.divergence, 3)} at ${area.place(worst.p, worst.q)}`);
  return speeds.sort((a, b) => a - b)[speeds.length >> 1] ?? 0;
}

/** Finds a source too narrow for the survey on a short, smooth step. Both ends must show it, since a kink fools one. */
export function checkStep(
  { velocity, area, isStream }: Field,
  ends: readonly (readonly [number, number])[],
): void {
  if (isStream || isNearEdge(...ends[0])) return;
  if (ends.every((end) => sourceAt(velocity, ...end, ALLOWED_NARROW) !== 0))
    throw refusal(
      `its divergence is ${brief(sourceAt(velocity, ...ends[0], 0), 3)} at ${area.place(...ends[0])}`,
    );
}

/**
 * Refuses a formula's exact divergence at a place within `size` of this one, unless it is that of a well's core.
 * Returns whether it is.
 */
export function isWellWithin(field: Field, nearP: number, nearQ: number, size: number): boolean {
  const { area, velocity, slopes } = field;
  if (!slopes) return false;
  // Exactly on a kink, the components' slopes may be those of different sides.
  const p = nearP + OFF_LATTICE[0] * size;
  const q = nearQ + OFF_LATTICE[1] * size;
  const stretch = slopes[0](p, q);
  const divergence = stretch + slopes[3](p, q);
  if (Math.abs(divergence) <= ALLOWED_NARROW * Math.abs(stretch)) return false;
  const speed = speedAt(velocity, p, q);
  const gradient = Math.hypot(...slopes.map((slope) => slope(p, q)));
  if (!(speed > UNDERFLOW && Math.abs(divergence) > ALLOWED_NARROW * (gradient + speed))) return false;
  if (isWellAt(field, p, q, speed)) return true;
  const divergenceAt: Scalar = (...near) => slopes[0](...near) + slopes[3](...near);
  const place = area.place(p, q, (...near) => brief(divergenceAt(...near), 3) === brief(divergence, 3));
  throw refusal(`its divergence is ${brief(divergence, 3)} at ${place}`);
}

/** Closes in on the sources that a formula may have between the survey's samples, whether or not a streamline meets them. */
export function searchSources(field: Field, formulas: readonly Expression[], typicalSpeed: number): void {
  if (!field.slopes) return;
  const { area } = field;
  const [a, b] = formulas;
  const divergence = new Enclosure(
    add(multiply(area.width, differentiate(a, 0)), multiply(area.height, differentiate(b, 1))),
  );
  closeIn(area, SQUARE, (box) => {
    const { low, high } = encloseBox(divergence, area, box);
    // Less than this cannot change the velocity across the box by what is allowed.
    if (Math.max(-low, high) * box.width <= ALLOWED * typicalSpeed) return false;
    return !isWellWithin(field, box.p, box.q, box.width);
  });
}

/** The net and the gross flow out through a circle. */
function ring(velocity: Velocity, p: number, q: number, radius: number): { net: number; gross: number } {
  const out = new Float64Array(2);
  let [net, gross] = [0, 0];
  for (const [cosine, sine] of CIRCLE) {
    velocity(p + radius * cosine, q + radius * sine, out);
    const flow = radius * (out[0] * cosine + out[1] * sine);
    net += flow;
    gross += Math.abs(flow);
  }
  return { net, gross };
}

/**
 * A jump within `step` of a place is refused unless as much flows into it as out of it: two circles round the place must pass the
 * same net flow.
 */
export function checkJump({ velocity, area, isStream }: Field, p: number, q: number, step: number): void {
  const radius = RADIUS * step;
  if (isStream || Math.min(p, q, 1 - p, 1 - q) < 10 * radius) return;
  const outer = ring(velocity, p, q, 4 * radius);
  if (Math.abs(outer.net - ring(velocity, p, q, radius).net) > 0.02 * outer.gross)
    throw refusal(`fluid appears or vanishes at a jump or a narrow source near ${area.place(p, q)}`);
}
