// The checks that a velocity is finite and has no sources but points.
import { ShockfrontError } from '../../core/errors';
import { brief } from '../../core/text';
import { DIFFERENCE, type Rectangle, type Velocity } from './fields';

const SAMPLES = 64;
/** The divergence allowed, relative to the velocity's gradient, and to its size over the domain's. */
const ALLOWED = 1e-4;
const STEP = 10 * DIFFERENCE;
/** The square of a smaller speed underflows. */
const UNDERFLOW = 1e-150;
/** Well beyond the least step of the tracing. */
const RADIUS = 1e-4;
const CIRCLE = Array.from({ length: 512 }, (_, k) => [
  Math.cos((Math.PI * (k + 0.382)) / 256),
  Math.sin((Math.PI * (k + 0.382)) / 256),
]);

export interface Field {
  readonly area: Rectangle;
  readonly velocity: Velocity;
  /** A stream function's flow has no divergence to check. */
  readonly isStream: boolean;
}

function reader(velocity: Velocity): (p: number, q: number) => [number, number] {
  const out = new Float64Array(2);
  return (p, q) => {
    velocity(p, q, out);
    return [out[0], out[1]];
  };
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
  const at = reader(velocity);
  const speeds: number[] = [];
  let worst = { divergence: 0, p: 0, q: 0 };
  for (let k = 0; k < SAMPLES ** 2; k++) {
    const [p, q] = [((k % SAMPLES) + 0.382) / SAMPLES, (Math.floor(k / SAMPLES) + 0.5858) / SAMPLES];
    const speed = Math.hypot(...at(p, q));
    if (!Number.isFinite(speed)) {
      const name = isStream ? "streamFunction's slope" : 'velocity';
      throw new ShockfrontError(
        'not-finite',
        `${name} is ${speed} at ${area.place(p, q)}. Only at a single point may it be.`,
      );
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
  if (ends.every((end) => sourceAt(velocity, ...end, 100 * ALLOWED) !== 0))
    throw refusal(
      `its divergence is ${brief(sourceAt(velocity, ...ends[0], 0), 3)} at ${area.place(...ends[0])}`,
    );
}

/** The flow out through a circle, within the domain: its net and gross amounts, and its greatest speed. */
function ring(
  velocity: Velocity,
  p: number,
  q: number,
  radius: number,
): { net: number; gross: number; fastest: number } {
  const out = new Float64Array(2);
  let [net, gross, fastest] = [0, 0, 0];
  for (const [cosine, sine] of CIRCLE) {
    const [onP, onQ] = [p + radius * cosine, q + radius * sine];
    if (Math.min(onP, onQ, 1 - onP, 1 - onQ) < 0) continue;
    velocity(onP, onQ, out);
    const flow = radius * (out[0] * cosine + out[1] * sine);
    net += flow;
    gross += Math.abs(flow);
    fastest = Math.max(fastest, Math.abs(out[0]), Math.abs(out[1]));
  }
  return { net, gross, fastest };
}

/**
 * Whether a place where the velocity is not smooth, and has `speed`, is a well. A jump is refused unless as much flows into it as
 * out of it: two circles round the place must pass the same net flow.
 */
export function isWellAt({ velocity, area, isStream }: Field, p: number, q: number, speed: number): boolean {
  const outer = ring(velocity, p, q, 4 * RADIUS);
  if (speed > 4 * outer.fastest) return true;
  if (isStream || isNearEdge(p, q)) return false;
  if (Math.abs(outer.net - ring(velocity, p, q, RADIUS).net) > 0.02 * outer.gross)
    throw refusal(`fluid appears or vanishes at a jump or a narrow source near ${area.place(p, q)}`);
  return false;
}
