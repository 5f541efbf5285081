import { arcMean } from '../../assembly/scalar/arc';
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
  const found: { level: number; time: number; center: number }[] = [];
  const last = x.length - 1;
  // A period is cut inside a base, and wraps inside another. An arc that continues one is no new base.
  const continues = (node: number): boolean =>
    periodic && left[node] === right[node] && left[node] !== right[(node || last) - 1];
  let potential = 0;
  for (let k = 1; k <= last; k++) {
    const [a, b, width] = [right[k - 1], left[k], x[k] - x[k - 1]];
    if (a !== b && !continues(k - 1)) {
      const speed = flux.speedAt(a);
      const time = timeIndex ?? width / (flux.speedAt(b) - speed);
      found.push({
        level: potential - time * (a - ground) * (speed - flux.chord(ground, a)),
        time,
        center: x[k - 1] - time * speed,
      });
    }
    potential += width * arcMean(flux.buffer, a, b, ground);
  }

  const levels = found.map(({ level }) => level);
  // Toward an outer state off the ground, the last base has no end (Kim §5.1).
  const outer = (direction === 1 ? right[last] : left[0]) - ground;
  if (direction === 1)
    levels.push(periodic ? levels[0] + potential : outer === 0 ? potential : outer * Infinity);
  else levels.unshift(periodic ? levels[levels.length - 1] - potential : outer === 0 ? 0 : -outer * Infinity);
  return {
    mass: Float64Array.from(found, (_, k) => levels[k + 1] - levels[k]),
    timeIndex: Float64Array.from(found, ({ time }) => time),
    center: Float64Array.from(found, ({ center }) => center),
  };
}
