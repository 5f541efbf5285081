// The Lax–Hopf minimum for point masses under drift × u + curvature × |u|^p/p, in closed form.
import { clamp } from '../numerics';

export function massOracle({ masses, exponent, flux: { drift, curvature }, domain, time }) {
  const [sense, conjugate] = [Math.sign(curvature), exponent / (exponent - 1)];
  const size = Math.abs(curvature) * time;
  const edges = [-Infinity, ...masses.map(({ x }) => x - domain[0] + drift * time), Infinity];
  const sums = [0];
  for (const { mass } of masses) sums.push(sums.at(-1) + mass);
  // The potential is level between masses, so the best foot in each gap is the nearest.
  const potentialAt = (y) => {
    const offers = sums.map((sum, k) => {
      const distance = Math.abs(y - clamp(y, edges[k], edges[k + 1]));
      return sense * sum + (size * (distance / size) ** conjugate) / conjugate;
    });
    return { value: sense * Math.min(...offers), doubt: 0 };
  };
  return { potentialAt, landings: edges.slice(1, -1), points: 300 };
}
