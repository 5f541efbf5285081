// Tells a well from a jump or a thin jet: all round a well the flow is far slower.
import type { Enclosure } from '../../enclosure/enclosure';
import { type Box, encloseBox, partsOf, sidesAround } from './boxes';
import type { Rectangle, Velocity } from './fields';

/** Well beyond where the tracing first fails to follow a well's flow. */
export const WELL_RADIUS = 4e-4;
/** How much faster than at that radius the flow is near a well. The tracing comes near enough for it to be 40 times. */
const FASTER = 4;
/** The halvings of a side that find a jet of the finest width, a few times over. */
const EFFORT = 200;

export const CIRCLE = Array.from({ length: 512 }, (_, k) => [
  Math.cos((Math.PI * (k + 0.382)) / 256),
  Math.sin((Math.PI * (k + 0.382)) / 256),
]);

export interface Speeds {
  readonly area: Rectangle;
  readonly velocity: Velocity;
  /** If both components are formulas. */
  readonly components?: readonly Enclosure[];
}

/** Whether the component stays below `limit` on the sides. Undefined if that is not settled. */
function staysBelow(
  component: Enclosure,
  area: Rectangle,
  sides: readonly Box[],
  limit: number,
): boolean | undefined {
  const pending = [...sides];
  for (let left = EFFORT; left > 0; left--) {
    const side = pending.pop();
    if (!side) return true;
    const { low, high, value } = encloseBox(component, area, side);
    if (Math.abs(value) >= limit) return false;
    if (!(Math.max(-low, high) < limit)) pending.push(...partsOf(side));
  }
  return undefined;
}

/** Whether a place where the velocity is not smooth, and has `speed`, is a well. */
export function isWellAt(
  { area, velocity, components }: Speeds,
  p: number,
  q: number,
  speed: number,
): boolean {
  const limit = speed / FASTER;
  const out = new Float64Array(2);
  const isSlowAt = ([cosine, sine]: readonly number[]): boolean => {
    const [onP, onQ] = [p + WELL_RADIUS * cosine, q + WELL_RADIUS * sine];
    if (Math.min(onP, onQ, 1 - onP, 1 - onQ) < 0) return true;
    velocity(onP, onQ, out);
    return Math.max(Math.abs(out[0]), Math.abs(out[1])) < limit;
  };
  if (!isSlowAt(CIRCLE[0])) return false;
  // A jet passes between the samples of a circle.
  const proofs = components?.map((part) => staysBelow(part, area, sidesAround(p, q, WELL_RADIUS), limit));
  return proofs?.includes(false) ? false : proofs?.every(Boolean) || CIRCLE.every(isSlowAt);
}
