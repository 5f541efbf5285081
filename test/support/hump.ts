// The hump sin(πx)/π under Burgers' law, from its characteristics. A foot is measured as its depth d = 1 − y.
import { bisect } from './oracle';

const { sin, cos, PI } = Math;

export function humpAt(time) {
  const stateOf = (depth) => sin(PI * depth) / PI;
  const placeOf = (depth) => 1 - depth + time * stateOf(depth);
  // The shock cuts equal areas where t cos²(πd/2) = 1.
  const least = time > 1 ? (2 / PI) * Math.atan(Math.sqrt(time - 1)) : 0;
  const front = placeOf(least);
  const depthAt = (x) => (x <= 0 ? 1 : bisect((depth) => placeOf(depth) > x, least, 1));
  return {
    front,
    left: stateOf(least),
    valueAt: (x) => (x > front || x <= 0 ? 0 : stateOf(depthAt(x))),
    massTo: (x) => {
      const depth = depthAt(Math.min(x, front));
      const u = stateOf(depth);
      // In this form an error in the foot enters squared.
      return (
        (1 + cos(PI * depth)) / PI ** 2 +
        (x <= 0 ? 0 : u * (Math.min(x, front) - 1 + depth) - (time * u * u) / 2)
      );
    },
  };
}
