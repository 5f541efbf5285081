import { arcMean } from '../../assembly/scalar/arc';
import { checkMemory } from '../core/memory';
import type { Flux, Sign } from '../flux/flux';
import type { Profile } from './profile';

/** Kim's base functions g((x − center)/timeIndex), left to right, as three arrays. */
export interface Bases {
  readonly mass: Float64Array;
  readonly timeIndex: Float64Array;
  readonly center: Float64Array;
}

/** What is needed, beside the pieces, to read each arc as a base. */
export interface BasesRecipe {
  readonly flux: Flux;
  /** The state from which the bases rise. */
  readonly ground: number;
  /** 1 if each base spreads to the right of its foot. */
  readonly direction: Sign;
  /** Absent where the bases have time indexes of their own. */
  readonly timeIndex?: number;
}

export function basesOf(
  { x, left, right }: Profile,
  { flux, ground, direction, timeIndex }: BasesRecipe,
  periodic: boolean,
): Bases {
  // A base's level is the mass left of it, were it continued to its foot. Masses are their differences.
  const last = x.length - 1;
  // A period is cut inside a base, and wraps inside another. An arc that continues one is no new base.
  const continues = (node: number): boolean =>
    periodic && left[node] === right[node] && left[node] !== right[(node || last) - 1];
  const isBase = (k: number): boolean => right[k - 1] !== left[k] && !continues(k - 1);
  let count = 0;
  for (let k = 1; k <= last; k++) count += Number(isBase(k));
  checkMemory(24 * (last + count));
  const [levels, times, centers] = [0, 1, 2].map(() => new Float64Array(count));
  let potential = 0;
  for (let k = 1, base = 0; k <= last; k++) {
    const [a, b, width] = [right[k - 1], left[k], x[k] - x[k - 1]];
    if (isBase(k)) {
      const speed = flux.speedAt(a);
      const time = timeIndex ?? width / (flux.speedAt(b) - speed);
      levels[base] = potential - time * (a - ground) * (speed - flux.chord(ground, a));
      times[base] = time;
      centers[base++] = x[k - 1] - time * speed;
    }
    potential += width * arcMean(flux.buffer, a, b, ground);
  }

  // Toward an outer state off the ground, the last base has no end (Kim §5.1).
  const outer = (direction === 1 ? right[last] : left[0]) - ground;
  const mass = levels;
  if (direction === 1) {
    const end = periodic ? levels[0] + potential : outer === 0 ? potential : outer * Infinity;
    for (let k = 0; k < count; k++) mass[k] = (mass[k + 1] ?? end) - mass[k];
  } else {
    const start = periodic ? levels[count - 1] - potential : outer === 0 ? 0 : -outer * Infinity;
    for (let k = count - 1; k >= 0; k--) mass[k] -= mass[k - 1] ?? start;
  }
  return { mass, timeIndex: times, center: centers };
}
