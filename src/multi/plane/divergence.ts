// The checks that a velocity is finite and has no sources but points.
import { ShockfrontError } from '../../core/errors';
import { brief } from '../../core/text';
import { DIFFERENCE, type Rectangle, type Velocity } from './fields';

const SAMPLES = 64;
/** The divergence allowed, relative to the velocity's gradient, and to its size over the domain's. */
const ALLOWED = 1e-4;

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

/** A typical speed. The samples lie off every lattice on which a well might. */
export function surveyVelocity(velocity: Velocity, area: Rectangle, isStream: boolean): number {
  const at = reader(velocity);
  const step = 10 * DIFFERENCE;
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
    if (speed > 0) speeds.push(speed);
    if (isStream) continue;
    const [east, west, north, south] = [at(p + step, q), at(p - step, q), at(p, q + step), at(p, q - step)];
    const [ax, bx, ay, by] = [
      east[0] - west[0],
      east[1] - west[1],
      north[0] - south[0],
      north[1] - south[1],
    ].map((change) => change / (2 * step));
    // So steep a change is a jump, which the tracing checks.
    const gradient = Math.hypot(ax, bx, ay, by);
    const isSource = Math.abs(ax + by) > ALLOWED * (gradient + speed) && gradient * step < 0.01 * speed;
    if (isSource && Math.abs(ax + by) > Math.abs(worst.divergence)) worst = { divergence: ax + by, p, q };
  }
  if (worst.divergence !== 0)
    throw refusal(`its divergence is ${brief(worst.divergence, 3)} at ${area.place(worst.p, worst.q)}`);
  return speeds.sort((a, b) => a - b)[speeds.length >> 1] ?? 0;
}

/** Where a streamline crosses a jump of the velocity, that jump must point along its own curve. `step` leads across it. */
export function checkJump(
  velocity: Velocity,
  area: Rectangle,
  [p, q]: readonly number[],
  [dp, dq]: readonly number[],
): void {
  // Beyond the edge the velocity is only continued.
  if (Math.min(p, q, 1 - p, 1 - q) < 1e-3) return;
  const at = reader(velocity);
  const jumpOver = (steps: number, sideways: readonly number[] = [0, 0]): number[] => {
    const [before, after] = [-steps, steps + 1].map((k) =>
      at(p + k * dp + sideways[0], q + k * dq + sideways[1]),
    );
    return [after[0] - before[0], after[1] - before[1]];
  };
  const [near, far] = [jumpOver(0), jumpOver(10)];
  const size = Math.hypot(...near);
  // Beside a well or a stagnation point the change depends on the distance.
  if (!(Math.hypot(far[0] - near[0], far[1] - near[1]) < 0.01 * size)) return;
  const reach = (300 * Math.hypot(dp, dq)) / size;
  if ([reach, -reach].every((by) => Math.hypot(...jumpOver(10, [by * near[0], by * near[1]])) < 0.1 * size))
    throw refusal(`the flow through a jump of it changes at ${area.place(p, q)}`);
}
